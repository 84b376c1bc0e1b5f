// Neither gateway reports chargebacks, so a person records each, and its outcome.
import * as z from 'zod';
import { idDigits } from '#lib/base/core/ids.js';

export const disputeOutcomeSchema = z.enum(['won', 'lost']);

export const disputeSchema = z.object({
  amount: z.int(),
  reason: z.string().optional(),
  createdAt: z.number(),
  outcome: disputeOutcomeSchema.optional(),
  resolvedAt: z.number().optional(),
  /** The digest of the `Idempotency-Key` that recorded it. */
  requestKey: z.string().optional(),
});
export type Dispute = z.infer<typeof disputeSchema>;

export const disputeIdOf = (paymentId: string, index: number): string => `dsp_${idDigits(paymentId)}_${index + 1}`;

/** The bank has taken this much back, and keeps it unless the club wins. */
export const disputedOf = ({ disputes = [] }: { disputes?: Dispute[] }): number =>
  disputes.reduce((total, { amount, outcome }) => total + (outcome === 'won' ? 0 : amount), 0);
