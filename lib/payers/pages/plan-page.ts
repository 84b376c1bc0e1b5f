// The payer's page: plain forms and no script, so it works in any mail program's browser.

import { html } from 'hono/html';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Locale } from '#lib/base/core/fields.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { type Markup } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { cardStopOf, firstChargeOn } from '#lib/plans/charging-rule.js';
import { formatDate, whoseOf, yourCard } from '#lib/plans/follow-ups/words.js';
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
import { FAMILY_TEXTS } from '../families/texts.js';
import { clubPage, type FrameOptions } from './club-page.js';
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
  /** The way back, for one who came from the family's page. */
  familyUrl?: string;
  /** A card that is given now is for the payer's other plans too. */
  shares?: boolean;
}

export const pathOf = ({ token, locale, shares }: Pick<Visit, 'token' | 'locale' | 'shares'>, action = ''): string =>
  `/plan/${token}${action}?lang=${locale}${shares && action !== '' ? '&share' : ''}`;

export const nameOfPlan = (plan: Plan, locale: Locale): string =>
  whoseOf(plan) || plan.description || FAMILY_TEXTS[locale].plan;

/** A decline says nothing of a card that has been given since. */
const isDeclined = (plan: Plan): boolean =>
  plan.instalments.some(({ arrears }) => arrears && !(arrears.newCard && !cardStopOf(plan)));

export function badgeOf(plan: Plan, locale: Locale): { label: string; look: string } {
  const texts = PAGE_TEXTS[locale];
  const status = statusOf(plan);
  const isBehind = plan.stage === 'running' && owedNowOf(plan).length > 0;
  const isRunning = status === 'active' || status === 'past_due';
  if (isRunning && plan.autopay === false)
    return isBehind ? { label: texts.overdue, look: 'past_due' } : { label: texts.toPay, look: 'to_pay' };
  if (isRunning && isBehind && !isDeclined(plan)) return { label: texts.catchingUp, look: 'catching_up' };
  // A try before the due date leaves no one behind, though it stands as declined for a moment.
  const shown = status === 'past_due' && !isBehind ? (cardStopOf(plan) ? 'needs_card' : 'active') : status;
  return { label: texts.statuses[shown], look: isBehind ? 'past_due' : shown };
}

const moneyOf = ({ plan, locale }: Visit, amount: number): string => formatMoney(amount, plan.currency, locale);

const isBeingCharged = ({ instalments, change }: Plan): boolean =>
  instalments.some(({ status }) => status === 'processing') || change?.steps[0]?.do === 'collect';

export function frame(visit: Visit, title: string, content: Markup, options: FrameOptions = {}): Promise<HttpReply> {
  const { plan, token } = visit;
  const about = [whoseOf(plan), plan.description].map((line) => line && html`<p>${line}</p>`);
  return clubPage({ ...visit, home: `/plan/${token}` }, title, html`${about}${content}`, options);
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
  const why = [
    pastDue && isDeclined(plan) && declineMessage(pastDue.decline, locale),
    retry,
    status === 'active' && plan.autopay !== false && !isBeingCharged(plan) && texts.willCatchUp,
  ];
  const figures = (): Markup => {
    if (owedNow > 0) return html`${figure(texts.owedNow, owedNow)}<p>${why.filter(Boolean).join(' ')}</p>`;
    if (next && status !== 'paused')
      return figure(texts.nextPayment(formatDate(firstChargeOn(next), locale)), next.amount);
    return figure(texts.leftToPay, balance);
  };
  const { label, look } = badgeOf(plan, locale);
  return html`<section class="summary ${look}"><p class="badge">${label}</p>${figures()}</section>`;
}

/** Ticked from the start, and naming the plans, since a card that failed on one is about to fail on the others. */
function shareBox({ locale }: Visit, others: Plan[]): Markup | undefined {
  if (others.length === 0) return undefined;
  const texts = FAMILY_TEXTS[locale];
  const isBehind = others.some((plan) => owedNowOf(plan).length > 0);
  return html`<label class="hint share"><input type="checkbox" name="share" checked><span>${texts.alsoFor(others.length)} (${others.map((plan) => nameOfPlan(plan, locale)).join(' / ')}). ${isBehind && texts.overdueNext}</span></label>`;
}

/** Says, beside the button, all that pressing it leads to. */
function payForm(visit: Visit, [first, ...rest]: Instalment[], look: string, others: Plan[]): Markup | undefined {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  if (first === undefined) return undefined;
  const amount = sumAmounts([first, ...rest]);
  const inParts = rest.length > 0 && plan.provider === 'sportspay';
  const hints = [
    inParts && texts.paidInParts(moneyOf(visit, first.amount), moneyOf(visit, sumAmounts(rest))),
    plan.autopay === false ? texts.cardNotKept : amount < balanceOf(plan) && texts.cardKept,
  ];
  return html`<form method="post" action="${pathOf(visit, '/pay')}"><input type="hidden" name="instalmentId" value="${instalmentIdOf(plan.id, first.number)}"><input type="hidden" name="amount" value="${amount}"><button class="${look}">${texts.payNow(moneyOf(visit, amount))}</button><p class="hint">${hints.filter(Boolean).join(' ')}</p>${shareBox(visit, others)}</form>`;
}

