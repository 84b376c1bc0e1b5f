import * as z from 'zod';
import type { Context } from '../core/context.js';
import {
  amountSchema,
  customerSchema,
  descriptionSchema,
  localeSchema,
  metadataSchema,
  orderIdSchema,
  text,
} from '../core/fields.js';
import { idDigits } from '../core/ids.js';
import { invalid } from '../core/problem.js';
import { SECOND } from '../core/time.js';
import { extrasProblem, feeRequestFields, feesOf } from '../fees/fees.js';
import { reportingSchema } from '../gateways/extras.js';
import { invoiceFor } from '../gateways/sportspay/formats.js';
import { pagePartSchema, startSession } from '../gateways/sportspay/hosted.js';
import { checkCurrency, sportspayOf } from '../merchants/gateways.js';
import type { Merchant } from '../merchants/merchant.js';
import { checkReturnUrl } from '../merchants/return-url.js';
import { returnUrl as merchantReturnUrl } from '../merchants/urls.js';
import { checkOrderFree } from '../orders/claim.js';
import type { RequestMark } from '../records/envelope.js';
import { create, isReplay, read } from '../records/store.js';
import { atDeadlineSchema, captureSchema, type Checkout, checkoutKind, modeSchema } from './record.js';
import { nextLookAt } from './rules.js';
import { SEALED_SESSION } from './session.js';
import { pointToCheckout } from './session-pointer.js';

export const checkoutRequestSchema = z.strictObject({
  amount: amountSchema,
  customer: customerSchema,
  returnUrl: text(2_000).describe(
    'The payer ends up here, with `checkoutId` added. For an embedded checkout, the page around it.',
  ),
  orderId: orderIdSchema.optional(),
  description: descriptionSchema.optional(),
  metadata: metadataSchema.optional(),
  mode: modeSchema.default('redirect'),
  hide: z.array(pagePartSchema).max(7).optional().describe('Parts of an embedded page to leave out.'),
  locale: localeSchema.optional().describe("The default is the merchant's."),
  capture: captureSchema.default('automatic'),
  atDeadline: atDeadlineSchema
    .default('release')
    .describe('What happens at `captureBy` to a manual capture left undecided.'),
  expiresInSeconds: z.int().min(60).max(86_400).default(1_800),
  saveCard: z.boolean().default(true).describe("Keep the card as one of the customer's saved cards."),
  ...feeRequestFields,
  reporting: reportingSchema.optional(),
});
export type CheckoutRequest = z.infer<typeof checkoutRequestSchema>;

const HIDDEN_BY_DEFAULT: CheckoutRequest['hide'] = ['wrapper', 'cardFrame', 'branding', 'partner'];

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

  const { hide, expiresInSeconds, platformFee, processingFee, locale = merchant.locale, ...kept } = body;
  const line = sportspayOf(ctx, merchant);
  const fees = feesOf(merchant, { platformFee, processingFee });
  checkCurrency(merchant, 'sportspay');
  checkReturnUrl(ctx, merchant, body.returnUrl);
  if (hide && body.mode !== 'embedded') throw invalid('hide', 'Needs mode "embedded"');
  const problem = extrasProblem(body.amount, fees, body.reporting);
  if (problem) throw problem;
  if (body.orderId !== undefined) await checkOrderFree(ctx, merchant.id, body.orderId);

  const { dynamicUrls = false, closedTabRescue = false } = merchant.sportspay ?? {};
  const session = await startSession(line, {
    ...kept,
    locale,
    fees,
    invoice: invoiceFor(id),
    newReference: () => `C${idDigits(id)}-${ctx.randomBytes(2).toString('hex').slice(1)}`.toUpperCase(),
    hiddenParts: body.mode === 'embedded' ? (hide ?? HIDDEN_BY_DEFAULT) : undefined,
    returnUrl: dynamicUrls ? `${merchantReturnUrl(ctx, merchant.id)}/${id}` : undefined,
  });
  await pointToCheckout(ctx, session.secureId, ref);

  const createdAt = ctx.now();
  const expiresAt = createdAt + expiresInSeconds * SECOND;
  const state: Checkout = {
    ...{ ...ref, ...kept, createdAt, expiresAt, locale, status: 'open', currency: merchant.currency },
    fees: { ...fees, processing: session.processingFee || fees.processing },
    dueAt: nextLookAt(expiresAt, closedTabRescue, createdAt),
    session: {
      account: line.terminalId,
      server: session.server,
      reference: session.reference,
      sealedId: merchant.vault.seal(SEALED_SESSION, session.secureId),
      sealedUrl: merchant.vault.seal(SEALED_SESSION, session.url),
      ownReturnUrl: dynamicUrls,
    },
  };
  return (await create(ctx, checkoutKind, { state, events: ['checkout.created'] }, { request })).state;
}
