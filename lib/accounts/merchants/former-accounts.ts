// A plan or a payment stays on the gateway account that it was made on, so replacing an account must not lose it.
import type { Provider } from '#lib/base/core/fields.js';
import { PROVIDERS } from '#lib/base/core/providers.js';
import type { Merchant } from './merchant.js';
import type { MerchantState } from './record.js';

/** Past this the oldest is forgotten. */
export const FORMER_ACCOUNTS_MAX = 10;

export interface Account {
  provider: Provider;
  account: string;
}

type Settings = Pick<MerchantState, Provider>;
type Former = Pick<MerchantState, 'formerAccounts'> & Pick<Merchant['secrets'], 'former'>;

const keyOf = ({ provider, account }: Account): string => `${provider} ${account}`;

export const currentAccount = ({ sportspay, spreedly }: Settings, provider: Provider): string | undefined =>
  ({ sportspay: sportspay?.terminalId, spreedly: spreedly?.environmentKey })[provider];

/** The merchant with this account in the place of its current one. One that Dues does not have changes nothing. */
export function onAccount(merchant: Merchant, made: Account): Merchant {
  const former = merchant.secrets.former?.[keyOf(made)];
  return former ? { ...merchant, ...former.settings, secrets: { ...merchant.secrets, ...former.secrets } } : merchant;
}

/** The merchant on each account that it has or had with a provider, the current one first. */
export function onEachAccount(merchant: Merchant, provider: Provider): Merchant[] {
  const former = (merchant.formerAccounts ?? []).filter((one) => one.provider === provider).reverse();
  return [...(merchant[provider] ? [merchant] : []), ...former.map((one) => onAccount(merchant, one))];
}

export const accountsOf = (merchant: Merchant, provider: Provider): string[] =>
  onEachAccount(merchant, provider).flatMap((owner) => currentAccount(owner, provider) ?? []);

function keeping(list: MerchantState['formerAccounts'] = [], all: Former['former'] = {}): Former {
  const formerAccounts = list.slice(-FORMER_ACCOUNTS_MAX);
  const kept = new Set(formerAccounts.map(keyOf));
  const former = Object.fromEntries(Object.entries(all).filter(([key]) => kept.has(key)));
  return kept.size === 0 ? { formerAccounts: undefined, former: undefined } : { formerAccounts, former };
}

/** The former accounts once these settings have replaced the merchant's. An account that is back is no longer one. */
export function formerAfter(before: Merchant | undefined, next: Settings, now: number): Former {
  const list = (before?.formerAccounts ?? []).filter((one) => one.account !== currentAccount(next, one.provider));
  const all = { ...before?.secrets.former };
  for (const provider of PROVIDERS) {
    const account = before && currentAccount(before, provider);
    if (before === undefined || account === undefined || account === currentAccount(next, provider)) continue;
    list.push({ provider, account, replacedAt: now });
    all[keyOf({ provider, account })] = {
      settings: { [provider]: before[provider] },
      secrets: { [provider]: before.secrets[provider] },
    };
  }
  return keeping(list, all);
}

export function formerWithout({ formerAccounts, secrets }: Merchant, account: string): Former {
  return keeping(
    formerAccounts?.filter((one) => one.account !== account),
    secrets.former,
  );
}
