// The names and codes that the files give the accounts.
import type { Accounts, JournalAccount } from '#lib/accounts/merchants/accounts.js';

interface Label {
  name: string;
  code: string;
}

/** `kind` is the top of its name in a ledger file. */
export const CHART: Record<JournalAccount, Label & { french: string; kind: string }> = {
  clearing: { name: 'Card Clearing', french: 'Cartes à recevoir', code: '1050', kind: 'assets' },
  undeposited: { name: 'Undeposited Funds', french: 'Fonds non déposés', code: '1060', kind: 'assets' },
  bank: { name: 'Card Deposits', french: 'Dépôts de cartes', code: '1070', kind: 'assets' },
  unexplained: { name: 'Unexplained Deposits', french: 'Dépôts inexpliqués', code: '2900', kind: 'liabilities' },
  income: { name: 'Registration Income', french: 'Revenus d’inscription', code: '4000', kind: 'revenues' },
  refunds: { name: 'Refunds', french: 'Remboursements', code: '4900', kind: 'revenues' },
  platform_fees: { name: 'Platform Fees', french: 'Frais de plateforme', code: '5100', kind: 'expenses' },
  splits: {
    name: 'Paid to Other Organizations',
    french: 'Versé à d’autres organismes',
    code: '5200',
    kind: 'expenses',
  },
  disputes: { name: 'Chargebacks', french: 'Rétrofacturations', code: '5300', kind: 'expenses' },
};

/** No deposit that Dues can see empties this part of `clearing`, so the accountant must be able to tell it apart. */
const SPREEDLY_CLEARING = { name: 'Card Clearing (Spreedly)', french: 'Cartes à recevoir (Spreedly)', code: '1055' };

export interface Posted {
  account: JournalAccount;
  program?: string;
  provider?: string;
}

export const isSpreedlyClearing = ({ account, provider }: Posted): boolean =>
  account === 'clearing' && provider === 'spreedly';

export function labelOf(accounts: Accounts | undefined, posted: Posted, locale = 'en'): Label {
  const { account, program } = posted;
  const { programs = {}, spreedlyClearing } = accounts ?? {};
  const own =
    account === 'income' && program !== undefined && Object.hasOwn(programs, program) ? programs[program] : {};
  const { name, french, code } = isSpreedlyClearing(posted) ? SPREEDLY_CLEARING : CHART[account];
  const set = { ...accounts?.[account], ...(isSpreedlyClearing(posted) ? spreedlyClearing : own) };
  return { name: locale === 'fr' ? french : name, code, ...set };
}
