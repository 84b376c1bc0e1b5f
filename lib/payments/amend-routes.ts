import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { amountSchema, text } from '#lib/base/core/fields.js';
import { errorFields } from '#lib/base/core/ports.js';
import { requireScope } from '#lib/base/http/access.js';
import { ok, type Route } from '#lib/base/http/route.js';
import { load } from '#lib/base/records/store.js';
import { reportingSchema } from '#lib/gateways/extras.js';
import { amend } from './amend.js';
import { answerFor, attemptReplies } from './answers.js';
import { withProcessingFee } from './fees/fees.js';
import { checkOptions } from './options.js';
import { paymentKind } from './record.js';
import { resolutionSchema, resolveByHand } from './resolve.js';
import { captureIntent, refundIntent, voidIntent } from './rules.js';
import { type Payment, statusOf } from './state.js';
import { paymentSchema, paymentView } from './view.js';

const tag = 'Payments';

/** `afterRefund` lets a plan show a refund as soon as the request has been answered. */
export const amendRoutes = (afterRefund: (ctx: Context, payment: Payment) => Promise<void>): Route[] => [
  merchantRoute(
    {
      operation: 'capturePayment',
      method: 'POST',
      path: '/payments/{id}/capture',
      tag,
      summary: 'Take all or part of an authorized amount',
      scope: 'write',
      body: z.strictObject({ amount: amountSchema.optional(), reporting: reportingSchema.optional() }),
      replies: attemptReplies('payment'),
    },
    async ({ ctx, merchant, params, body, request }) => {
      const known = await load(ctx, paymentKind, params);
      checkOptions(known.state.provider, body);
      const [hold] = known.state.attempts;
      // A smaller amount carries a smaller processing fee.
      const fees =
        body.amount !== undefined && body.amount < hold.amount && hold.fees?.processing
          ? await withProcessingFee(ctx, merchant, body.amount, { platform: hold.fees.platform })
          : undefined;
      return answerFor(
        await amend(ctx, merchant, known, (payment) => captureIntent(payment, { ...body, fees }), request),
      );
    },
  ),
  merchantRoute(
    {
      operation: 'voidPayment',
      method: 'POST',
      path: '/payments/{id}/void',
      tag,
      summary: 'Release an authorization, or undo a charge that has not settled',
      description: 'Undoing a charge gives money back, so it also needs the `refund` scope.',
      scope: 'write',
      replies: attemptReplies('payment'),
    },
    async ({ ctx, caller, merchant, params, request }) => {
      const intentOf: typeof voidIntent = (payment) => {
        if (statusOf(payment) === 'succeeded') requireScope(caller, 'refund');
        return voidIntent(payment);
      };
      return answerFor(await amend(ctx, merchant, await load(ctx, paymentKind, params), intentOf, request));
    },
  ),
  merchantRoute(
    {
      operation: 'createRefund',
      method: 'POST',
      path: '/payments/{id}/refunds',
      tag,
      summary: 'Refund all or part of a payment',
      scope: 'refund',
      requiresIdempotencyKey: true,
      body: z.strictObject({
        amount: amountSchema.optional().describe('The default is all that is left.'),
        platformFee: amountSchema
          .optional()
          .describe("How much of the platform's fee to give back too. The default is none."),
        reporting: reportingSchema
          .pick({ splits: true })
          .optional()
          .describe('Parts to take back from other terminals.'),
        reason: text(200).optional(),
      }),
      replies: attemptReplies('refund'),
    },
    async ({ ctx, merchant, params, body, request }) => {
      const known = await load(ctx, paymentKind, params);
      checkOptions(known.state.provider, body);
      const attempted = await amend(ctx, merchant, known, (payment) => refundIntent(payment, body), request);
      // The refund's event sees to it too, so a failure here must not hide that the money has gone back.
      await afterRefund(ctx, attempted.payment).catch((error: unknown) =>
        ctx.log.warn('A plan will hear of its refund late', errorFields(error)),
      );
      return answerFor(attempted);
    },
  ),
  merchantRoute(
    {
      operation: 'resolvePayment',
      method: 'POST',
      path: '/payments/{id}/resolve',
      tag,
      summary: 'Decide an unknown payment or refund by hand',
      description:
        "For a person who has checked the gateway's portal. If the gateway gives an answer after all, that wins. It also ends an offsite payment that its payer has left.",
      scope: 'refund',
      body: resolutionSchema,
      replies: { 200: paymentSchema },
    },
    async ({ ctx, merchant, params, body, request }) =>
      ok(paymentView(await resolveByHand(ctx, merchant, await load(ctx, paymentKind, params), body, request))),
  ),
];
