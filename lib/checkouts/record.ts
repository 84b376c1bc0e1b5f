import * as z from 'zod';
import {
  customerSchema,
  declineSchema,
  instantSchema,
  localeSchema,
  participantSchema,
} from '#lib/base/core/fields.js';
import { instant, SECOND } from '#lib/base/core/time.js';
import { addsFields, byCreation, type Kind } from '#lib/base/records/kind.js';
import { storedCardSchema } from '#lib/cards/saved/card-token.js';
import { feesSchema, reportingSchema } from '#lib/gateways/extras.js';
import { breakdown, breakdownSchema } from '#lib/gateways/fees.js';
import { missesSchema } from '#lib/gateways/misses.js';
import { RETURN_HINTS } from '#lib/gateways/sportspay/hosted.js';
import { holdingCheckout } from '#lib/payments/orders/record.js';

/** The gateway reverses what is not acknowledged within this time of approving it. */
export const ACK_WINDOW_MS = 180 * SECOND;
/** It does not say when it approved, so our deadline counts from the return, less this. */
const ACK_MARGIN_MS = 30 * SECOND;

export const statusSchema = z.enum([
  'open',
  'confirming',
  'authorized',
  'complete',
  'declined',
  'canceled',
  'expired',
  'reversed',
]);
export const modeSchema = z.enum(['redirect', 'embedded']);
export const captureSchema = z.enum(['automatic', 'manual']);
export const atDeadlineSchema = z.enum(['capture', 'release']);
const reversalSchema = z.enum(['not_captured_in_time', 'released', 'order_taken', 'mismatch']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  expiresAt: z.number(),
  status: statusSchema,
  amount: z.int(),
  currency: z.string(),
  customer: customerSchema,
  returnUrl: z.string(),
  orderId: z.string().optional(),
  planId: z.string().optional(),
  instalmentId: z.string().optional(),
  description: z.string().optional(),
  metadata: z.record(z.string(), z.string()).optional(),
  program: z.string().optional(),
  participant: z.object({ name: z.string() }).optional(),
  mode: modeSchema,
  capture: captureSchema,
  atDeadline: atDeadlineSchema,
  locale: localeSchema,
  saveCard: z.boolean(),
  fees: feesSchema,
  reporting: reportingSchema.optional(),
  session: z.object({
    account: z.string(),
    server: z.int(),
    /** Empty for a page that only takes a card. */
    reference: z.string(),
    /** A plan's own. Otherwise it comes from the checkout's id. */
    invoice: z.string().optional(),
    sealedId: z.string(),
    sealedUrl: z.string(),
    /** The gateway returns the browser to a URL that names this checkout. */
    ownReturnUrl: z.boolean(),
  }),
  returnHint: z.enum(RETURN_HINTS).optional(),
  returnedAt: z.number().optional(),
  /** Counts the returns, so that a real one is noticed while an early one is being checked. */
  returns: z.int().optional(),
  approval: z
    .object({
      storedCard: storedCardSchema.optional(),
      authorizationCode: z.string().optional(),
      transactionId: z.string().optional(),
    })
    .optional(),
  /** Written before the first Ack. From then on only the gateway can say that no money was kept. */
  capturingSince: z.number().optional(),
  misses: missesSchema.optional(),
  /** The gateway's list showed it before it was captured, so its being listed proves nothing. */
  listedUncaptured: z.boolean().optional(),
  ...holdingCheckout.schema.shape,
  decline: declineSchema.optional(),
  reversalReason: reversalSchema.optional(),
});
export type Checkout = z.infer<typeof stateSchema>;

export const captureByOf = (returnedAt: number): number => returnedAt + ACK_WINDOW_MS - ACK_MARGIN_MS;

/** A checkout as events show it: without the URL, which lets anyone open the payment page. */
export const checkoutSnapshotSchema = z
  .object({
    id: z.string(),
    status: statusSchema,
    amount: z.int().describe('Zero for a page that only takes a card for a plan.'),
    currency: z.string(),
    breakdown: breakdownSchema,
    customer: customerSchema,
    returnUrl: z.string(),
    orderId: z.string().nullable(),
    planId: z.string().nullable(),
    instalmentId: z.string().nullable(),
    description: z.string().nullable(),
    metadata: z.record(z.string(), z.string()),
    program: z.string().nullable(),
    participant: participantSchema.nullable(),
    mode: modeSchema,
    capture: captureSchema,
    atDeadline: atDeadlineSchema,
    captureBy: instantSchema.nullable(),
    locale: localeSchema,
    returnHint: z
      .enum(RETURN_HINTS)
      .nullable()
      .describe("What the payer's browser said on its return. It proves nothing."),
    paymentId: z.string().nullable(),
    decline: declineSchema.nullable(),
    reversalReason: reversalSchema.nullable(),
    createdAt: instantSchema,
    expiresAt: instantSchema,
  })
  .meta({ id: 'CheckoutSummary' });

export function checkoutSnapshot(checkout: Checkout): z.infer<typeof checkoutSnapshotSchema> {
  const { id, status, amount, currency, customer, returnUrl, mode, capture, atDeadline, locale, returnedAt } = checkout;
  return {
    id,
    status,
    amount,
    currency,
    customer,
    returnUrl,
    mode,
    capture,
    atDeadline,
    locale,
    breakdown: breakdown(amount, checkout.fees, checkout.reporting),
    orderId: checkout.orderId ?? null,
    planId: checkout.planId ?? null,
    instalmentId: checkout.instalmentId ?? null,
    description: checkout.description ?? null,
    metadata: checkout.metadata ?? {},
    program: checkout.program ?? null,
    participant: checkout.participant ?? null,
    captureBy:
      capture === 'manual' && checkout.approval && returnedAt !== undefined ? instant(captureByOf(returnedAt)) : null,
    returnHint: checkout.returnHint ?? null,
    paymentId: checkout.paymentId ?? null,
    decline: checkout.decline ?? null,
    reversalReason: checkout.reversalReason ?? null,
    createdAt: instant(checkout.createdAt),
    expiresAt: instant(checkout.expiresAt),
  };
}

const EVENTS = {
  'checkout.created': 'The payment page is open.',
  'checkout.confirming': 'The payer is back, or a manual capture has begun.',
  'checkout.returned': 'A browser came back without a result to read. The checkout is open.',
  'checkout.authorized': 'Approved. Capture or cancel it before `captureBy`.',
  'checkout.completed': 'The money was captured, or the card saved.',
  'checkout.declined': 'The card was declined.',
  'checkout.canceled': 'The payer or the platform canceled.',
  'checkout.expired': 'The payer did not come back in time.',
  'checkout.reversed': 'The card was approved, but no money was kept.',
  'checkout.erased': "The customer's personal details were erased. Erase your own copies too.",
};
export type CheckoutEvent = keyof typeof EVENTS;

export const checkoutKind: Kind<Checkout, CheckoutEvent> = {
  name: holdingCheckout.kindName,
  schema: stateSchema,
  migrations: [addsFields],
  punctual: true,
  timeline: true,
  frugal: true,
  dueAt: ({ dueAt }) => dueAt,
  lane: ({ status }) => (status === 'open' ? 'work' : 'acks'),
  listOrder: byCreation,
  program: ({ program }) => program,
  published: { schema: checkoutSnapshotSchema, view: checkoutSnapshot, events: EVENTS },
};
