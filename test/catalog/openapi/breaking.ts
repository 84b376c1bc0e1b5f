// What would break a program that was written against an older OpenAPI document. Additions do not.
import type { JsonSchema, OpenApiDocument, Operation } from '#lib/catalog/openapi/types.js';

/** We may take more in a request than we did, and may promise more of a reply. */
type Side = 'request' | 'reply';

const UPPER = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const LOWER = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const DEPTH_MAX = 40;

function resolve(document: OpenApiDocument, { $ref, ...own }) {
  if ($ref === undefined) return own;
  const [, , group, name] = $ref.split('/');
  return { ...resolve(document, document.components[group][name]), ...own };
}

/** Each form that a value can take, with one type. */
function forms(document: OpenApiDocument, schema: JsonSchema) {
  const { anyOf, oneOf, ...own } = resolve(document, schema);
  const alternatives = anyOf ?? oneOf;
  if (alternatives) return alternatives.flatMap((form) => forms(document, { ...own, ...form }));
  return [own.type].flat().map((type) => ({ ...own, type }));
}

const fits = (inner, outer) => outer === undefined || inner === outer || (inner === 'integer' && outer === 'number');
const valuesOf = (schema) => schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
const when = (broken: unknown, message: string) => (broken ? [message] : []);

class Comparison {
  constructor(
    readonly before: OpenApiDocument,
    readonly after: OpenApiDocument,
  ) {}

  operation(at: string, old: Operation, now: Operation | undefined, sent: Side): string[] {
    if (now === undefined) return [`${at} was removed`];
    const scopes = (operation) => operation.security.flatMap(({ key }) => key);
    return [
      ...when(old.operationId !== now.operationId, `${at} has another operationId`),
      ...when(!scopes(now).every((scope) => scopes(old).includes(scope)), `${at} needs another scope`),
      ...this.parameters(at, old.parameters ?? [], now.parameters ?? []),
      ...when(now.requestBody?.required && !old.requestBody?.required, `${at} now requires a body`),
      ...this.content(`${at} body`, old.requestBody?.content, now.requestBody?.content, sent),
      ...Object.entries(old.responses).flatMap(([status, reply]) => {
        if (now.responses[status] === undefined) return [`${at} ${status} was removed`];
        const { content } = resolve(this.after, now.responses[status]);
        return this.content(`${at} ${status}`, resolve(this.before, reply).content, content, 'reply');
      }),
    ];
  }

  parameters(at: string, old, now): string[] {
    const asObject = (parameters) => ({
      type: 'object',
      properties: Object.fromEntries(parameters.map(({ name, in: place, schema }) => [`${place}.${name}`, schema])),
      required: parameters.filter(({ required }) => required).map(({ name, in: place }) => `${place}.${name}`),
    });
    return this.schema(`${at} parameter`, asObject(old), asObject(now), 'request');
  }

  content(at: string, old = {}, now = {}, side: Side): string[] {
    return Object.keys(old).flatMap((type) =>
      now[type] ? this.schema(at, old[type].schema, now[type].schema, side) : [`${at} is no longer ${type}`],
    );
  }

  schema(at: string, oldSchema: JsonSchema, newSchema: JsonSchema, side: Side, depth = 0): string[] {
    if (depth > DEPTH_MAX) return [];
    const old = forms(this.before, oldSchema);
    const now = forms(this.after, newSchema);
    const strangers = side === 'reply' ? now.filter((form) => !old.some(({ type }) => fits(form.type, type))) : [];
    const lost = old.flatMap((form) => {
      const heirs = now.filter(({ type }) => (side === 'request' ? fits(form.type, type) : fits(type, form.type)));
      if (heirs.length === 0) return when(side === 'request', `${at} no longer takes ${form.type ?? 'any value'}`);
      const faults = heirs.map((heir) => this.form(at, form, heir, side, depth));
      return faults.sort((a, b) => a.length - b.length)[0];
    });
    return [...strangers.map(({ type }) => `${at} can now be ${type ?? 'anything'}`), ...lost];
  }

  form(at: string, old, now, side: Side, depth: number): string[] {
    const inner = (suffix, a, b) =>
      typeof a === 'object' && typeof b === 'object' ? this.schema(at + suffix, a, b, side, depth + 1) : [];
    const gone = valuesOf(old)?.filter((value) => !(valuesOf(now)?.includes(value) ?? true)) ?? [];
    return [
      ...gone.map((value) => `${at} lost the value ${value}`),
      ...(side === 'request' ? narrowed(at, old, now) : weakened(at, old, now)),
      ...Object.entries(old.properties ?? {}).flatMap(([name, field]) =>
        now.properties?.[name] ? inner(`.${name}`, field, now.properties[name]) : [`${at}.${name} was removed`],
      ),
      ...inner('[]', old.items, now.items),
      ...inner('.*', old.additionalProperties, now.additionalProperties),
    ];
  }
}

const missingFrom = (list = [], names = []) => names.filter((name) => !list.includes(name));

function narrowed(at: string, old, now): string[] {
  const tighter = [
    ...UPPER.filter((key) => now[key] < (old[key] ?? Infinity)),
    ...LOWER.filter((key) => now[key] > (old[key] ?? -Infinity)),
    ...['pattern', 'format'].filter((key) => now[key] !== undefined && now[key] !== old[key]),
  ];
  const changedDefault = 'default' in old && JSON.stringify(old.default) !== JSON.stringify(now.default);
  return [
    ...tighter.map((key) => `${at} has a stricter ${key}`),
    ...missingFrom(old.required, now.required).map((name) => `${at}.${name} is now required`),
    ...when(valuesOf(now) && !valuesOf(old), `${at} now takes only listed values`),
    ...when(changedDefault, `${at} has another default`),
    ...when(now.additionalProperties === false && old.additionalProperties !== false, `${at} now refuses other fields`),
  ];
}

function weakened(at: string, old, now): string[] {
  const kept = (old.required ?? []).filter((name) => now.properties?.[name]);
  return [
    ...missingFrom(now.required, kept).map((name) => `${at}.${name} can now be absent`),
    ...when(old.format !== undefined && old.format !== now.format, `${at} has another format`),
  ];
}

export function breakingChanges(before: OpenApiDocument, after: OpenApiDocument): string[] {
  const comparison = new Comparison(before, after);
  const compare = (group: 'paths' | 'webhooks', sent: Side) =>
    Object.entries(before[group]).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, old]) =>
        comparison.operation(`${method.toUpperCase()} ${path}`, old, after[group][path]?.[method], sent),
      ),
    );
  // A webhook's body is ours to send, so it is held to the rules of a reply.
  return [...compare('paths', 'request'), ...compare('webhooks', 'reply')];
}
