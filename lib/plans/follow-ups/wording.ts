import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { balanceOf, inDueOrder, type Plan, statusOf } from '../state.js';
import type { Wording } from './mail-texts.js';
import { type Facts, MAIL_TEXTS } from './mail-texts.js';
import type { Notice } from './state.js';
import { formatDate, yourCard } from './words.js';

function factsOf(plan: Plan, { type, numbers }: Notice): Facts {
  const { locale, currency, card, followUp } = plan;
  const about = inDueOrder(plan.instalments.filter(({ number }) => numbers.includes(number)));
  const date = type === 'receipt' ? about.at(-1)?.paidOn : about[0]?.dueOn;
  const { arrears, closing } = about[0] ?? {};
  return {
    amount: formatMoney(sumAmounts(about), currency, locale),
    date: date === undefined ? '' : formatDate(date, locale),
    card: card && yourCard(card.card.last4, locale),
    reason: arrears ? declineMessage(arrears.decline, locale) : '',
    retryOn: followUp.nextStep?.action === 'retry' ? formatDate(followUp.nextStep.on, locale) : undefined,
    balance: formatMoney(balanceOf(plan), currency, locale),
    status: statusOf(plan),
    isSkipped: closing !== undefined && 'reason' in closing && closing.reason === 'skipped',
  };
}

export const wordingOf = (_merchant: MerchantState, plan: Plan, notice: Notice): Wording =>
  MAIL_TEXTS[plan.locale][notice.type](factsOf(plan, notice));
