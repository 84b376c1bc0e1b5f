import { html } from 'hono/html';
import { groupBy } from '#lib/base/core/chunks.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import type { Markup } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { cardStopOf } from '#lib/plans/charging-rule.js';
import { planToken } from '#lib/plans/follow-ups/link.js';
import { formatDate, whoseOf, yourCard } from '#lib/plans/follow-ups/words.js';
import { balanceOf, owedNowOf, type Plan } from '#lib/plans/state.js';
import { clubPage, type Setting } from '../pages/club-page.js';
import { badgeOf, nameOfPlan, pathOf } from '../pages/plan-page.js';
import { PAGE_TEXTS } from '../pages/texts.js';
import { balancesOf, type Family } from './family.js';
import { type Receipt, receiptsOf } from './receipts.js';
import { FAMILY_TEXTS } from './texts.js';

/** One request of someone who holds a family's link. */
export interface FamilyVisit extends Setting {
  family: Family;
  expiresAt: number;
}

function planPath({ merchant, locale, expiresAt }: FamilyVisit, plan: Plan, action = '', shares = false): string {
  return pathOf({ token: planToken(merchant, plan, expiresAt, true), locale, shares }, action);
}

function planRow(visit: FamilyVisit, plan: Plan): Markup {
  const { locale } = visit;
  const texts = PAGE_TEXTS[locale];
  const money = (amount: number): string => formatMoney(amount, plan.currency, locale);
  const owedNow = plan.stage === 'running' ? sumAmounts(owedNowOf(plan)) : 0;
  const isCharged = plan.endedAt === undefined && plan.autopay !== false && !cardStopOf(plan);
  const facts = [
    whoseOf(plan) && plan.description,
    plan.endedAt === undefined && texts.stillToPay(money(balanceOf(plan))),
    isCharged && texts.chargedTo(yourCard(plan.card?.card.last4, locale)),
  ];
  const { label, look } = badgeOf(plan, locale);
  return html`<li class="summary ${look}"><a href="${planPath(visit, plan)}">${nameOfPlan(plan, locale)}</a>
<p class="badge">${label}${owedNow > 0 && ` · ${money(owedNow)}`}</p>${facts.map((fact) => fact && html`<p>${fact}</p>`)}</li>`;
}

/** One button for each gateway account, which is nearly always one. */
function cardForms(visit: FamilyVisit): Markup[] {
  const { family, locale } = visit;
  const texts = FAMILY_TEXTS[locale];
  const live = family.plans.filter(({ endedAt, autopay }) => endedAt === undefined && autopay !== false);
  return [...groupBy(live, ({ provider, account }) => `${provider} ${account}`).values()].flatMap((plans) => {
    const lead = plans.find(({ stage }) => stage === 'running');
    const isBehind = plans.some((plan) => plan.stage === 'running' && owedNowOf(plan).length > 0);
    const names = plans.map((plan) => nameOfPlan(plan, locale)).join(' / ');
    return lead
      ? html`<form method="post" action="${planPath(visit, lead, '/card', true)}"><button class="button${isBehind ? ' main' : ''}">${texts.oneCard(plans.length)}</button><p class="hint">${texts.oneCardHint(names)} ${isBehind && texts.overdueNext}</p></form>`
      : [];
  });
}

function receiptTable({ home, locale }: FamilyVisit, receipts: Receipt[]): Markup {
  const texts = FAMILY_TEXTS[locale];
  const rows = receipts.map((receipt) => {
    const { number, date, amount, currency, reversedOn } = receipt;
    const sum = formatMoney(amount, currency, locale);
    const what = [
      amount < 0 && texts.refund,
      reversedOn && texts.reversed,
      whoseOf({ ...receipt, program: receipt.program ?? receipt.description }),
    ];
    return html`<tr><td><a href="${home}/receipts/${number}?lang=${locale}">${formatDate(date, locale)}</a></td><td class="words">${what.filter(Boolean).join(' · ')}</td><td>${reversedOn ? html`<s>${sum}</s>` : sum}</td></tr>`;
  });
  const years = [...new Set(receipts.map(({ year }) => year))];
  return html`<h2>${texts.receipts}</h2>
<p class="links">${years.map((year) => html`<a href="${home}/statements/${year}?lang=${locale}">${texts.statement(year)}</a>`)}</p>
<table><thead><tr>${texts.columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function familyPage(visit: FamilyVisit): Promise<HttpReply> {
  const { family, locale, merchant } = visit;
  const [texts, { owedNow: now, leftToPay, stillToPay }] = [FAMILY_TEXTS[locale], PAGE_TEXTS[locale]];
  const receipts = receiptsOf(family, merchant.timeZone);
  // A plan that has a new card is catching up by itself.
  const isAlarming = family.plans.some(
    (plan) => plan.stage === 'running' && owedNowOf(plan).length > 0 && badgeOf(plan, locale).look === 'past_due',
  );
  const balances = balancesOf(family).map(({ currency, balance, owedNow }) => {
    const money = (amount: number): string => formatMoney(amount, currency, locale);
    return owedNow > 0
      ? html`<section class="summary${isAlarming ? ' past_due' : ''}"><p>${now}</p><p class="amount">${money(owedNow)}</p><p>${stillToPay(money(balance))}</p></section>`
      : html`<section class="summary"><p>${leftToPay}</p><p class="amount">${money(balance)}</p></section>`;
  });
  const plans = family.plans.toSorted((a, b) => Number(a.endedAt !== undefined) - Number(b.endedAt !== undefined));
  const content = html`${plans.length + receipts.length === 0 && html`<p>${texts.empty}</p>`}${balances}
<div class="actions">${cardForms(visit)}</div>
${plans.length > 0 && html`<h2>${texts.plans}</h2><ul class="plans">${plans.map((plan) => planRow(visit, plan))}</ul>`}
${receipts.length > 0 && receiptTable(visit, receipts)}`;
  return clubPage(visit, texts.title, content);
}
