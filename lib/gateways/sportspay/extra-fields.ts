import type { Fees, Reporting } from '../extras.js';
import { fitText, toDollars } from './formats.js';
import type { Fields } from './wire.js';

/** A fee of zero is left out: a terminal without CustomerPay may refuse the field itself. */
export function feeFields({ processing, platform }: Fees = {}): Fields {
  return {
    USERFEE: processing ? toDollars(processing) : undefined,
    ...(platform && { [platform.paidBy === 'payer' ? 'PLATFEE' : 'PLATCHRG']: toDollars(platform.amount) }),
  };
}

export function reportingFields({ programs, players, accounts, splits }: Reporting = {}, reference: string): Fields {
  const lines = (entries: Reporting['programs']): Fields[] | undefined =>
    entries?.map(({ description, amount }) => ({ DESC: fitText(description, 60) ?? 'Item', AMT: toDollars(amount) }));
  return {
    PROGRAM: lines(programs),
    PLAYER: lines(players),
    ACCOUNT: lines(accounts),
    SPLIT: splits?.map(({ group, terminalId, amount, message }, i) => ({
      TRANGP: group,
      RECV: terminalId,
      AMT: toDollars(amount),
      REF: `${reference}-S${i + 1}`,
      MSG: fitText(message, 30, /[^A-Za-z0-9 ]/g) ?? 'Split',
    })),
  };
}
