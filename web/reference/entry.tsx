import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Reply } from '#lib/catalog/openapi/types.js';
import { type Entry, firstContent, type Reference } from './document.js';
import { Field, Fields, Prose } from './fields.js';
import replies from './replies.json' with { type: 'json' };
import { clientCallOf, curlOf } from './requests.js';

interface Props {
  reference: Reference;
  entry: Entry;
}

const pretty = (value: unknown): string => JSON.stringify(value, null, 2);

export function Sample({ title, text }: { title: string; text: string }): JSX.Element {
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <pre tabIndex={0}>{text}</pre>
    </figure>
  );
}

export function Method({ method }: { method: string }): JSX.Element {
  return <span class={`method ${method}`}>{method}</span>;
}

function ReplyRow({ reference, status, reply }: { reference: Reference; status: string; reply: Reply }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const [contentType, body] = firstContent(reply.content) ?? [];
  const label = (
    <>
      <b>{status}</b> {reply.description}
    </>
  );
  if (body === undefined || !contentType?.includes('json')) {
    return (
      <p class="reply">
        {label} {contentType}
      </p>
    );
  }
  return (
    <details class="reply" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{label}</summary>
      {isOpen && <Fields reference={reference} schema={body.schema} isRequest={false} />}
    </details>
  );
}

function Details({ reference, entry }: Props): JSX.Element {
  const isRequest = entry.method !== 'event';
  const parameters = entry.parameters?.filter((parameter) => parameter.in !== 'path') ?? [];
  const [contentType, body] = firstContent(entry.requestBody?.content) ?? [];
  return (
    <div>
      <Prose text={entry.description} />
      {parameters.length > 0 && <h4>{entry.method === 'get' ? 'Query' : 'Parameters'}</h4>}
      <ul class="fields">
        {parameters.map(({ name, required, description, schema, in: place }) => (
          <Field
            {...{ reference, required, isRequest }}
            name={place === 'header' ? `${name} header` : name}
            schema={{ ...schema, description }}
          />
        ))}
      </ul>
      {body && <h4>Body{contentType !== 'application/json' && `: ${contentType}`}</h4>}
      {body && <Fields reference={reference} schema={body.schema} isRequest={isRequest} />}
      {isRequest && <h4>Replies</h4>}
      {isRequest &&
        reference.ownReplies(entry).map(([status, reply]) => <ReplyRow {...{ reference, status, reply }} />)}
    </div>
  );
}

export function EntrySection(props: Props): JSX.Element {
  const { reference, entry } = props;
  const isEvent = entry.method === 'event';
  const [status, reply] = reference.ownReplies(entry)[0] ?? [];
  const shown = (isEvent ? entry.requestBody : reply)?.content?.['application/json'];
  const recorded = (replies as Record<string, { status: number; body: unknown } | undefined>)[entry.operationId];
  const scope = entry.security[0]?.key[0];
  return (
    <article id={entry.operationId}>
      <h3>
        <a href={`#${entry.operationId}`}>{entry.summary}</a>
      </h3>
      <p class="address">
        <Method method={entry.method} />
        <code>{entry.path}</code>
        {!isEvent && <span class="label">{scope ? `scope: ${scope}` : 'any key'}</span>}
      </p>
      <div class="columns">
        <Details {...props} />
        <div>
          {!isEvent && <Sample title="With curl" text={curlOf(reference, entry, Date.now())} />}
          {!isEvent && <Sample title="With the client" text={clientCallOf(reference, entry, Date.now())} />}
          {recorded && <Sample title={`A ${recorded.status} reply from the sandbox`} text={pretty(recorded.body)} />}
          {shown && !recorded && (
            <Sample
              title={isEvent ? 'Shape of the event' : `Shape of the ${status} reply`}
              text={pretty(reference.sample(shown.schema, false))}
            />
          )}
        </div>
      </div>
    </article>
  );
}
