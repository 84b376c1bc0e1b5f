// The pages that are made to be printed.
import { html } from 'hono/html';
import { dateIn } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { notFound } from '#lib/base/core/problem.js';
import type { Markup } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { formatDate, whoseOf } from '#lib/plans/follow-ups/words.js';
import { clubPage } from '../pages/club-page.js';
import { PAGE_TEXTS } from '../pages/texts.js';
import { customerOf } from './family.js';
import type { FamilyVisit } from './family-page.js';
import { type Receipt, receiptsOf, type StatementLine, statementOf } from './receipts.js';
import { FAMILY_TEXTS } from './texts.js';

type Fact = [label: string, value: string | false | undefined];

const factTable = (facts: Fact[]): Markup =>
  html`<table><tbody>${facts.map(([label, value]) => value && html`<tr><th scope="row">${label}</th><td class="words">${value}</td></tr>`)}</tbody></table>`;

function paper(visit: FamilyVisit, title: string, facts: Fact[], rest?: Markup): Promise<HttpReply> {
  const { home, locale, family } = visit;
  const [texts, customer] = [FAMILY_TEXTS[locale], customerOf(family)];
  const content = html`${factTable([[texts.facts.payer, customer?.name || customer?.email], ...facts])}${rest}
<div class="actions"><p class="hint">${texts.print}</p><a class="button" href="${home}?lang=${locale}">${PAGE_TEXTS[locale].back}</a></div>`;
  return clubPage(visit, title, content);
}

export function receiptPage(visit: FamilyVisit, number: string): Promise<HttpReply> {
  const { family, merchant, locale } = visit;
  const receipt = receiptsOf(family, merchant.timeZone).find((one) => one.number === number);
  if (receipt === undefined) throw notFound('receipt');
  const { facts, methods, ...texts } = FAMILY_TEXTS[locale];
  const { amount, fees = 0, disputed = 0, last4, reversedOn } = receipt;
  const money = (sum: number): string => formatMoney(sum, receipt.currency, locale);
  const title = reversedOn ? texts.reversedReceipt : amount < 0 ? texts.refundReceipt : texts.receipt;
  const note = reversedOn ? html`<p class="note">${texts.reversedNote(formatDate(reversedOn, locale))}</p>` : undefined;
  const listed: Fact[] = [
    [facts.player, receipt.participant?.name],
    [facts.program, receipt.program],
    [facts.description, receipt.description],
    [facts.date, formatDate(receipt.date, locale)],
    [facts.method, `${methods[receipt.method]}${last4 ? ` •••• ${last4}` : ''}`],
    [facts.amount, money(Math.abs(amount))],
    [facts.fees, fees > 0 && money(fees)],
    [facts.total, fees > 0 && money(amount + fees)],
    [facts.disputed, disputed > 0 && money(disputed)],
  ];
  return paper(visit, title(number), listed, note);
}

function statementPart({ locale }: FamilyVisit, line: StatementLine): Markup {
  const texts = FAMILY_TEXTS[locale];
  const money = (amount: number): string => formatMoney(amount, line.currency, locale);
  const row = ({ date, number, amount, disputed = 0, reversedOn }: Receipt): Markup =>
    html`<tr><td>${formatDate(date, locale)}<br><small>${(amount < 0 ? texts.refundReceipt : texts.receipt)(number)}</small></td><td>${money(amount)}</td></tr>${disputed > 0 && html`<tr><td>${texts.facts.disputed}</td><td>${money(-disputed)}</td></tr>`}${reversedOn && html`<tr><td>${formatDate(reversedOn, locale)}<br><small>${texts.reversedReceipt(number)}</small></td><td>${money(-amount)}</td></tr>`}`;
  return html`<h2>${whoseOf({ ...line, program: line.program ?? line.description }) || texts.methods.other}</h2>
<table><tbody>${line.receipts.map(row)}</tbody><tfoot><tr><th scope="row">${texts.facts.total}</th><td>${money(line.amount)}</td></tr></tfoot></table>`;
}

export function statementPage(visit: FamilyVisit, year: string, now: number): Promise<HttpReply> {
  const { family, merchant, locale } = visit;
  const lines = statementOf(receiptsOf(family, merchant.timeZone), year);
  if (lines.length === 0) throw notFound('statement');
  const texts = FAMILY_TEXTS[locale];
  const totals = [...groupBy(lines, ({ currency }) => currency)].map(
    ([currency, own]): Fact => [texts.facts.total, formatMoney(sumAmounts(own), currency, locale)],
  );
  return paper(
    visit,
    texts.statement(year),
    [[texts.facts.issued, formatDate(dateIn(merchant.timeZone, now), locale)], ...totals],
    html`${lines.map((line) => statementPart(visit, line))}<p class="hint">${texts.statementNote}</p>`,
  );
}
