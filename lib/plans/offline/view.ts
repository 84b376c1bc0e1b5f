import * as z from 'zod';
import { type OfflinePayment, offlineIdOf, offlineMethodSchema } from './state.js';

export const offlinePaymentViewSchema = z
  .object({
    id: z.string(),
    amount: z.int(),
    paidOn: z.iso.date(),
    method: offlineMethodSchema,
    note: z.string().nullable(),
    reversedOn: z.iso.date().nullable(),
    reversalNote: z.string().nullable(),
  })
  .meta({ id: 'OfflinePayment' });

export function offlinePaymentView(planId: string, payment: OfflinePayment): z.infer<typeof offlinePaymentViewSchema> {
  const { number, amount, paidOn, method, note = null, reversal } = payment;
  return {
    id: offlineIdOf(planId, number),
    amount,
    paidOn,
    method,
    note,
    reversedOn: reversal?.on ?? null,
    reversalNote: reversal?.note ?? null,
  };
}
