import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { JsonSchema } from '#lib/catalog/openapi/types.js';
import type { Reference } from './document.js';

interface Props {
  reference: Reference;
  schema: JsonSchema;
  /** In a reply, `required` only means that the field is there. */
  isRequest: boolean;
}

/** Text in which backticks mark code. */
export function Prose({ text }: { text: string | undefined }): JSX.Element | null {
  if (text === undefined) return null;
  return <p>{text.split('`').map((part, i) => (i % 2 === 0 ? part : <code>{part}</code>))}</p>;
}

function limits(schema: JsonSchema): string {
  const number = (value: number): string => value.toLocaleString('en');
  const { minimum, maximum, maxLength, maxItems } = schema;
  return [
    minimum !== undefined && `from ${number(minimum)}`,
    maximum !== undefined && `up to ${number(maximum)}`,
    maxLength !== undefined && `up to ${number(maxLength)} characters`,
    maxItems !== undefined && `up to ${number(maxItems)} items`,
    schema.default !== undefined && `default ${JSON.stringify(schema.default)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function Field({ name, required, ...props }: Props & { name: string; required: boolean }): JSX.Element {
  const { reference, schema, isRequest } = props;
  // Drawn only once opened, which keeps the page light and lets a schema contain itself.
  const [isOpen, setOpen] = useState(false);
  const forms = reference.variants(schema);
  const values = forms.flatMap((form) => form.enum ?? form.const ?? reference.resolve(form.items ?? {}).enum ?? []);
  return (
    <li>
      <div class="field">
        <b>{name}</b>
        <span>{reference.typeName(schema)}</span>
        {isRequest && required && <em>required</em>}
        {!isRequest && !required && <span>may be absent</span>}
        {isRequest && <span>{limits({ ...forms[0], ...schema })}</span>}
      </div>
      <Prose text={schema.description ?? forms[0]?.description} />
      {values.length > 0 && (
        <p class="values">
          {values.map((value) => (
            <code>{typeof value === 'string' ? value : JSON.stringify(value)}</code>
          ))}
        </p>
      )}
      {reference.objectsIn(schema).length > 0 && (
        <details onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary>Fields of {name}</summary>
          {isOpen && <Fields {...props} />}
        </details>
      )}
    </li>
  );
}

export function Fields(props: Props): JSX.Element {
  const objects = props.reference.objectsIn(props.schema);
  return (
    <>
      {objects.map(({ properties = {}, required = [] }, i) => (
        <>
          {objects.length > 1 && <p class="variant">{i === 0 ? 'Either' : 'Or'}</p>}
          <ul class="fields">
            {Object.entries(properties).map(([name, schema]) => (
              <Field {...props} name={name} schema={schema} required={required.includes(name)} />
            ))}
          </ul>
        </>
      ))}
    </>
  );
}
