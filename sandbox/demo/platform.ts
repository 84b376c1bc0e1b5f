// The server side of the demo: what a registration platform does, through the public API alone.
import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { addDays, dateIn, instantAt } from '../../lib/core/calendar.js';
import type { Context } from '../../lib/core/context.js';
import { dateSchema } from '../../lib/core/fields.js';
import { Problem } from '../../lib/core/problem.js';
import { parseInput, readJson } from '../../lib/http/input.js';
import { type Endpoint, endpoint, type HttpRequest, jsonReply, redirect } from '../../lib/http/message.js';
import { DEMO_MERCHANT_ID } from '../merchants.js';
import { registrationPage, resultPage } from './pages.js';

const FEE = 24_000;
const DESCRIPTION = 'U12 spring season';

const objectSchema = z.looseObject({
  id: z.string().optional(),
  code: z.string().optional(),
  detail: z.string().optional(),
});
type ApiObject = z.infer<typeof objectSchema>;

const formSchema = z.object({
  name: z.string(),
  email: z.string(),
  source: z.record(z.string(), z.string()).optional(),
});
const resultQuerySchema = z.object({
  checkoutId: z.string().regex(/^\w+$/).optional(),
  paymentId: z.string().regex(/^\w+$/).optional(),
});

/** The demo acts with the admin key, so it serves only its own page: no other site can send this content type unasked. */
function readOwnJson<Value>(request: HttpRequest, schema: z.ZodType<Value>): Value {
  if (request.headers['content-type'] !== 'application/json')
    throw new Problem(415, 'unreadable_request', 'Send JSON.');
  return parseInput(schema, readJson(request.body));
}

export function demoEndpoints(apiKey: string): Endpoint[] {
  async function call(ctx: Context, method: string, path: string, body?: object): Promise<ApiObject> {
    const base = path.startsWith('/sandbox') ? '' : `/v1/merchants/${DEMO_MERCHANT_ID}`;
    const headers = { authorization: `Bearer ${apiKey}`, 'idempotency-key': randomUUID() };
    const response = await fetch(ctx.config.publicUrl + base + path, { method, headers, body: JSON.stringify(body) });
    const reply = objectSchema.parse(await response.json());
    if (response.status === 402) return objectSchema.parse(reply.payment);
    if (!response.ok) throw new Problem(response.status, reply.code ?? 'failed', reply.detail ?? 'The request failed.');
    return reply;
  }

  type Order = { customer: object; description: string; returnUrl: string; source?: object };
  const ways: Record<string, (ctx: Context, order: Order) => Promise<ApiObject>> = {
    redirect: (ctx, order) => call(ctx, 'POST', '/checkouts', { ...order, amount: FEE }),
    embedded: (ctx, order) => call(ctx, 'POST', '/checkouts', { ...order, amount: FEE, mode: 'embedded' }),
    async plan(ctx, { customer, description, returnUrl }) {
      const split = {
        total: FEE,
        count: 3,
        every: 'month',
        firstDueOn: addDays(dateIn('America/Toronto', ctx.now()), 1),
      };
      const plan = await call(ctx, 'POST', '/plans', { customer, description, split });
      return call(ctx, 'POST', '/checkouts', { planId: plan.id, returnUrl });
    },
    key: (ctx) => call(ctx, 'POST', '/sportspay/tokenization-keys', { amount: FEE }),
    tokenization: (ctx) => call(ctx, 'POST', '/spreedly/tokenizations'),
    charge: (ctx, { customer, description, source }) =>
      call(ctx, 'POST', '/payments', { customer, description, source, amount: FEE }),
  };

  return [
    endpoint('GET', '/', () => Promise.resolve(redirect('/demo'))),
    endpoint('GET', '/demo', (ctx) => registrationPage(ctx, { fee: FEE, description: DESCRIPTION })),
    endpoint('GET', '/demo/result', async (ctx, request) => {
      const { checkoutId, paymentId } = parseInput(
        resultQuerySchema,
        Object.fromEntries(new URLSearchParams(request.rawQuery)),
      );
      const outcome = await call(ctx, 'GET', checkoutId ? `/checkouts/${checkoutId}` : `/payments/${paymentId}`);
      return resultPage(
        ctx,
        outcome,
        typeof outcome.planId === 'string' ? await call(ctx, 'GET', `/plans/${outcome.planId}`) : undefined,
      );
    }),
    endpoint('POST', '/demo/clock', async (ctx, request) => {
      const { dueOn } = readOwnJson(request, z.object({ dueOn: dateSchema }));
      const advanceSeconds = Math.max(0, instantAt('America/Toronto', dueOn, 12) - ctx.now()) / 1_000;
      return jsonReply(200, await call(ctx, 'POST', '/sandbox/clock', { advanceSeconds }));
    }),
    ...Object.entries(ways).map(([way, start]) =>
      endpoint('POST', `/demo/${way}`, async (ctx, request) => {
        const { name, email, source } = readOwnJson(request, formSchema);
        const returnUrl = `http://${request.headers.host}/demo/result`;
        return jsonReply(
          200,
          await start(ctx, { customer: { name, email }, description: DESCRIPTION, returnUrl, source }),
        );
      }),
    ),
  ];
}
