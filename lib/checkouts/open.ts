import assert from 'node:assert';
import * as z from 'zod';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { checkCurrency, sportspayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { checkReturnUrl } from '#lib/accounts/merchants/return-url.js';
import { returnUrl as merchantReturnUrl } from '#lib/accounts/merchants/urls.js';
import type { Context } from '#lib/base/core/context.js';
import {
  amountSchema,
  customerSchema,
  descriptionSchema,
  localeSchema,
  metadataSchema,
  orderIdSchema,
  participantSchema,
  programSchema,
  text,
} from '#lib/base/core/fields.js';
import { idDigits } from '#lib/base/core/ids.js';
import { invalid } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { create, isReplay, read } from '#lib/base/records/store.js';
import { reportingSchema } from '#lib/gateways/extras.js';
import { feesOf } from '#lib/gateways/fees.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { pagePartSchema, type SessionRequest, startSession } from '#lib/gateways/sportspay/hosted.js';
import { extrasProblem, feeRequestFields } from '#lib/payments/fees/fees.js';
import { lostChargeOf } from '#lib/payments/lost.js';
import { checkOrderFree } from '#lib/payments/orders/claim.js';
import { invoiceSchema, noteInvoice } from '#lib/payments/own-invoice.js';
import { planPages } from './for-plan.js';
import { atDeadlineSchema, type Checkout, captureSchema, checkoutKind, modeSchema } from './record.js';
import { nextLookAt } from './rules.js';
import { SEALED_SESSION } from './session.js';
import { pointToCheckout } from './session-pointer.js';

const fieldsSchema = z.strictObject({
  amount: amountSchema.optional().describe('Required, unless `planId` is given.'),
  planId: text(100).optional().describe('The page takes a card for this plan, in place of any that it has.'),
  instalmentId: text(100).optional().describe('With `planId`: the page also charges this instalment.'),
  customer: customerSchema.optional().describe("Required, unless `planId` is given. The default is the plan's."),
  returnUrl: text(2_000).describe(
    'The payer ends up here, with `checkoutId` added. For an embedded checkout, the page around it.',
  ),
  orderId: orderIdSchema.optional(),
  invoice: invoiceSchema.optional(),
  description: descriptionSchema.optional(),
  metadata: metadataSchema.optional(),
  program: programSchema.optional(),
  participant: participantSchema.optional(),
  mode: modeSchema.default('redirect'),
  hide: z.array(pagePartSchema).max(7).optional().describe('Parts of an embedded page to leave out.'),
  locale: localeSchema.optional().describe("The default is the plan's, or else the merchant's."),
  capture: captureSchema.default('automatic'),
  atDeadline: atDeadlineSchema
    .default('release')
    .describe('What happens at `captureBy` to a manual capture left undecided.'),
  expiresInSeconds: z.int().min(60).max(86_400).default(1_800),
  saveCard: z.boolean().default(true).describe("Keep the card as one of the customer's saved cards."),
  ...feeRequestFields,
  reporting: reportingSchema.optional(),
});

/** The gateway charges an instalment for its scheduled amount, and may keep it whether or not it is acknowledged. */
const NOT_WITH_PLAN = [
  'amount',
  'orderId',
  'program',
  'participant',
  'invoice',
  'platformFee',
  'processingFee',
  'reporting',
] as const;

export const checkoutRequestSchema = fieldsSchema.superRefine((body, check) => {
  const refuse = (field: string, message: string): void => check.addIssue({ code: 'custom', path: [field], message });
  if (body.planId === undefined) {
    for (const field of ['amount', 'customer'] as const) if (body[field] === undefined) refuse(field, 'Required');
    if (body.instalmentId !== undefined) refuse('instalmentId', 'Needs planId');
    return;
  }
  for (const field of NOT_WITH_PLAN) if (body[field] !== undefined) refuse(field, 'Cannot go with planId');
  if (body.capture === 'manual') refuse('capture', 'Must be automatic with planId');
});
export type CheckoutRequest = z.infer<typeof checkoutRequestSchema>;

const HIDDEN_BY_DEFAULT: CheckoutRequest['hide'] = ['wrapper', 'card_frame', 'branding', 'partner'];

interface Purpose {
  terms: Pick<Checkout, 'amount' | 'customer' | 'locale' | 'description' | 'program' | 'participant' | 'fees'> & {
    saveCard?: false;
  };
  /** The merchant, on the terminal that the page is for. */
  owner: Merchant;
  invoice?: string;
  schedule?: SessionRequest['schedule'];
}

async function purposeOf(ctx: Context, merchant: Merchant, body: CheckoutRequest): Promise<Purpose> {
  const { planId, instalmentId, amount, customer, locale, description, orderId } = body;
  if (planId === undefined) {
    assert(amount !== undefined && customer !== undefined);
    const fees = feesOf(merchant, body);
    const problem = extrasProblem(amount, fees, body.reporting);
    if (problem) throw problem;
    if (orderId !== undefined) await checkOrderFree(ctx, merchant.id, orderId);
    return {
      owner: merchant,
      invoice: body.invoice,
      terms: { amount, customer, description, fees, locale: locale ?? merchant.locale },
    };
  }
  const expiresAt = ctx.now() + body.expiresInSeconds * SECOND;
  const { expectPage } = await planPages();
  const { plan, charge } = await expectPage(
    ctx,
    merchant,
    { merchantId: merchant.id, planId, instalmentId },
    expiresAt,
  );
  return {
    terms: {
      amount: charge?.amount ?? 0,
      fees: {},
      customer: customer ?? plan.customer,
      locale: locale ?? plan.locale,
      description: description ?? plan.description,
      program: plan.program,
      participant: plan.participant,
      ...(plan.autopay === false && { saveCard: false }),
    },
    owner: onAccount(merchant, plan),
    invoice: plan.invoice,
    schedule: { id: plan.schedule.id, server: plan.schedule.server, reference: charge?.reference },
  };
}

/** The session comes before the record. That is safe, because nobody gets its URL until the record exists. */
export async function openCheckout(
  ctx: Context,
  merchant: Merchant,
  id: string,
  body: CheckoutRequest,
  request?: RequestMark,
): Promise<Checkout> {
  const ref = { merchantId: merchant.id, id };
  const earlier = request && (await read(ctx, checkoutKind, ref));
  if (earlier && isReplay(earlier, request)) return earlier.state;

  if (body.planId === undefined) await lostChargeOf(ctx, merchant, { id: `pay_${idDigits(id)}` }, body.amount ?? 0);
  const { hide, expiresInSeconds, platformFee, processingFee, invoice: ownInvoice, ...given } = body;
  checkCurrency(merchant, 'sportspay');
  // The payer's page of a plan is on no allow-list.
  if (!body.returnUrl.startsWith(`${ctx.config.publicUrl}/plan/`)) checkReturnUrl(ctx, merchant, body.returnUrl);
  if (hide && body.mode !== 'embedded') throw invalid('hide', 'Needs mode "embedded"');
  const { terms, invoice, schedule, owner } = await purposeOf(ctx, merchant, body);
  if (ownInvoice !== undefined) await noteInvoice(ctx, merchant.id, ownInvoice, `pay_${idDigits(id)}`);
  const line = sportspayOf(ctx, owner);
  const kept = { ...given, ...terms };

  const { dynamicUrls = false, closedTabRescue = false } = owner.sportspay ?? {};
  const session = await startSession(line, {
    ...kept,
    schedule,
    invoice: ownInvoice ?? invoiceFor(id),
    newReference: () => `C${idDigits(id)}-${ctx.randomBytes(2).toString('hex').slice(1)}`.toUpperCase(),
    hiddenParts: body.mode === 'embedded' ? (hide ?? HIDDEN_BY_DEFAULT) : undefined,
    returnUrl: dynamicUrls ? `${merchantReturnUrl(ctx, merchant.id)}/${id}` : undefined,
  });
  await pointToCheckout(ctx, session.secureId, ref);

  const createdAt = ctx.now();
  const expiresAt = createdAt + expiresInSeconds * SECOND;
  const state: Checkout = {
    ...ref,
    ...kept,
    createdAt,
    expiresAt,
    status: 'open',
    currency: merchant.currency,
    fees: { ...terms.fees, processing: session.processingFee || terms.fees.processing },
    dueAt: nextLookAt(expiresAt, closedTabRescue && terms.amount > 0, createdAt),
    session: {
      account: line.terminalId,
      server: session.server,
      reference: session.reference,
      invoice,
      sealedId: merchant.vault.seal(SEALED_SESSION, session.secureId),
      sealedUrl: merchant.vault.seal(SEALED_SESSION, session.url),
      ownReturnUrl: dynamicUrls,
    },
  };
  return (await create(ctx, checkoutKind, { state, events: ['checkout.created'] }, { request, wakesEarly: true }))
    .state;
}
