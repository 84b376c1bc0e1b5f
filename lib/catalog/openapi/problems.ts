import * as z from 'zod';
import type { Method } from '#lib/base/http/message.js';
import type { Schemas } from './schemas.js';
import type { Reply } from './types.js';

const problemSchema = z
  .object({
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable, so a program may act on it. Such as `not_found` or `refund_too_large`.'),
    detail: z.string().describe('What to do, for a person.'),
    errors: z
      .array(z.object({ path: z.string(), message: z.string() }))
      .optional()
      .describe('For bad input: what is wrong with each field.'),
    retryAfterSeconds: z.number().optional().describe('Also sent as `Retry-After`.'),
    requestId: z.string().optional().describe('Finds a 500 in the logs.'),
  })
  .meta({ id: 'Problem' });

/** The refusals that need no declaring, with their names in the document. */
export const COMMON_PROBLEMS: Record<number, { name: string; meaning: string; writesOnly?: boolean }> = {
  400: { name: 'Unreadable', meaning: 'The request cannot be read.' },
  401: { name: 'Unauthorized', meaning: 'The key is missing, unknown, expired or revoked.' },
  403: { name: 'Forbidden', meaning: 'The key does not allow this.' },
  404: { name: 'NotFound', meaning: "There is no such object, or it is another merchant's." },
  409: { name: 'WrongState', meaning: "The object's state does not allow this.", writesOnly: true },
  413: { name: 'TooLarge', meaning: 'The body is too large.', writesOnly: true },
  422: { name: 'Invalid', meaning: 'A field is wrong, or the Idempotency-Key came with another request before.' },
  429: { name: 'TooManyRequests', meaning: 'Too many requests. Wait, then repeat it.' },
  500: { name: 'InternalError', meaning: 'Something broke. Repeat the request with the same Idempotency-Key.' },
  503: { name: 'Unavailable', meaning: 'Nothing was sent to a gateway. The request may be repeated.' },
};

export function commonProblemRefs(method: Method): Record<string, { $ref: string }> {
  const possible = Object.entries(COMMON_PROBLEMS).filter(([, { writesOnly }]) => method !== 'GET' || !writesOnly);
  return Object.fromEntries(possible.map(([status, { name }]) => [status, { $ref: `#/components/responses/${name}` }]));
}

/** `extra` holds the fields that this problem has beside the usual ones. */
export function describeProblem(schemas: Schemas, description: string, extra?: z.ZodObject): Reply {
  const schema = schemas.convert(extra ? problemSchema.extend(extra.shape) : problemSchema, 'output');
  return { description, content: { 'application/problem+json': { schema } } };
}
