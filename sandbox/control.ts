import * as z from 'zod';
import { authenticate } from '#lib/accounts/keys/authenticate.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { requirePlatform, requireScope } from '#lib/base/http/access.js';
import { parseInput, readJson } from '#lib/base/http/input.js';
import { type Endpoint, endpoint, jsonReply, type Method } from '#lib/base/http/message.js';
import { InvalidCardError } from './simulators/sportspay/index.js';

/** A route under `/sandbox`, which takes an admin key. */
export function control<Input>(
  method: Method,
  path: string,
  schema: z.ZodType<Input>,
  handle: (input: Input, ctx: Context) => unknown,
): Endpoint {
  return endpoint(method, `/sandbox${path}`, async (ctx, request) => {
    const caller = await authenticate(ctx, request.headers.authorization);
    requireScope(caller, 'admin');
    requirePlatform(caller);
    const input = method === 'GET' ? Object.fromEntries(new URLSearchParams(request.rawQuery)) : readJson(request.body);
    try {
      return jsonReply(200, await handle(parseInput(schema, input), ctx));
    } catch (error) {
      throw error instanceof InvalidCardError ? invalid('card', error.message) : error;
    }
  });
}

export const testCardSchema = z
  .union([z.string().max(40), z.number()])
  .transform((number) => String(number).replace(/[ -]/g, ''))
  .pipe(z.string().regex(/^\d{12,19}$/, 'Must be a test card number, such as 4111111111111111'));
