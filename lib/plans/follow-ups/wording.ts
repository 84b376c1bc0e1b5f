// What a notice says of its plan.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { type Locale } from '#lib/base/core/fields.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { receiptNumberOf } from '#lib/base/core/receipt-number.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { cardStopOf, firstChargeOn } from '../charging-rule.js';
import { offlineIdOf } from '../offline/state.js';
import { isDisputed } from '../plan-card.js';
import { balanceOf, inDueOrder, isOwed, owedNowOf, type Plan, statusOf, totalOf } from '../state.js';
import type { Notice } from './state.js';
import { en } from './texts/en.js';
import { fr } from './texts/fr.js';
import type { Facts, Texts, Wording } from './texts/types.js';
import { expiredOn, isStalled } from './timed-notices.js';
import { formatDate, yourCard } from './words.js';

export const MAIL_TEXTS: Record<Locale, Texts> = { en, fr };

/** Whether the card cannot be counted on for an instalment of this date. */
function isCardDoubtful(plan: Plan, dueOn: string): boolean {
  return plan.card?.refused === true || dueOn >= (expiredOn(plan) ?? '9999');
}

function factsOf({ followUp: policy }: MerchantState, plan: Plan, { type, numbers, refunds = [] }: Notice): Facts {
  const { locale, currency, card, followUp } = plan;
  const money = (amount: number): string => formatMoney(amount, currency, locale);
  const about = inDueOrder(plan.instalments.filter(({ number }) => numbers.includes(number)));
  const date = type === 'receipt' ? about.at(-1)?.paidOn : about[0]?.dueOn;
  const { arrears, closing, dueOn = '' } = about[0] ?? {};
  const owed = inDueOrder(plan.instalments.filter(isOwed));
  const owedNow = sumAmounts(owedNowOf(plan));
  const reversed = owed.filter(({ reopened, untold }) => reopened && untold);
  const paidIds = about.flatMap(
    ({ paymentId, closing }) =>
      paymentId ?? (closing && 'method' in closing && closing.payment ? offlineIdOf(plan.id, closing.payment) : []),
  );
  const heldUntil = about[0] && firstChargeOn(about[0]) > dueOn ? firstChargeOn(about[0]) : undefined;
  return {
    amount: money(sumAmounts(about)),
    date: date === undefined ? '' : formatDate(date, locale),
    chargeOn: heldUntil && formatDate(heldUntil, locale),
    card: cardStopOf(plan) ? undefined : yourCard(card?.card.last4, locale),
    lostCard: card?.unusable && yourCard(card.card.last4, locale),
    isCardDisputed: isDisputed(card),
    reversed: reversed.length > 0 ? money(sumAmounts(reversed)) : undefined,
    isCardDoubtful: isCardDoubtful(plan, type === 'reminder' ? dueOn : (owed[0]?.dueOn ?? '')),
    isStalled: isStalled(plan),
    reason: arrears ? declineMessage(arrears.decline, locale) : '',
    retryOn: followUp.nextStep?.action === 'retry' ? formatDate(followUp.nextStep.on, locale) : undefined,
    total: money(totalOf(plan)),
    balance: money(balanceOf(plan)),
    overdue: owedNow > 0 ? money(owedNow) : undefined,
    isMoreOverdue: owedNow > sumAmounts(about),
    status: statusOf(plan),
    isSkipped: closing !== undefined && 'reason' in closing && closing.reason === 'skipped',
    wasDeclined: about.some(({ declines }) => declines !== undefined),
    noticeDays: policy.noticeDays,
    receipts: [...new Set(paidIds)].map(receiptNumberOf),
    refunds: refunds.map(({ id, amount }) => ({
      amount: money(amount),
      receipt: receiptNumberOf(id),
      isByHand: id.startsWith('ofr_'),
    })),
    refunded: money(sumAmounts(refunds)),
    payments: owed.map((one) => ({
      date: formatDate(one.dueOn, locale),
      amount: money(one.amount),
      isLate: one.late === true,
      heldUntil: firstChargeOn(one) > one.dueOn ? formatDate(firstChargeOn(one), locale) : undefined,
    })),
  };
}

export function wordingOf(merchant: MerchantState, plan: Plan, notice: Notice): Wording {
  const texts = MAIL_TEXTS[plan.locale];
  const own = plan.autopay === false ? texts.withoutAutopay[notice.type] : undefined;
  return (own ?? texts[notice.type])(factsOf(merchant, plan, notice));
}
