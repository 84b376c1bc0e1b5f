// Writes the client's types and its table of operations from an OpenAPI document.
import type { JsonSchema, OpenApiDocument, Operation, Reply } from '../lib/openapi/types.js';

const MERCHANT_PATH = '/v1/merchants/{merchantId}';
const HEADER = `// biome-ignore-all format: generated
// Generated from the OpenAPI document by \`npm run openapi\`. Do not edit it.
import type { NoInput, OperationSpec, Pages, RequestOptions } from './operation.js';`;

/** `Event` and `Key` alone would hide globals, and the client exports these names. */
const typeName = (name: string): string => (name === 'Event' ? 'LoggedEvent' : name.replace(/\W/g, ''));
const nameOf = ($ref: string): string => $ref.slice($ref.lastIndexOf('/') + 1);
const union = (types: string[]): string => [...new Set(types)].join(' | ');
const comment = (text: string | undefined, indent: string): string =>
  text ? `${indent}/** ${text.replaceAll('*/', '*\\/').replace(/\s+/g, ' ')} */\n` : '';

function typeOf(schema: JsonSchema, indent = ''): string {
  const inner = (part: JsonSchema): string => typeOf(part, indent);
  const choices = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return typeName(nameOf(schema.$ref));
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return union(schema.enum.map((value) => JSON.stringify(value)));
  // Beside `string`, a choice of particular strings adds nothing.
  const isCovered = (type: string, _index: number, all: string[]): boolean =>
    type.startsWith('"') && all.includes('string');
  if (choices) return union(choices.map(inner).filter((...entry) => !isCovered(...entry)));
  if (schema.allOf) return schema.allOf.map((part) => `(${inner(part)})`).join(' & ');
  if (Array.isArray(schema.type)) return union(schema.type.map((type) => inner({ ...schema, type })));
  if (schema.type === 'array') return `Array<${inner(schema.items ?? {})}>`;
  if (schema.type === 'object') return objectOf(schema, indent);
  return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown');
}

function objectOf({ properties = {}, required = [], additionalProperties: rest }: JsonSchema, indent: string): string {
  const deeper = `${indent}  `;
  const fields = Object.entries(properties).map(([name, field]) => {
    const key = (/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name)) + (required.includes(name) ? '' : '?');
    return `${comment(field.description, deeper)}${deeper}${key}: ${typeOf(field, deeper)};\n`;
  });
  if (fields.length > 0) return `{\n${fields.join('')}${indent}}`;
  return rest === false ? 'NoInput' : `Record<string, ${typeof rest === 'object' ? typeOf(rest, indent) : 'unknown'}>`;
}

const repliesOf = ({ responses }: Operation, statuses: RegExp): Reply[] =>
  Object.entries(responses).flatMap(([status, reply]) => (statuses.test(status) && !('$ref' in reply) ? [reply] : []));

function resultOf(document: OpenApiDocument, operation: Operation): { type: string; reply?: 'pages' | 'file' } {
  const contents = repliesOf(operation, /^2/).map(({ content }) => content);
  const schemas = contents.map((content) => content?.['application/json']?.schema);
  if (contents.some((content, i) => content && !schemas[i])) return { type: 'Promise<Uint8Array>', reply: 'file' };
  const type = union(schemas.map((schema) => (schema ? typeOf(schema, '  ') : 'undefined')));
  const page = schemas[0]?.$ref ? document.components.schemas[nameOf(schemas[0].$ref)] : schemas[0];
  const isPaged = page?.properties?.nextCursor && page.properties.data;
  return isPaged ? { type: `Pages<${type}>`, reply: 'pages' } : { type: `Promise<${type}>` };
}