function actions(visit: Visit, others: Plan[]): Markup | undefined {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const payable = payableOf(plan);
  if (payable[0] === undefined || isBeingCharged(plan)) return undefined;
  const status = statusOf(plan);
  const owedNow = sumAmounts(owedNowOf(plan));
  const hasCard = cardStopOf(plan) === undefined;
  const cardName = yourCard(plan.card?.card.last4, locale);
  const look = (isMain: boolean): string => (isMain ? 'button main' : 'button');
  // A page moves a plan whose card is gone to a new schedule, which takes what was held.
  const canPay = status !== 'paused' && (!payable[0].held || (plan.autopay === false && plan.card !== undefined));
  if (plan.autopay === false)
    return html`<div class="actions">${canPay && payForm(visit, payable, look(true), [])}</div>`;
  const card = html`<form method="post" action="${pathOf(visit, '/card')}"><button class="${look(!hasCard && owedNow === 0)}">${hasCard ? texts.changeCard : texts.addCard}</button>${owedNow > 0 && html`<p class="hint">${texts.afterNewCard(moneyOf(visit, owedNow))}</p>`}${shareBox(visit, others)}</form>`;
  const payOff = html`<a class="button" href="${pathOf(visit, '/pay-off')}">${texts.payOff(moneyOf(visit, balanceOf(plan)))}</a>`;
  const canPayOff = hasCard && (plan.instalments.filter(isOpen).length > 1 || !canPay);
  return html`<div class="actions">${canPay && payForm(visit, payable, look(owedNow > 0), owedNow > 0 ? others : [])}${status !== 'paused' && card}${canPayOff && payOff}</div>
${plan.card && html`<p>${hasCard ? texts.chargedTo(cardName) : texts.cardLost(cardName)}</p>`}`;
}

function table(visit: Visit): Markup {
  const { plan, locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const { instalments, paid, total, refunded, offlineRefunds } = planView(plan);
  const inAll = refunded + sumAmounts(offlineRefunds);
  const isLate = ({ status, overdue }: (typeof instalments)[number]): boolean =>
    status === 'scheduled' ? overdue : status === 'declined' && !isDeclined(plan);
  const rows = instalments.map((one) => {
    const { dueOn, status, amount, heldUntil } = one;
    return (
      status !== 'removed' &&
      html`<tr><td>${formatDate(dueOn, locale)}</td><td class="${isLate(one) ? 'late' : status}">${isLate(one) ? texts.overdue : texts.instalmentStatuses[status]}${heldUntil && plan.autopay !== false && html`<br><small>${texts.notBefore(formatDate(heldUntil, locale))}</small>`}</td><td>${moneyOf(visit, amount)}</td></tr>`
    );
  });
  return html`<h2>${texts.payments}</h2>
<p>${texts.progress(moneyOf(visit, paid), moneyOf(visit, total))}${inAll > 0 && ` · ${texts.refunded(moneyOf(visit, inAll))}`}</p>
<table><thead><tr>${texts.columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

/** One card change can be for several plans, and its payer comes back to the page of only one. */
function alsoServes({ plan, locale }: Visit, others: Plan[]): string {
  const last4 = plan.card?.card.last4 ?? undefined;
  const served = others.filter(
    ({ id, card }) => plan.sharing?.planIds.includes(id) || (last4 !== undefined && card?.card.last4 === last4),
  );
  const names = served.map((one) => nameOfPlan(one, locale)).join(' / ');
  return names && ` ${FAMILY_TEXTS[locale].alsoServes(names)}`;
}

/** `others` are the plans that a new card is offered to. */
export async function planPage(visit: Visit, others: Plan[], asked?: Note, status?: number): Promise<HttpReply> {
  const note = isBeingCharged(visit.plan) ? 'confirming' : asked;
  const texts = PAGE_TEXTS[visit.locale];
  const isGood = note === 'paid' || note === 'card_saved';
  const banner =
    note &&
    html`<p role="status" class="note ${isGood ? 'good' : ''}">${texts.notes[note]}${note === 'card_saved' && alsoServes(visit, others)}</p>`;
  // The way back to 3-D Secure, for a payer who has left its page.
  const resume =
    visit.plan.charges?.charging?.byPayer &&
    visit.merchant.spreedly?.scaProviderKey &&
    html`<div class="actions"><a class="button main" href="${pathOf(visit)}&note=confirming">${texts.toBank}</a></div>`;
  const home =
    visit.familyUrl &&
    html`<p class="links"><a href="${visit.familyUrl}?lang=${visit.locale}">${FAMILY_TEXTS[visit.locale].allPlans}</a></p>`;
  const reply = await frame(
    visit,
    visit.plan.autopay === false ? texts.requestTitle : texts.title,
    html`${banner}${resume}${summary(visit)}${actions(visit, others)}${table(visit)}${home}`,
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
