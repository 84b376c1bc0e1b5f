import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { amountSchema, dateSchema } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { ok } from '#lib/base/http/route.js';
import { update } from '#lib/base/records/store.js';
import { editRoute } from '../edit-route.js';
import { shortNote } from '../note.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { planSchema, planView } from '../view.js';
import { payInstalmentOffline, payOffline, reversed } from './rules.js';
import { offlineMethodSchema } from './state.js';

const detailFields = {
  method: offlineMethodSchema.default('cheque').describe('An e-Transfer is a `transfer`.'),
  paidOn: dateSchema.optional().describe('When the club received it. The default is today.'),
  note: shortNote,
};

export const offlineRoutes = [
  editRoute(
    {
      operation: 'recordOfflinePayment',
      path: '/plans/{id}/instalments/{instalmentId}/offline-payment',
      summary: 'Record a cheque, or another payment made without the card',
      description: 'Cash the cheque only once the instalment shows `paid_offline`. Until then the card may be charged.',
      body: z.strictObject(detailFields),
    },
    (body, { instalmentId }) => payInstalmentOffline(instalmentId, body),
  ),
  editRoute(
    {
      operation: 'createOfflinePayment',
      path: '/plans/{id}/offline-payments',
      summary: 'Record any amount that was paid without the card',
      description:
        'It pays the oldest instalments first, and splits one that it pays in part. Cash a cheque only once it shows in `offlinePayments`.',
      body: z.strictObject({ amount: amountSchema, ...detailFields }),
      status: 201,
    },
    payOffline,
  ),
  merchantRoute(
    {
      operation: 'reverseOfflinePayment',
      method: 'POST',
      tag: 'Plans',
      scope: 'write',
      path: '/plans/{id}/offline-payments/{offlinePaymentId}/reverse',
      summary: 'Undo an offline payment, such as a cheque that bounced',
      description:
        'Its instalments are owed again. The payer is told, and the card is not charged for them for two full days, or `followUp.noticeDays` if that is longer.',
      body: z.strictObject({ note: shortNote }),
      replies: { 200: planSchema },
    },
    async ({ ctx, merchant, params: { id, offlinePaymentId }, body, request }) => {
      const { state } = await update(
        ctx,
        planKind,
        { merchantId: merchant.id, id },
        (plan, now) => {
          const next = reversed(plan, offlinePaymentId, body.note, dateIn(merchant.timeZone, now));
          if (next === undefined || next instanceof Problem) return next;
          const amount = next.offlinePayments?.find((one, i) => one !== plan.offlinePayments?.[i])?.amount;
          const event = { type: 'plan.offline_payment_reversed', detail: { offlinePaymentId, amount } } as const;
          return revised(plan, next, { merchant, now, events: [event] });
        },
        { request },
      );
      return ok(planView(state));
    },
  ),
];
