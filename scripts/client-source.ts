// Writes the client's types and its table of operations from an OpenAPI document.
import type { JsonSchema, OpenApiDocument, Operation, Reply } from '#lib/catalog/openapi/types.js';
import { capitalized, comment, nameOf, TypeWriter, typeName, union } from './client-types.js';

const MERCHANT_PATH = '/v1/merchants/{merchantId}';
const HEADER = `// biome-ignore-all format: generated
// Generated from the OpenAPI document by \`npm run openapi\`. Do not edit it.
import type { NoInput, OperationSpec, Pages, RequestOptions } from './operation.js';`;

const repliesOf = ({ responses }: Operation, statuses: RegExp): Reply[] =>
  Object.entries(responses).flatMap(([status, reply]) => (statuses.test(status) && !('$ref' in reply) ? [reply] : []));

function resultOf(types: TypeWriter, operation: Operation): { type: string; reply?: 'pages' | 'file' } {
  const contents = repliesOf(operation, /^2/).map(({ content }) => content);
  const schemas = contents.map((content) => content?.['application/json']?.schema);
  if (contents.some((content, i) => content && !schemas[i])) return { type: 'Promise<Uint8Array>', reply: 'file' };
  const { data, nextCursor } = schemas[0]?.properties ?? {};
  if (data?.items && nextCursor) return { type: `Pages<${types.typeOf(data.items, '  ')}>`, reply: 'pages' };
  const choices = schemas.flatMap((schema) => schema?.anyOf ?? [schema]);
  return { type: `Promise<${union(choices.map((schema) => (schema ? types.typeOf(schema, '  ') : 'undefined')))}>` };
}

const isPaging = ({ name }: { name: string }): boolean => name === 'cursor' || name === 'limit';

const queryOf = ({ parameters = [] }: Operation): NonNullable<Operation['parameters']> =>
  parameters.filter((parameter) => parameter.in === 'query');

function objectOf(parameters: ReturnType<typeof queryOf>): JsonSchema | undefined {
  if (parameters.length === 0) return undefined;
  const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
  const fields = parameters.map(({ name, description, schema }) => [name, { ...schema, description }] as const);
  return { type: 'object', properties: Object.fromEntries(fields), required };
}

/** What an operation's one input is made of. Paging stands apart, since nearly every list has the same. */
function inputsOf(operation: Operation): Record<string, JsonSchema | undefined> {
  const query = queryOf(operation);
  return {
    Body: operation.requestBody?.content['application/json']?.schema,
    Paging: objectOf(query.filter(isPaging)),
    Query: objectOf(query.filter((parameter) => !isPaging(parameter))),
  };
}

function survey(types: TypeWriter, operation: Operation): void {
  const name = capitalized(operation.operationId);
  for (const [part, schema] of Object.entries(inputsOf(operation)))
    if (schema) types.survey(schema, part === 'Paging' ? part : name + part);
  for (const { content } of repliesOf(operation, /^2/)) {
    const schema = content?.['application/json']?.schema ?? {};
    types.survey((schema.properties?.nextCursor && schema.properties.data?.items) ?? schema, `${name}Result`);
  }
}

function describe(types: TypeWriter, path: string, method: string, operation: Operation): [string, string] {
  const { operationId, summary, description = '', requestBody } = operation;
  const query = queryOf(operation);
  const body = requestBody?.content['application/json']?.schema;
  const upload = body ? undefined : Object.keys(requestBody?.content ?? {})[0];
  const inputs = Object.values(inputsOf(operation)).flatMap((schema) => (schema ? types.typeOf(schema, '  ') : []));
  const input = inputs.length > 1 ? `(${inputs.join(') & (')})` : (inputs[0] ?? 'NoInput');
  const isRequired = (body !== undefined && requestBody?.required) || query.some(({ required }) => required);
  const signature = [
    ...(path.match(/(?<=\{)\w+/g) ?? []).map((name) => `${name}: string`),
    ...(upload ? ['file: Uint8Array | string'] : []),
    `input${isRequired ? '' : '?'}: ${input}`,
    'options?: RequestOptions',
  ];
  const { type, reply } = resultOf(types, operation);
  const names = query.length > 0 ? query.map(({ name }) => name) : undefined;
  const spec = { method: method.toUpperCase(), path, query: names, upload, reply };
  return [
    `${comment(`${summary}. ${description}`.trim(), '  ')}  ${operationId}: (${signature.join(', ')}) => ${type};`,
    `  ${operationId}: ${JSON.stringify(spec)},`,
  ];
}

function operationsOf(types: TypeWriter, document: OpenApiDocument, owner: 'Merchant' | 'Platform'): string {
  const described = Object.entries(document.paths)
    .filter(([path]) => path.startsWith(MERCHANT_PATH) === (owner === 'Merchant'))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) =>
        describe(types, path.replace(MERCHANT_PATH, ''), method, operation),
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

/** Each event type, with the name of its schema. */
const eventsOf = ({ webhooks }: OpenApiDocument): { type: string; summary?: string; name: string }[] =>
  Object.entries(webhooks).map(([type, { post }]) => ({
    type,
    summary: post?.summary,
    name: nameOf(post?.requestBody?.content['application/json']?.schema.$ref ?? ''),
  }));

export function clientSource(document: OpenApiDocument): string {
  const schemas: Record<string, JsonSchema> = {
    ...document.components.schemas,
    ProblemFields: problemFields(document),
  };
  const events = eventsOf(document);
  const named = Object.entries(schemas).filter(([name]) => !events.some((event) => event.name === name));
  const types = new TypeWriter(named);
  for (const [name, schema] of named) types.survey(schema, typeName(name), true);
  for (const methods of Object.values(document.paths)) for (const one of Object.values(methods)) survey(types, one);
  const eventData = events.map(
    ({ type, summary, name }) =>
      `${comment(summary, '  ')}  ${JSON.stringify(type)}: ${types.typeOf(schemas[name]?.properties?.data ?? {}, '  ')};`,
  );
  const parts = [
    HEADER,
    ...named.map(
      ([name, schema]) => `${comment(schema.description, '')}export type ${typeName(name)} = ${types.typeOf(schema)};`,
    ),
    ...types.sharedShapes(),
    `/** The \`data\` of each type of event. */\nexport interface EventData {\n${eventData.join('\n')}\n}`,
    operationsOf(types, document, 'Platform'),
    operationsOf(types, document, 'Merchant'),
  ];
  return `${parts.join('\n\n')}\n`;
}
