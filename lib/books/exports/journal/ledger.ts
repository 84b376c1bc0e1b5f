// The journal as hledger reads it. Each part declares what it uses, so parts can be joined or read alone.
import type { Accounts } from '#lib/accounts/merchants/accounts.js';
import { minorDigits } from '#lib/base/core/money.js';
import type { Entry } from '../../journal/entry.js';
import { CHART, isSpreedlyClearing, labelOf } from './chart.js';

/** A colon starts a sub-account, a semicolon a comment, and any space but a single plain one may end the name. */
const asPart = (text: string): string =>
  text.replace(/[%:;\p{Cf}]|[^\S ]|(?<= ) /gu, (mark) => encodeURIComponent(mark));

export function decimal(amount: number, currency: string): string {
  const digits = minorDigits(currency);
  return (amount / 10 ** digits).toFixed(digits);
}

export function ledgerText(entries: Entry[], accounts: Accounts | undefined): string {
  const declarations = new Set<string>();
  const transactions = entries.map((entry) => {
    const { id, date, originalDate, type, objectId, itemId, currency, program, provider, lines } = entry;
    declarations.add(`commodity 1000.${'0'.repeat(minorDigits(currency))} ${currency}`);
    const postings = lines.map(({ account, amount }) => {
      const { kind } = CHART[account];
      const isByProgram = program !== undefined && (kind === 'revenues' || kind === 'expenses');
      const posted = { account, program, provider };
      const middle = isByProgram ? [asPart(program)] : isSpreedlyClearing(posted) ? ['spreedly'] : [];
      const name = [kind, ...middle, account].join(':');
      const label = labelOf(accounts, posted);
      declarations.add(`account ${name}  ; ${asPart(`${label.code} ${label.name}`)}`);
      return `    ${name}  ${decimal(amount, currency)} ${currency}\n`;
    });
    const late = originalDate === undefined ? '' : ` of ${originalDate}`;
    return `\n${date} * (${id}) ${type.replaceAll('_', ' ')} ${itemId ?? objectId}${late}\n${postings.join('')}`;
  });
  return entries.length === 0 ? '' : `${[...declarations].sort().join('\n')}\n${transactions.join('')}\n`;
}
