// The server side of the demo: what a registration platform does, with the typed client.

import * as z from 'zod';
import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { dateSchema } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { DAY } from '#lib/base/core/time.js';
import { parseInput, readJson } from '#lib/base/http/input.js';
import { type Endpoint, endpoint, type HttpRequest, jsonReply, redirect } from '#lib/base/http/message.js';
import { createClient, DuesError, type MerchantClient } from '#lib/client/index.js';
import { DEMO_MERCHANT_ID } from '../merchants.js';
import type { Timeline } from '../runtime/timeline.js';
import { EUROPEAN_MERCHANT_ID, EUROPEAN_WAYS, europeanFields, orDeclined } from './europe.js';
import { registrationPage, resultPage, TIME_ZONE } from './pages.js';

const FEE = 24_000;
const DESCRIPTION = 'U12 spring season';
/** Instalments are a month apart. */
const MOVE_MS_MAX = 32 * DAY;

const formSchema = z.object({
  name: z.string(),
  email: z.string(),
  source: z.record(z.string(), z.string()).optional(),
});
const id = z.string().regex(/^\w+$/);
const resultQuerySchema = z.union([
  z.object({ checkoutId: id }),
  z.object({ paymentId: id, club: z.literal('europe').optional() }),
]);

/** The demo acts with the admin key, so it serves only its own page: no other site can send this content type unasked. */
function readOwnJson<Value>(request: HttpRequest, schema: z.ZodType<Value>): Value {
  if (request.headers['content-type'] !== 'application/json')
    throw new Problem(415, 'unreadable_request', 'Send JSON.');
  return parseInput(schema, readJson(request.body));
}

interface Order {
  customer: { name: string; email: string };
  description: string;
  returnUrl: string;
  source?: Record<string, string>;
}

const WAYS: Record<string, (club: MerchantClient, order: Order, today: string) => Promise<unknown>> = {
  redirect: (club, order) => club.createCheckout({ ...order, amount: FEE }),
  embedded: (club, order) => club.createCheckout({ ...order, amount: FEE, mode: 'embedded' }),
  async plan(club, { customer, description, returnUrl }, today) {
    const split = { total: FEE, count: 3, every: 'month', firstDueOn: addDays(today, 1) } as const;
    const plan = await club.createPlan({ customer, description, split });
    return club.createCheckout({ planId: plan.id, returnUrl });
  },
  key: (club) => club.createSportsPayTokenizationKey({ amount: FEE }),
  tokenization: (club) => club.createSpreedlyTokenization(),
  charge: (club, { customer, description, source = {} }) =>
    club.createPayment({ customer, description, source, amount: FEE }).catch(orDeclined),
};

/** A refusal by Dues goes on to the page, which shows its words. */
function passOn(error: unknown): never {
  throw error instanceof DuesError ? new Problem(error.status ?? 502, error.code, error.message) : error;
}

export function demoEndpoints(apiKey: string, timeline: Timeline): Endpoint[] {
  const clubOf = (ctx: Context, merchantId = DEMO_MERCHANT_ID): MerchantClient =>
    createClient({ url: ctx.config.publicUrl, apiKey, maxRetries: 0 }).merchant(merchantId);
  return [
    endpoint('GET', '/', () => Promise.resolve(redirect('/demo'))),
    endpoint('GET', '/demo', (ctx, { headers }) =>
      registrationPage(ctx, { fee: FEE, description: DESCRIPTION, accept: headers.accept ?? '*/*' }),
    ),
    endpoint('GET', '/demo/result', async (ctx, request) => {
      const query = parseInput(resultQuerySchema, Object.fromEntries(new URLSearchParams(request.rawQuery)));
      const club = clubOf(ctx, 'club' in query ? EUROPEAN_MERCHANT_ID : undefined);
      const reading = 'checkoutId' in query ? club.getCheckout(query.checkoutId) : club.getPayment(query.paymentId);
      const outcome = await reading.catch(passOn);
      return resultPage(ctx, outcome, outcome.planId ? await club.getPlan(outcome.planId) : undefined);
    }),
    endpoint('POST', '/demo/clock', async (ctx, request) => {
      const { dueOn } = readOwnJson(request, z.object({ dueOn: dateSchema }));
      await timeline.advance(Math.min(Math.max(0, instantAt(TIME_ZONE, dueOn, 12) - ctx.now()), MOVE_MS_MAX));
      return jsonReply(200, {});
    }),
    ...Object.entries(EUROPEAN_WAYS).map(([way, act]) =>
      endpoint('POST', `/demo/europe/${way}`, async (ctx, request) => {
        const { name, email, ...rest } = readOwnJson(request, formSchema.extend(europeanFields));
        const returnUrl = `http://${request.headers.host}/demo/result`;
        const order = { ...rest, amount: FEE, customer: { name, email }, description: DESCRIPTION, returnUrl };
        return jsonReply(200, await act(clubOf(ctx, EUROPEAN_MERCHANT_ID), order).catch(passOn));
      }),
    ),
    ...Object.entries(WAYS).map(([way, start]) =>
      endpoint('POST', `/demo/${way}`, async (ctx, request) => {
        const { name, email, source } = readOwnJson(request, formSchema);
        const returnUrl = `http://${request.headers.host}/demo/result`;
        const order = { customer: { name, email }, description: DESCRIPTION, returnUrl, source };
        return jsonReply(200, await start(clubOf(ctx), order, dateIn(TIME_ZONE, ctx.now())).catch(passOn));
      }),
    ),
  ];
}
