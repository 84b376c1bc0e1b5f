import * as z from 'zod';

const noticeTypeSchema = z.enum([
  'reminder',
  'declined',
  'final',
  'receipt',
  'card_expiring',
  'terms',
  'changed',
  'paused',
  'canceled',
  'needs_card',
  'overdue',
  'unfinished',
  'refunded',
]);

const noticeSchema = z.object({
  type: noticeTypeSchema,
  /** The instalments that it is about. */
  numbers: z.array(z.int()),
  at: z.number(),
  /** With `refunded`: the refunds, to a card or by hand. */
  refunds: z.array(z.object({ id: z.string(), amount: z.int() })).optional(),
  /** A charge could come before the morning, so it does not wait for that. */
  urgent: z.boolean().optional(),
  /** A person asked for it, or made the payment that it is about. */
  awaited: z.boolean().optional(),
  /** How often SES has refused it. */
  refusals: z.int().optional(),
});
export type Notice = z.infer<typeof noticeSchema>;

export const nextStepSchema = z.object({
  action: z.enum(['retry', 'reschedule', 'leave_past_due', 'skip', 'pause', 'cancel']),
  on: z.iso.date(),
});
export type NextStep = z.infer<typeof nextStepSchema>;

/** The part of a plan that chases its payer. */
export const followUpSchema = z.object({
  /** When something here is next due. */
  at: z.number().optional(),
  /** Waits out the night, or an outage. */
  notBefore: z.number().optional(),
  nextStep: nextStepSchema.extend({ number: z.int() }).optional(),
  /** Waiting to be sent, at most one of a type. */
  notices: z.array(noticeSchema).optional(),
  /** The family has had its mail for the day, so the notices that can wait do so until this morning. */
  quietUntil: z.number().optional(),
  /** The payer has been sent something about this plan, or invited to it. */
  contacted: z.boolean().optional(),
  /** The last day on which they were asked for what is overdue. */
  chasedOn: z.string().optional(),
  /** It was stored by a release that chased less, and must not make up for that. */
  upgraded: z.boolean().optional(),
  /** The notice of a change has been given, and what it announces waits until its mail has left. */
  telling: z
    .object({ since: z.number(), checkAt: z.number(), mailId: z.string().optional(), isOver: z.boolean().optional() })
    .optional(),
  /** When a person last asked for a reminder. */
  remindedAt: z.number().optional(),
  /** When the payer's page was last used to pay or to change the card. */
  payerActions: z.array(z.number()).optional(),
});