function describe(document: OpenApiDocument, path: string, method: string, operation: Operation): [string, string] {
  const { operationId, summary, description = '', parameters = [], requestBody } = operation;
  const query = parameters.filter((parameter) => parameter.in === 'query');
  const required = query.filter((parameter) => parameter.required).map(({ name }) => name);
  const properties = Object.fromEntries(
    query.map(({ name, description, schema }) => [name, { ...schema, description }]),
  );
  const body = requestBody?.content['application/json']?.schema;
  const upload = body ? undefined : Object.keys(requestBody?.content ?? {})[0];
  const inputs = [body && typeOf(body, '  '), query.length > 0 && objectOf({ properties, required }, '  ')].filter(
    Boolean,
  );
  const input = inputs.length > 1 ? `(${inputs.join(') & (')})` : inputs[0] || 'NoInput';
  const isRequired = (body !== undefined && requestBody?.required) || required.length > 0;
  const signature = [
    ...(path.match(/(?<=\{)\w+/g) ?? []).map((name) => `${name}: string`),
    ...(upload ? ['file: Uint8Array | string'] : []),
    `input${isRequired ? '' : '?'}: ${input}`,
    'options?: RequestOptions',
  ];
  const { type, reply } = resultOf(document, operation);
  const names = query.length > 0 ? query.map(({ name }) => name) : undefined;
  const spec = { method: method.toUpperCase(), path, query: names, upload, reply };
  return [
    `${comment(`${summary}. ${description}`.trim(), '  ')}  ${operationId}: (${signature.join(', ')}) => ${type};`,
    `  ${operationId}: ${JSON.stringify(spec)},`,
  ];
}

function operationsOf(document: OpenApiDocument, owner: 'Merchant' | 'Platform'): string {
  const described = Object.entries(document.paths)
    .filter(([path]) => path.startsWith(MERCHANT_PATH) === (owner === 'Merchant'))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) =>
        describe(document, path.replace(MERCHANT_PATH, ''), method, operation),
      ),
    );
  const column = (index: 0 | 1): string => described.map((entry) => entry[index]).join('\n');
  return `export interface ${owner}Operations {\n${column(0)}\n}

export const ${owner.toUpperCase()}_OPERATIONS: Record<keyof ${owner}Operations, OperationSpec> = {\n${column(1)}\n};`;
}

/** Every field that some refusal has beside the usual ones. */
function problemFields(document: OpenApiDocument): JsonSchema {
  const usual = document.components.schemas.Problem?.properties ?? {};
  const fields = Object.values(document.paths)
    .flatMap((methods) => Object.values(methods))
    .flatMap((operation) => repliesOf(operation, /^[45]/))
    .flatMap(({ content }) => Object.entries(content?.['application/problem+json']?.schema.properties ?? {}));
  const properties: Record<string, { anyOf: JsonSchema[] }> = {};
  for (const [name, field] of fields) if (!(name in usual)) (properties[name] ??= { anyOf: [] }).anyOf.push(field);
  return { type: 'object', properties };
}

function eventsOf({ webhooks, components }: OpenApiDocument): { names: string[]; source: string } {
  const events = Object.entries(webhooks).map(([type, { post }]) => {
    const name = nameOf(post?.requestBody?.content['application/json']?.schema.$ref ?? '');
    const data = typeOf(components.schemas[name]?.properties?.data ?? {}, '  ');
    return { name, line: `${comment(post?.summary, '  ')}  ${JSON.stringify(type)}: ${data};` };
  });
  const source = `/** The \`data\` of each type of event. */\nexport interface EventData {\n${events.map(({ line }) => line).join('\n')}\n}`;
  return { names: events.map(({ name }) => name), source };
}

export function clientSource(document: OpenApiDocument): string {
  const events = eventsOf(document);
  const types = Object.entries({ ...document.components.schemas, ProblemFields: problemFields(document) })
    .filter(([name]) => !events.names.includes(name))
    .map(([name, schema]) => `${comment(schema.description, '')}export type ${typeName(name)} = ${typeOf(schema)};`);
  const operations = [operationsOf(document, 'Platform'), operationsOf(document, 'Merchant')];
  return `${[HEADER, ...types, events.source, ...operations].join('\n\n')}\n`;
}
