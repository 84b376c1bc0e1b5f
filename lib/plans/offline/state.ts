// Money that reached the club without the card. Each such payment settles whole instalments, which name it.
import * as z from 'zod';
import { idDigits } from '#lib/base/core/ids.js';

/** Reversed ones count too. The longest plan can be paid one cheque at a time, and some of them twice. */
export const OFFLINE_PAYMENTS_MAX = 150;

export const offlineMethodSchema = z.enum(['cheque', 'cash', 'transfer', 'other', 'grant']);

/** As the club reports it. */
export const receivedSchema = z.object({
  /** Its place in the plan's list, from 1. */
  number: z.int(),
  amount: z.int(),
  paidOn: z.string(),
  method: offlineMethodSchema,
  note: z.string().optional(),
});
export type Received = z.infer<typeof receivedSchema>;

export const offlinePaymentSchema = receivedSchema.extend({
  /** The plan's, when it was paid. */
  program: z.string().optional(),
  reversal: z.object({ on: z.string(), note: z.string().optional() }).optional(),
});
export type OfflinePayment = z.infer<typeof offlinePaymentSchema>;

export const offlineIdOf = (planId: string, number: number): string => `off_${idDigits(planId)}_${number}`;

export function planIdOfOffline(id: string): string | undefined {
  const digits = /^off_([0-9a-f]{24})_\d+$/.exec(id)?.[1];
  return digits && `plan_${digits}`;
}
