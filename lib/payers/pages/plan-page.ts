// The payer's page: plain forms and no script, so it works in any mail program's browser.
import { html } from 'hono/html';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Locale } from '#lib/base/core/fields.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { type Markup, type PageOptions, pageReply } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { formatDate, yourCard } from '#lib/plans/follow-ups/words.js';
import { balanceOf, inDueOrder, instalmentIdOf, isOpen, type Plan, statusOf } from '#lib/plans/state.js';
import { planView } from '#lib/plans/view.js';
import { type Note, PAGE_TEXTS } from './texts.js';

/** One request of someone who holds a valid link. */
export interface Visit {
  merchant: Merchant;
  plan: Plan;
  token: string;
  locale: Locale;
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
  const [next] = inDueOrder(plan.instalments.filter(isOpen));
  const figure = (label: string, amount: number): Markup =>
    html`<p>${label}</p><p class="amount">${moneyOf(visit, amount)}</p>`;
  const retry = pastDue?.nextStep?.action === 'retry' ? texts.retryOn(formatDate(pastDue.nextStep.on, locale)) : '';
  const figures = (): Markup => {
    if (pastDue)
      return html`${figure(texts.owedNow, pastDue.amount)}<p>${declineMessage(pastDue.decline, locale)} ${retry}</p>`;
    if (next && status !== 'paused') return figure(texts.nextPayment(formatDate(next.dueOn, locale)), next.amount);
    return figure(texts.leftToPay, balance);
  };
  return html`<section class="summary ${status}"><p class="badge">${texts.statuses[status]}</p>${figures()}</section>`;
}

function actions(visit: Visit): Markup | undefined {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const open = inDueOrder(plan.instalments.filter(isOpen));
  const next = open.find(({ status }) => status === 'declined') ?? open[0];
  if (next === undefined || isBeingCharged(plan)) return undefined;
  const status = statusOf(plan);
  const look = (isMain: boolean): string => (isMain ? 'button main' : 'button');
  const pay = html`<form method="post" action="${pathOf(visit, '/pay')}"><input type="hidden" name="instalmentId" value="${instalmentIdOf(plan.id, next.number)}"><button class="${look(status === 'past_due')}">${texts.payNow(moneyOf(visit, next.amount))}</button></form>`;
  const card = html`<form method="post" action="${pathOf(visit, '/card')}"><button class="${look(status === 'needs_card')}">${plan.card ? texts.changeCard : texts.addCard}</button></form>`;
  const payOff = html`<a class="button" href="${pathOf(visit, '/pay-off')}">${texts.payOff(moneyOf(visit, balanceOf(plan)))}</a>`;
  const canPay = status !== 'paused' && !next.held;
  return html`<div class="actions">${canPay && pay}${status !== 'paused' && card}${plan.card && (open.length > 1 || !canPay) && payOff}</div>
${plan.card && html`<p>${texts.chargedTo(yourCard(plan.card.card.last4, locale))}</p>`}`;
}

function table(visit: Visit): Markup {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const { instalments, paid, total } = planView(plan);
  const rows = instalments.map(
    ({ dueOn, status, amount }) =>
      status !== 'removed' &&
      html`<tr><td>${formatDate(dueOn, locale)}</td><td class="${status}">${texts.instalmentStatuses[status]}</td><td>${moneyOf(visit, amount)}</td></tr>`,
  );
  return html`<h2>${texts.payments}</h2>
<p>${texts.progress(moneyOf(visit, paid), moneyOf(visit, total))}</p>
<table><thead><tr>${texts.columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function planPage(visit: Visit, asked?: Note, status?: number): Promise<HttpReply> {
  const note = isBeingCharged(visit.plan) ? 'confirming' : asked;
  const texts = PAGE_TEXTS[visit.locale];
  const isGood = note === 'paid' || note === 'card_saved';
  const banner = note && html`<p role="status" class="note ${isGood ? 'good' : ''}">${texts.notes[note]}</p>`;
  return frame(visit, texts.title, html`${banner}${summary(visit)}${actions(visit)}${table(visit)}`, { status });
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
