import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import type { Locale } from '#lib/base/core/fields.js';
import { formatMoney } from '#lib/base/core/money.js';
import { receiptNumberOf } from '#lib/base/core/receipt-number.js';
import { unlessOnHold } from '#lib/base/records/hold.js';
import { load, read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { oneLine } from '#lib/mail/letter.js';
import { queueMail } from '#lib/mail/queue.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { familyLink } from '#lib/plans/follow-ups/link.js';
import { MAIL_TEXTS } from '#lib/plans/follow-ups/wording.js';
import { formatDate, whoseOf } from '#lib/plans/follow-ups/words.js';
import { readFamily } from './family.js';
import { receiptOrderKind } from './receipt-orders.js';
import { receiptsOfPayment } from './receipts.js';
import { FAMILY_TEXTS } from './texts.js';

async function localeOf(ctx: Context, merchant: Merchant, { checkoutId: id, customer }: Payment): Promise<Locale> {
  const checkout = id === undefined ? undefined : await read(ctx, checkoutKind, { merchantId: merchant.id, id });
  return (
    checkout?.state.locale ??
    (await readFamily(ctx, merchant, emailKey(customer.email), false)).plans[0]?.locale ??
    merchant.locale
  );
}

async function mailReceipt(ctx: Context, merchant: Merchant, payment: Payment, number: string): Promise<void> {
  const receipt = receiptsOfPayment(payment, merchant.timeZone).find((one) => one.number === number);
  if (receipt === undefined) return;
  const { customer, description: about, id: objectId } = payment;
  const locale = await localeOf(ctx, merchant, payment);
  const [{ mail, ...texts }, { greeting, footer }] = [FAMILY_TEXTS[locale], MAIL_TEXTS[locale]];
  const isRefund = receipt.amount < 0;
  const amount = formatMoney(Math.abs(receipt.amount) + (receipt.fees ?? 0), receipt.currency, locale);
  const letter = {
    locale,
    about,
    subject: [(isRefund ? mail.refundedSubject : mail.paidSubject)(amount), whoseOf(payment)]
      .filter(Boolean)
      .join(' · '),
    paragraphs: [
      greeting(oneLine(customer.name ?? '')),
      isRefund ? mail.refunded(amount) : mail.paid(amount, formatDate(receipt.date, locale)),
      `${texts.receipt(number)}.`,
    ],
    action: { label: texts.allPlans, url: `${familyLink(ctx, merchant, emailKey(customer.email)).url}?lang=${locale}` },
    footer: footer(merchant.name, false),
  };
  await queueMail(ctx, merchant, {
    key: number,
    objectId,
    topic: isRefund ? 'refunded' : 'receipt',
    to: customer.email,
    letter,
    gather: 'wait',
    happenedAt: isRefund ? undefined : payment.attempts.findLast(({ kind }) => kind !== 'refund')?.createdAt,
  });
}

export const receiptOrderWaker = onDue(
  receiptOrderKind,
  unlessOnHold(async (ctx, record) => {
    const { merchantId, id, paymentId } = record.state;
    const { state: payment } = await load(ctx, paymentKind, { merchantId, id: paymentId });
    await mailReceipt(ctx, await loadMerchant(ctx, merchantId), payment, receiptNumberOf(id));
    await update(ctx, receiptOrderKind, record, (order) =>
      order.isDone ? undefined : { state: { ...order, isDone: true } },
    );
  }),
);
