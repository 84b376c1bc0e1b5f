import * as z from 'zod';
import type { RouteSpec } from '#lib/base/http/route.js';
import { EXAMPLES } from './examples.js';
import { COMMON_PROBLEMS, commonProblemRefs, describeProblem } from './problems.js';
import type { Schemas } from './schemas.js';
import type { Content, Operation, Parameter, Reply } from './types.js';

const MEANINGS: Record<number, string> = {
  200: 'Done.',
  201: 'Created.',
  202: 'Accepted, and the outcome is still open. Read the object again, or wait for its event.',
  204: 'Done.',
  402: 'Declined or failed. No money moved.',
  410: 'It is no longer kept.',
};

export function describeOperation(schemas: Schemas, route: RouteSpec): Operation {
  const { operation: operationId, summary, description, tag, scope, platformOnly } = route;
  const replies = Object.entries(route.replies).map(
    ([status, reply]) => [status, describeReply(schemas, Number(status), reply)] as const,
  );
  const notes = [description, platformOnly && 'It takes a key that is not limited to one merchant.'];
  return {
    operationId,
    summary,
    description: notes.filter(Boolean).join(' ') || undefined,
    tags: [tag],
    security: [{ key: scope === 'any' ? [] : [scope] }],
    parameters: [...pathParameters(route), ...queryParameters(schemas, route), ...idempotencyKey(route)],
    requestBody: describeBody(schemas, route),
    responses: { ...commonProblemRefs(route.method), ...Object.fromEntries(replies) },
  };
}

const file = (...contentTypes: string[]): Content =>
  Object.fromEntries(contentTypes.map((type) => [type.replace(/;.*/, ''), { schema: { type: 'string' } }]));

function describeReply(schemas: Schemas, status: number, reply: RouteSpec['replies'][number]): Reply {
  const description = MEANINGS[status] ?? COMMON_PROBLEMS[status]?.meaning ?? `Status ${status}.`;
  if (status >= 400) return describeProblem(schemas, description, reply instanceof z.ZodObject ? reply : undefined);
  if (reply === null) return { description };
  if (typeof reply === 'string') return { description, content: file(reply) };
  return { description, content: { 'application/json': { schema: schemas.convert(reply, 'output') } } };
}

function describeBody(schemas: Schemas, { operation, body, upload }: RouteSpec): Operation['requestBody'] {
  if (upload) return { required: true, content: file(...upload.contentTypes) };
  if (body === undefined) return undefined;
  // An empty body reads as `{}`.
  const required = !body.safeParse({}).success;
  return {
    required,
    content: { 'application/json': { schema: schemas.convert(body, 'input'), example: EXAMPLES[operation] } },
  };
}

function pathParameters({ path }: RouteSpec): Parameter[] {
  const names = path.match(/(?<=\{)\w+/g) ?? [];
  return names.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } }));
}

function queryParameters(schemas: Schemas, { query }: RouteSpec): Parameter[] {
  const { properties = {}, required = [] } = query ? schemas.convert(query, 'input') : {};
  return Object.entries(properties).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    description,
    // A query has only text, which is how it spells a boolean.
    schema: schema.enum?.join() === 'true,false' ? { type: 'boolean' } : schema,
  }));
}

function idempotencyKey({ method, requiresIdempotencyKey = false }: RouteSpec): Parameter[] {
  if (method !== 'POST' && !requiresIdempotencyKey) return [];
  return [
    {
      name: 'Idempotency-Key',
      in: 'header',
      required: requiresIdempotencyKey,
      description: 'New for each attempt, and the same to repeat one safely.',
      schema: { type: 'string', maxLength: 255 },
    },
  ];
}
