import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { withHint } from '#lib/base/core/hints.js';
import { HOUR, instant } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import { type CardNews, inquire, readCardNews } from '#lib/gateways/spreedly/card-updates.js';
import { openReview } from '#lib/reviews/steps.js';
import { storeCard, unsealToken } from '../saved/card-token.js';
import { type PaymentMethod, paymentMethodKind } from '../saved/record.js';
import { cardsWithToken } from '../saved/token-index.js';
import { withNews } from './rules.js';

const SYNC_AGAIN_AFTER_MS = 6 * HOUR;

function tokenOf({ vault, spreedly }: Merchant, { status, storedCard }: PaymentMethod): string | undefined {
  return spreedly && status === 'active' && storedCard.sealedToken
    ? unsealToken(vault, storedCard.sealedToken)
    : undefined;
}

async function record(
  ctx: Context,
  { vault }: Merchant,
  { merchantId, id }: PaymentMethod,
  news: CardNews | undefined,
  marks: (current: PaymentMethod) => Partial<PaymentMethod>,
): Promise<PaymentMethod> {
  const latest = news?.held && storeCard(vault, news.held);
  const written = await update(ctx, paymentMethodKind, { merchantId, id }, (current) =>
    withNews({ ...current, ...marks(current) }, news?.result, latest),
  );
  return written.state;
}

/** Asks the card's network now. Without `news`, the network gave no answer and the card is as it was. */
export async function refreshCard(
  ctx: Context,
  merchant: Merchant,
  method: PaymentMethod,
  region: string,
): Promise<{ method: PaymentMethod; news?: CardNews }> {
  const token = tokenOf(merchant, method);
  const news =
    token === undefined
      ? undefined
      : await inquire(spreedlyOf(ctx, merchant), { token, card: method.storedCard.card }, region);
  if (news === undefined) return { method };
  if (news.isNotSetUp) {
    const summary = `Spreedly refuses to check cards for updates: ${news.gatewayCode}. Have Spreedly register the merchant for Account Updater in the region ${region}. Until then cards are charged as they are.`;
    const subject = instant(ctx.now()).slice(0, 7);
    await openReview(ctx, { merchantId: merchant.id, type: 'card_inquiry_refused', subject, summary });
  }
  const marks = { inquiredAt: ctx.now(), inquiriesEnded: news.isFinal || undefined };
  return { method: await record(ctx, merchant, method, news, () => marks), news };
}

/** Reads the card back from Spreedly. A `syncAt` that was set meanwhile stands for newer news, and is kept. */
export async function syncCard(ctx: Context, merchant: Merchant, method: PaymentMethod): Promise<void> {
  const token = tokenOf(merchant, method);
  const news = token === undefined ? undefined : await readCardNews(spreedlyOf(ctx, merchant), token);
  const syncAt = token !== undefined && news === undefined ? ctx.now() + SYNC_AGAIN_AFTER_MS : undefined;
  await record(ctx, merchant, method, news, (current) =>
    current.syncAt === method.syncAt && current.hints?.count === method.hints?.count ? { syncAt } : {},
  );
}

/** Has a worker read these cards back: at once, or at the end of the minute if they were hinted at too often. */
export async function hintAtCard(ctx: Context, merchantId: string, token: string): Promise<void> {
  for (const { id } of await cardsWithToken(ctx, merchantId, token)) {
    await update(ctx, paymentMethodKind, { merchantId, id }, (method, now) => {
      const hints = withHint(method.hints, now);
      const syncAt = hints ? now : method.hints?.until;
      if (method.status !== 'active' || (hints === undefined && method.syncAt === syncAt)) return undefined;
      return { state: { ...method, hints: hints ?? method.hints, syncAt } };
    });
  }
}
