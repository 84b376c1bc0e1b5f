import type { Content, JsonSchema, OpenApiDocument, Operation, Operations, Reply } from '#lib/catalog/openapi/types.js';

/** An operation or an event type. */
export interface Entry extends Operation {
  /** `event` for an event type, whose `path` is then its name. */
  method: string;
  path: string;
}

const lastPart = (ref: string): string => ref.slice(ref.lastIndexOf('/') + 1);
const DEPTH_MAX = 6;

const FORMAT_SAMPLES: Record<string, string> = {
  date: '2027-03-01',
  'date-time': '2027-03-01T14:00:00.000Z',
  uri: 'https://example.com',
};
const NAME_SAMPLES: [RegExp, unknown][] = [
  [/email$/i, 'parent@example.com'],
  [/url$/i, 'https://example.com'],
  [/^currency$/, 'CAD'],
  [/^timeZone$/, 'America/Toronto'],
];

export const firstContent = (content: Content = {}): [string, Content[string]] | undefined =>
  Object.entries(content)[0];

/** The document, with its references followed. */
export class Reference {
  readonly document: OpenApiDocument;
  readonly entries: Entry[];

  constructor(document: OpenApiDocument) {
    const flatten = (operations: Operations, shownAs?: string): Entry[] =>
      Object.entries(operations).flatMap(([path, methods]) =>
        Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: shownAs ?? method })),
      );
    this.document = document;
    this.entries = [...flatten(document.paths), ...flatten(document.webhooks, 'event')];
  }

  /** The replies that are this operation's own, without the refusals that all share. */
  ownReplies({ responses }: Entry): [string, Reply][] {
    return Object.entries(responses).filter((pair): pair is [string, Reply] => !('$ref' in pair[1]));
  }

  commonReplies(): [string, Reply | undefined][] {
    const refs = this.entries.flatMap(({ responses }) =>
      Object.entries(responses).flatMap(([status, reply]) => ('$ref' in reply ? [[status, reply.$ref] as const] : [])),
    );
    return [...new Map(refs)]
      .sort()
      .map(([status, ref]) => [status, this.document.components.responses[lastPart(ref)]]);
  }

  resolve({ $ref, ...own }: JsonSchema): JsonSchema {
    return $ref === undefined
      ? own
      : { ...this.resolve(this.document.components.schemas[lastPart($ref)] ?? {}), ...own };
  }

  /** The forms that a value can take, other than null. */
  variants(schema: JsonSchema): JsonSchema[] {
    const resolved = this.resolve(schema);
    const forms = resolved.anyOf ?? resolved.oneOf;
    return forms?.flatMap((form) => this.variants(form)) ?? (resolved.type === 'null' ? [] : [resolved]);
  }

  /** The objects inside a value: itself, its alternatives, or its items. */
  objectsIn(schema: JsonSchema): JsonSchema[] {
    return this.variants(schema).flatMap((form) =>
      form.items ? this.objectsIn(form.items) : form.properties ? form : [],
    );
  }

  typeName(schema: JsonSchema): string {
    if (schema.$ref !== undefined) return lastPart(schema.$ref).replace(/Input$/, '');
    const forms = schema.anyOf ?? schema.oneOf;
    if (forms) return [...new Set(forms.map((form) => this.typeName(form)))].join(' or ');
    if (schema.items) return `list of ${this.typeName(schema.items)}`;
    return schema.format ?? [schema.type ?? 'any'].flat().join(' or ');
  }

  /** A value of the right shape. A request's has only the fields that it needs. */
  sample(schema: JsonSchema, onlyRequired: boolean, name = '', depth = 0): unknown {
    const [form] = this.variants(schema);
    if (form === undefined || depth > DEPTH_MAX) return null;
    const fixed = form.const ?? form.default ?? form.enum?.[0];
    if (fixed !== undefined) return fixed;
    if (form.items) return [this.sample(form.items, onlyRequired, name, depth + 1)];
    const type = [form.type].flat()[0];
    if (type === 'boolean') return false;
    if (type === 'integer' || type === 'number') return /amount|total/i.test(name) ? 12500 : (form.minimum ?? 1);
    if (type === 'string') {
      return FORMAT_SAMPLES[form.format ?? ''] ?? NAME_SAMPLES.find(([pattern]) => pattern.test(name))?.[1] ?? '…';
    }
    const all = Object.entries(form.properties ?? {});
    // An object that requires no field in particular may still need one of them.
    const needed = form.required ?? all.slice(0, 1).map(([key]) => key);
    const fields = all.filter(([key]) => !onlyRequired || needed.includes(key));
    return Object.fromEntries(fields.map(([key, field]) => [key, this.sample(field, onlyRequired, key, depth + 1)]));
  }
}
