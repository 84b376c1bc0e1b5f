// The payer's page: plain forms and no script, so it works in any mail program's browser.

import { html } from 'hono/html';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Locale } from '#lib/base/core/fields.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { type Markup, type PageOptions, pageReply } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { cardStopOf, firstChargeOn } from '#lib/plans/charging-rule.js';
import { formatDate, yourCard } from '#lib/plans/follow-ups/words.js';
import {
  balanceOf,
  type Instalment,
  inDueOrder,
  instalmentIdOf,
  isOpen,
  owedNowOf,
  type Plan,
  statusOf,
} from '#lib/plans/state.js';
import { planView } from '#lib/plans/view.js';
import { payableOf } from './payable.js';
import { type Note, PAGE_TEXTS } from './texts.js';

const REFRESH_SECONDS = 10;

/** One request of someone who holds a valid link. */
export interface Visit {
  merchant: Merchant;
  plan: Plan;
  token: string;
  locale: Locale;
  ip?: string;
}

export const pathOf = ({ token, locale }: Pick<Visit, 'token' | 'locale'>, action = ''): string =>
  `/plan/${token}${action}?lang=${locale}`;

const moneyOf = ({ plan, locale }: Visit, amount: number): string => formatMoney(amount, plan.currency, locale);

const isBeingCharged = ({ instalments, change }: Plan): boolean =>
  instalments.some(({ status }) => status === 'processing') || change?.steps[0]?.do === 'collect';

export function frame(
  visit: Visit,
  title: string,
  content: Markup,
  options: Pick<PageOptions, 'status' | 'script' | 'embeds'> = {},
): Promise<HttpReply> {
  const { merchant, plan, locale } = visit;
  const other = locale === 'en' ? 'fr' : 'en';
  return pageReply({
    ...options,
    locale,
    title: `${title} – ${merchant.name}`,
    stylesheet: 'payer.css',
    content: html`<main class="card">
<header><p>${merchant.name}</p><a href="${pathOf({ ...visit, locale: other })}" lang="${other}">${PAGE_TEXTS[locale].otherLanguage}</a></header>
<h1>${title}</h1>
${plan.description && html`<p>${plan.description}</p>`}
${content}
</main>`,
  });
}

function summary(visit: Visit): Markup {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const { status, pastDue, balance } = planView(plan);
  const owedNow = status === 'paused' ? 0 : sumAmounts(owedNowOf(plan));
  const [next] = inDueOrder(plan.instalments.filter(isOpen));
  const figure = (label: string, amount: number): Markup =>
    html`<p>${label}</p><p class="amount">${moneyOf(visit, amount)}</p>`;
  const retry = pastDue?.nextStep?.action === 'retry' ? texts.retryOn(formatDate(pastDue.nextStep.on, locale)) : '';
  // A decline says nothing of a card that has been given since.
  const isOfThisCard = plan.instalments.some(({ arrears }) => arrears && !(arrears.newCard && plan.card));
  const why = [
    pastDue && isOfThisCard && declineMessage(pastDue.decline, locale),
    retry,
    status === 'active' && texts.willCatchUp,
  ];
  const figures = (): Markup => {
    if (owedNow > 0) return html`${figure(texts.owedNow, owedNow)}<p>${why.filter(Boolean).join(' ')}</p>`;
    if (next && status !== 'paused')
      return figure(texts.nextPayment(formatDate(firstChargeOn(next), locale)), next.amount);
    return figure(texts.leftToPay, balance);
  };
  const badge = owedNow > 0 && status === 'active' ? texts.catchingUp : texts.statuses[status];
  return html`<section class="summary ${owedNow > 0 ? 'past_due' : status}"><p class="badge">${badge}</p>${figures()}</section>`;
}

/** Says, beside the button, all that pressing it leads to. */
function payForm(visit: Visit, [first, ...rest]: Instalment[], look: string): Markup | undefined {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  if (first === undefined) return undefined;
  const amount = sumAmounts([first, ...rest]);
  const inParts = rest.length > 0 && plan.provider === 'sportspay';
  const hints = [
    inParts && texts.paidInParts(moneyOf(visit, first.amount), moneyOf(visit, sumAmounts(rest))),
    amount < balanceOf(plan) && texts.cardKept,
  ];
  return html`<form method="post" action="${pathOf(visit, '/pay')}"><input type="hidden" name="instalmentId" value="${instalmentIdOf(plan.id, first.number)}"><input type="hidden" name="amount" value="${amount}"><button class="${look}">${texts.payNow(moneyOf(visit, amount))}</button><p class="hint">${hints.filter(Boolean).join(' ')}</p></form>`;
}

