// A plan holds what its gateway has confirmed, and apart from that at most one change that is still on its way.

import * as z from 'zod';
import { cardSchema, customerSchema, declineSchema, localeSchema, providerSchema } from '#lib/base/core/fields.js';
import { idDigits } from '#lib/base/core/ids.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { cardDeclinesSchema } from '#lib/cards/standing/caps.js';
import { discountSchema } from './discounts/state.js';
import { followUpSchema } from './follow-ups/state.js';
import { offlineMethodSchema, offlinePaymentSchema, receivedSchema } from './offline/state.js';
import { planCardSchema } from './plan-card.js';
import { entryLinkFields, scheduleLinkSchema } from './sportspay/link.js';
import { chargesSchema } from './spreedly/link.js';
import { offlineRefundSchema, withdrawalSchema } from './withdrawals/state.js';

/** Removed ones count too. Ten years of months, or over two years of weeks. */
export const INSTALMENTS_MAX = 120;

export const planStatusSchema = z.enum(['needs_card', 'active', 'past_due', 'paused', 'canceled', 'completed']);
export type PlanStatus = z.infer<typeof planStatusSchema>;

export const instalmentStatusSchema = z.enum([
  'scheduled',
  'processing',
  'paid',
  'declined',
  'paid_offline',
  'removed',
]);
export const removalReasonSchema = z.enum(['removed', 'written_off', 'skipped', 'plan_canceled']);

/** How an instalment ended without a charge. */
const closingSchema = z.union([
  z.object({
    method: offlineMethodSchema,
    note: z.string().optional(),
    paidOn: z.string().optional(),
    /** The number of its offline payment. */
    payment: z.int().optional(),
  }),
  z.object({ reason: removalReasonSchema, note: z.string().optional() }),
]);
export type Closing = z.infer<typeof closingSchema>;

/** From an instalment's first decline until it is settled or rescheduled. */
const arrearsSchema = z.object({
  decline: declineSchema,
  declinedOn: z.string(),
  /** The retry days count from here. */
  since: z.string(),
  /** Unattended retries that the issuer declined. */
  retries: z.int(),
  retriedOn: z.string().optional(),
  /** The plan has a card that has not been tried for this instalment. */
  newCard: z.boolean().optional(),
  /** It was tried before its date, which is voluntary. That is not chased, and changes no date. */
  early: z.boolean().optional(),
  /** The final action has been taken. */
  ended: z.boolean().optional(),
});
export type Arrears = z.infer<typeof arrearsSchema>;

export const UNWANTED_REASONS = ['changed', 'plan_stopped', 'erased', 'card_unusable', 'not_told', 'not_due'] as const;

const termsFields = { number: z.int(), dueOn: z.string(), amount: z.int() };

const instalmentSchema = z.object({
  ...termsFields,
  status: instalmentStatusSchema,
  paidOn: z.string().optional(),
  paymentId: z.string().optional(),
  declines: z.int().optional(),
  arrears: arrearsSchema.optional(),
  closing: closingSchema.optional(),
  /** The instalment that it was split from, by a part payment. */
  partOf: z.int().optional(),
  /** The due date of which the payer has been reminded. */
  remindedOf: z.string().optional(),
  /** It is owed, and its date has passed at the club. */
  late: z.boolean().optional(),
  /** The payer has yet to hear that it is larger, sooner or new (`raised`), or that it can be charged again. */
  untold: z.enum(['raised', 'restarted']).optional(),
  /** The first day after the notice that the merchant gives of a raise. */
  noticeEndsOn: z.string().optional(),
  /** While `untold`: an offline payment of it has been reversed. */
  reopened: z.boolean().optional(),
  /** Why its charge should not have been made. */
  unwanted: z.enum(UNWANTED_REASONS).optional(),
  /** The gateway does not have it yet. */
  held: z.boolean().optional(),
  ...entryLinkFields,
});
export type Instalment = z.infer<typeof instalmentSchema>;

const stageSchema = z.enum(['running', 'paused', 'canceled']);

const stepSchema = z.discriminatedUnion('do', [
  z.object({ do: z.literal('add'), ...termsFields }),
  /** `part` is how much of it the change's offline payment has paid, and `off` how much its discount takes. */
  z.object({ do: z.literal('set'), ...termsFields, part: z.int().optional(), off: z.int().optional() }),
  z.object({ do: z.literal('close'), number: z.int(), closing: closingSchema, off: z.int().optional() }),
  z.object({ do: z.literal('collect'), number: z.int() }),
  z.object({ do: z.literal('stage'), stage: stageSchema }),
  /** With `shortLived`, the token is a browser's and serves only to attach. */
  z.object({ do: z.literal('card'), card: planCardSchema, shortLived: z.boolean().optional() }),
]);
export type Step = z.infer<typeof stepSchema>;

export const changeTypeSchema = z.enum([
  'create',
  'card',
  'add',
  'update',
  'remove',
  'offline_payment',
  'postpone',
  'pause',
  'resume',
  'cancel',
  'collect',
  'pay_off',
  'retry',
  'discount',
]);

