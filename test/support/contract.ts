// Checks what the API really sends against its OpenAPI document.
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { kinds } from '#lib/catalog/kinds.js';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { eventSchemaName } from '#lib/catalog/openapi/events.js';

/** The document leaves objects open, so that they can grow. Here a field that it does not declare is a fault. */
const closeObjects = (_key, value) =>
  value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value;

function load() {
  const text = JSON.stringify(openApiDocument('/'), closeObjects);
  const document = JSON.parse(text.replaceAll('"#/components/schemas/', '"urn:dues:'));
  const ajv = new Ajv2020({ strict: false, validateSchema: false, inlineRefs: false, code: { optimize: false } });
  addFormats(ajv);
  for (const [name, schema] of Object.entries(document.components.schemas)) ajv.addSchema(schema, `urn:dues:${name}`);
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      pattern: new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{\w+\}/g, '[^/]+')}/?$`),
    })),
  );
  return { document, ajv, operations };
}

let loaded: ReturnType<typeof load> | undefined;
const contract = () => (loaded ??= load());

/** ajv compiles each schema the first time that it is used. */
function check(what: string, schema: object, value: unknown) {
  const validate = contract().ajv.compile(schema);
  if (validate(value)) return;
  const faults = validate.errors.map(({ instancePath, message, params }) =>
    [instancePath, message, params.additionalProperty].filter(Boolean).join(' '),
  );
  throw new Error(
    `${what} breaks the OpenAPI document: ${faults.join('; ')}\n${JSON.stringify(value).slice(0, 1_000)}`,
  );
}

/** Throws unless a reply of the API, or a refusal, has a status, a content type and a shape that its route declares. */
export function checkReply(method: string, path: string, { status, headers, body }) {
  if (!path.startsWith('/v1') || method === 'OPTIONS' || method === 'HEAD') return;
  const { document, operations } = contract();
  const match = operations.find(
    (operation) => operation.method === method && operation.pattern.test(path.split('?')[0]),
  );
  const what = `The ${status} of ${match?.operationId ?? `${method} ${path}`}`;
  const unrouted = status >= 400 ? document.components.responses.NotFound : undefined;
  const declared = match ? match.responses[status] : unrouted;
  if (declared === undefined) throw new Error(`${what} is not among the route's replies: ${JSON.stringify(body)}`);
  const { content } = declared.$ref ? document.components.responses[declared.$ref.split('/').at(-1)] : declared;
  if (content === undefined && body === '') return;
  const contentType = headers.get('content-type')?.split(';')[0];
  if (content?.[contentType] === undefined) throw new Error(`${what} is not declared as ${contentType}`);
  check(what, content[contentType].schema, body);
}

const objectTypes = new Set(kinds.map(({ name }) => name.replaceAll('-', '_')));

/** Throws unless an event about one of Dues's own objects has the shape that the document gives for its type. */
export function checkEvent(event) {
  if (!objectTypes.has(event.objectType)) return;
  const schema = contract().document.components.schemas[eventSchemaName(event.type)];
  if (schema === undefined) throw new Error(`The OpenAPI document has no event type ${event.type}`);
  check(`The event ${event.type}`, schema, event);
}