function actions(visit: Visit): Markup | undefined {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const payable = payableOf(plan);
  if (payable[0] === undefined || isBeingCharged(plan)) return undefined;
  const status = statusOf(plan);
  const owedNow = sumAmounts(owedNowOf(plan));
  const hasCard = cardStopOf(plan) === undefined;
  const cardName = yourCard(plan.card?.card.last4, locale);
  const look = (isMain: boolean): string => (isMain ? 'button main' : 'button');
  const canPay = status !== 'paused' && !payable[0].held;
  const card = html`<form method="post" action="${pathOf(visit, '/card')}"><button class="${look(!hasCard && owedNow === 0)}">${hasCard ? texts.changeCard : texts.addCard}</button>${owedNow > 0 && html`<p class="hint">${texts.afterNewCard(moneyOf(visit, owedNow))}</p>`}</form>`;
  const payOff = html`<a class="button" href="${pathOf(visit, '/pay-off')}">${texts.payOff(moneyOf(visit, balanceOf(plan)))}</a>`;
  const canPayOff = hasCard && (plan.instalments.filter(isOpen).length > 1 || !canPay);
  return html`<div class="actions">${canPay && payForm(visit, payable, look(owedNow > 0))}${status !== 'paused' && card}${canPayOff && payOff}</div>
${plan.card && html`<p>${hasCard ? texts.chargedTo(cardName) : texts.cardLost(cardName)}</p>`}`;
}

function table(visit: Visit): Markup {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const { instalments, paid, total, refunded: inAll } = planView(plan);
  const rows = instalments.map(
    ({ dueOn, status, amount, overdue, heldUntil, refunded }) =>
      status !== 'removed' &&
      html`<tr><td>${formatDate(dueOn, locale)}</td><td class="${overdue && status === 'scheduled' ? 'declined' : status}">${overdue && status === 'scheduled' ? texts.overdue : texts.instalmentStatuses[status]}${heldUntil && html`<br><small>${texts.notBefore(formatDate(heldUntil, locale))}</small>`}${refunded > 0 && html`<br><small>${texts.refunded(moneyOf(visit, refunded))}</small>`}</td><td>${moneyOf(visit, amount)}</td></tr>`,
  );
  return html`<h2>${texts.payments}</h2>
<p>${texts.progress(moneyOf(visit, paid), moneyOf(visit, total))}${inAll > 0 && ` · ${texts.refunded(moneyOf(visit, inAll))}`}</p>
<table><thead><tr>${texts.columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export async function planPage(visit: Visit, asked?: Note, status?: number): Promise<HttpReply> {
  const note = isBeingCharged(visit.plan) ? 'confirming' : asked;
  const texts = PAGE_TEXTS[visit.locale];
  const isGood = note === 'paid' || note === 'card_saved';
  const banner = note && html`<p role="status" class="note ${isGood ? 'good' : ''}">${texts.notes[note]}</p>`;
  // The way back to 3-D Secure, for a payer who has left its page.
  const resume =
    visit.plan.charges?.charging?.byPayer &&
    visit.merchant.spreedly?.scaProviderKey &&
    html`<div class="actions"><a class="button main" href="${pathOf(visit)}&note=confirming">${texts.toBank}</a></div>`;
  const reply = await frame(
    visit,
    texts.title,
    html`${banner}${resume}${summary(visit)}${actions(visit)}${table(visit)}`,
    {
      status,
    },
  );
  // The page has no script, and a payer who is waiting should see the outcome without doing anything.
  return isBeingCharged(visit.plan)
    ? { ...reply, headers: { ...reply.headers, refresh: String(REFRESH_SECONDS) } }
    : reply;
}

/** `key` makes a second press of the button, or a reload, the same request. */
export function payOffPage(visit: Visit, key: string): Promise<HttpReply> {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const open = plan.instalments.filter(isOpen);
  const amount = moneyOf(visit, sumAmounts(open));
  return frame(
    visit,
    texts.payOffTitle,
    html`<section class="summary"><p class="amount">${amount}</p><p>${texts.payOffText(amount, yourCard(plan.card?.card.last4, locale), open.length)}</p></section>
<div class="actions">
<form method="post" action="${pathOf(visit, '/pay-off')}"><input type="hidden" name="amount" value="${sumAmounts(open)}"><input type="hidden" name="key" value="${key}"><button class="button main">${texts.payNow(amount)}</button></form>
<a class="button" href="${pathOf(visit)}">${texts.back}</a>
</div>`,
  );
}
