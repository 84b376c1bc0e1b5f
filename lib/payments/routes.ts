import * as z from 'zod';
import { declineLimitOf, declineLimitReplies } from '#lib/accounts/keys/decline-limit.js';
import { checkCurrency } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import {
  amountSchema,
  currencySchema,
  customerSchema,
  descriptionSchema,
  metadataSchema,
  orderIdSchema,
  participantSchema,
  programSchema,
} from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { hasScope } from '#lib/base/http/access.js';
import { ok } from '#lib/base/http/route.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { isReplay, load, read } from '#lib/base/records/store.js';
import { reportingSchema } from '#lib/gateways/extras.js';
import { feesOf } from '#lib/gateways/fees.js';
import { actionableView, answerFor, attemptReplies } from './answers.js';
import { authenticationRoutes } from './authentication/routes.js';
import { extrasProblem, feeRequestFields, withProcessingFee } from './fees/fees.js';
import { checkOptions, optionFields } from './options.js';
import { orderProblemSchema } from './orders/claim.js';
import { invoiceSchema } from './own-invoice.js';
import { paymentKind } from './record.js';
import { fundingOf, sourceSchema } from './source.js';
import { startPayment } from './start.js';
import { paymentSchema, paymentView } from './view.js';

const tag = 'Payments';

const paymentRequestSchema = z.strictObject({
  amount: amountSchema,
  currency: currencySchema.optional().describe("The default is the merchant's."),
  customer: customerSchema,
  source: sourceSchema,
  orderId: orderIdSchema.optional(),
  invoice: invoiceSchema.optional(),
  description: descriptionSchema.optional(),
  metadata: metadataSchema.optional(),
  program: programSchema.optional(),
  participant: participantSchema.optional(),
  capture: z.enum(['automatic', 'manual']).default('automatic').describe('`manual` only authorizes.'),
  saveCard: z.boolean().default(true).describe("Keep a new card as one of the customer's saved cards."),
  ...feeRequestFields,
  reporting: reportingSchema.optional(),
  ...optionFields,
});

export const paymentRoutes = [
  ...authenticationRoutes,
  merchantRoute(
    {
      operation: 'createPayment',
      method: 'POST',
      path: '/payments',
      tag,
      summary: 'Charge or authorize a card or wallet, or start an offsite payment',
      scope: 'write',
      requiresIdempotencyKey: true,
      body: paymentRequestSchema,
      replies: { ...attemptReplies('payment'), 409: orderProblemSchema, ...declineLimitReplies },
    },
    async ({ ctx, caller, merchant, body, idSeed, request }) => {
      const { amount, currency = merchant.currency, customer, orderId, description, metadata, reporting } = body;
      const id = merchant.vault.id('pay', idSeed);
      const declines = declineLimitOf(ctx, caller, merchant, body);
      const charge = async (): ReturnType<typeof startPayment> => {
        // Side by side, for a new function's sake. Both must end here, or the next request would inherit a failed read.
        for (const result of await Promise.allSettled([declines.check(), latestRestore(ctx)]))
          if (result.status === 'rejected') throw result.reason;
        const funding = await fundingOf(ctx, merchant, id, body);
        checkOptions(funding.provider, body);
        checkCurrency(merchant, funding.provider, currency);
        const invoice = funding.provider === 'sportspay' ? body.invoice : undefined;
        const asked = feesOf(merchant, body);
        const problem = extrasProblem(amount, asked, reporting);
        if (problem) throw problem;
        const fees =
          funding.provider === 'sportspay' ? await withProcessingFee(ctx, merchant, amount, asked) : undefined;
        const draft = {
          id,
          currency,
          customer,
          orderId,
          invoice,
          description,
          metadata,
          program: body.program,
          participant: body.participant,
          ...funding,
          declineLimitId: funding.authentication && declines.id,
        };
        const kind = body.capture === 'manual' ? 'authorize' : 'sale';
        return startPayment(ctx, merchant, draft, { kind, amount, fees, reporting }, request);
      };
      const attempted = await charge().catch(async (error: unknown) => {
        // A repeat is owed its payment even if the card or the order is no longer free. Reading only now saves a read.
        const earlier =
          error instanceof Problem ? await read(ctx, paymentKind, { merchantId: merchant.id, id }) : undefined;
        if (earlier === undefined || !isReplay(earlier, request)) throw error;
        return { payment: earlier.state, attempt: earlier.state.attempts[0], isNew: false };
      });
      if (attempted.isNew && attempted.attempt.status === 'declined') await declines.count();
      return answerFor(attempted, (payment) => actionableView(merchant, payment));
    },
  ),
  merchantRoute(
    {
      operation: 'getPayment',
      method: 'GET',
      path: '/payments/{id}',
      tag,
      summary: 'Read a payment',
      scope: 'read',
      replies: { 200: paymentSchema },
    },
    async ({ ctx, caller, merchant, params }) => {
      const { state } = await load(ctx, paymentKind, params);
      return ok(hasScope(caller, 'write') ? actionableView(merchant, state) : paymentView(state));
    },
  ),
];
