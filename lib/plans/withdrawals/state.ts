import * as z from 'zod';
import { idDigits } from '#lib/base/core/ids.js';

export const OFFLINE_REFUNDS_MAX = 10;

/** One payment's part of a withdrawal. */
export const shareSchema = z.object({
  paymentId: z.string(),
  amount: z.int(),
  /** What is to stay refundable. The refund is worked out from this inside the payment's own write. */
  leave: z.int(),
  /** The refunds that provably never left. */
  unsent: z.int().optional(),
  /** Present once it has ended: what went back, or why nothing did. */
  end: z.object({ refunded: z.int(), problem: z.string().optional() }).optional(),
});
export type Share = z.infer<typeof shareSchema>;

export const withdrawalSchema = z.object({
  id: z.string(),
  at: z.number(),
  by: z.string(),
  keep: z.int(),
  reason: z.string().optional(),
  /** Fixed in one write, once the plan can take no more money. */
  shares: z.array(shareSchema).optional(),
  refundOffline: z.int().optional(),
  /** A restore of the table ended it before its time. */
  interrupted: z.boolean().optional(),
  /** Absent once it has ended. */
  dueAt: z.number().optional(),
});
export type Withdrawal = z.infer<typeof withdrawalSchema>;

/** Offline money that a withdrawal has the club give back by hand. */
export const offlineRefundSchema = z.object({ amount: z.int(), on: z.string(), program: z.string().optional() });

export const offlineRefundIdOf = (planId: string, index: number): string => `ofr_${idDigits(planId)}_${index + 1}`;