const changeSchema = z.object({
  id: z.string(),
  type: changeTypeSchema,
  at: z.number(),
  /** The actor who asked for it. */
  by: z.string().optional(),
  /** What its charges say of the payer who is present. */
  sealedOptions: z.string().optional(),
  /** When its latest step was done. */
  advancedAt: z.number().optional(),
  /** Those still to do, in order. */
  steps: z.array(stepSchema),
  /** The payment that the steps apply to whichever instalments are oldest. */
  offline: receivedSchema.optional(),
  /** What the steps take off, and its place in the plan's `discounts`. */
  discount: discountSchema.extend({ index: z.int() }).optional(),
  /** It takes the total above `agreedTotal`, with leave. */
  raisesTotal: z.boolean().optional(),
  /** It outlasted its request, and an event has said so. */
  announced: z.boolean().optional(),
});
export type PlanChange = z.infer<typeof changeSchema>;

const failureSchema = z.object({
  changeId: z.string(),
  code: z.enum([
    'instalment_settled',
    'wrong_state',
    'declined',
    'gateway_rejected',
    'not_received',
    'schedule_unreadable',
    'schedule_locked',
    'card_unusable',
  ]),
  decline: declineSchema.optional(),
});
export type Failure = z.infer<typeof failureSchema>;

const agreementSchema = z.object({
  at: z.number(),
  by: z.string(),
  total: z.int(),
  card: cardSchema.nullable(),
  /** What was then still owed, as dates and amounts. */
  terms: z.array(z.tuple([z.string(), z.int()])),
});
export type Agreement = z.infer<typeof agreementSchema>;

export const planStateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  endedAt: z.number().optional(),
  provider: providerSchema,
  account: z.string(),
  invoice: z.string(),
  currency: z.string(),
  locale: localeSchema,
  customer: customerSchema,
  description: z.string().optional(),
  metadata: z.record(z.string(), z.string()).optional(),
  program: z.string().optional(),
  participant: z.object({ name: z.string() }).optional(),
  /** No card is kept, and none is charged but by its payer. */
  autopay: z.literal(false).optional(),
  /** Rises with each new address, which ends the links that were made before. */
  linkGeneration: z.int().optional(),
  /** The `emailKey` of each address that it has had. */
  formerFamilies: z.array(z.string()).optional(),
  /** Its payer wants the card of this page, or this saved card, for these plans too. */
  sharing: z
    .object({ cardId: z.string(), planIds: z.array(z.string()), since: z.number(), dueAt: z.number() })
    .optional(),
  discounts: z.array(discountSchema).optional(),
  /** The latest one. */
  withdrawal: withdrawalSchema.optional(),
  offlineRefunds: z.array(offlineRefundSchema).optional(),
  stage: stageSchema,
  agreedTotal: z.int(),
  /** Oldest first. */
  agreements: z.array(agreementSchema).optional(),
  instalments: z.array(instalmentSchema),
  offlinePayments: z.array(offlinePaymentSchema).optional(),
  /** What has gone back, by payment id. */
  refunded: z.record(z.string(), z.int()).optional(),
  /** When the next instalment becomes late. */
  lateAt: z.number().optional(),
  /** A number is never given out twice, even if its instalment was never added. */
  lastNumber: z.int(),
  card: planCardSchema.optional(),
  /** Kept until the next change of card, to refund a charge that we hear of late. */
  formerCard: planCardSchema.optional(),
  /** The card's latest declines, on this plan and on any other that it pays. */
  cardDeclines: cardDeclinesSchema.optional(),
  change: changeSchema.optional(),
  /** The latest changes that failed, so that a repeated request gets the same answer. */
  failures: z.array(failureSchema).optional(),
  /** When its engine next has something to do. */
  workAt: z.number().optional(),
  schedule: scheduleLinkSchema.optional(),
  charges: chargesSchema.optional(),
  followUp: followUpSchema,
});
export type Plan = z.infer<typeof planStateSchema>;

/** It can be edited, collected or closed. */
export const isOpen = ({ status }: Instalment): boolean => status === 'scheduled' || status === 'declined';
export const isOwed = (instalment: Instalment): boolean => isOpen(instalment) || instalment.status === 'processing';

export function statusOf({ stage, instalments, card, autopay }: Plan): PlanStatus {
  if (stage === 'canceled') return 'canceled';
  if (!instalments.some(isOwed)) return 'completed';
  if (stage === 'paused') return 'paused';
  if (instalments.some(({ arrears }) => arrears !== undefined)) return 'past_due';
  return autopay !== false && (card === undefined || card.unusable) ? 'needs_card' : 'active';
}

export const totalOf = ({ instalments }: Plan): number =>
  sumAmounts(instalments.filter(({ status }) => status !== 'removed'));
export const balanceOf = ({ instalments }: Plan): number => sumAmounts(instalments.filter(isOwed));

export const overdueOf = ({ instalments }: Plan): number => sumAmounts(instalments.filter(({ late }) => late));

export const inDueOrder = (instalments: Instalment[]): Instalment[] =>
  instalments.toSorted((a, b) => Date.parse(a.dueOn) - Date.parse(b.dueOn) || a.number - b.number);

/** What a payer is asked to pay at once: all that is late, and one that was declined on its very day. */
export const owedNowOf = ({ instalments }: Plan): Instalment[] =>
  inDueOrder(
    instalments.filter((one) => isOpen(one) && (one.late ?? (one.arrears !== undefined && !one.arrears.early))),
  );

export const instalmentIdOf = (planId: string, number: number): string => `ins_${idDigits(planId)}_${number}`;

export const numbered = ({ instalments }: Plan, number: number): Instalment | undefined =>
  instalments.find((instalment) => instalment.number === number);

export const instalmentWithId = ({ id, instalments }: Plan, instalmentId: string): Instalment | undefined =>
  instalments.find(({ number }) => instalmentIdOf(id, number) === instalmentId);
