// The deposit list. It gives each deposit's date and total, and nothing that is documented says what is in one.
import type { CalendarDate } from '#lib/base/core/calendar.js';
import type { SportsPay } from './connection.js';
import { fromDollars, fromGatewayDate } from './formats.js';
import { type Fields, listOf, textOf } from './wire.js';

export interface ListedDeposit {
  /** Opaque: the vendor's examples show both `0005` and `DEP12345`. */
  number: string;
  date: CalendarDate;
  amount: number;
}

export type DepositList =
  | { kind: 'listed'; deposits: ListedDeposit[] }
  | { kind: 'unreachable' }
  /** It was refused, or has an entry that makes no sense. */
  | { kind: 'unreadable'; code: string };

function depositOf(fields: Fields): ListedDeposit | undefined {
  const number = textOf(fields, 'DEPNUM');
  const date = fromGatewayDate(
    textOf(fields, 'DATE')
      ?.replace(/[ T].*/, '')
      .replaceAll('/', '-'),
  );
  const amount = fromDollars(textOf(fields, 'AMOUNT')?.replace(/[$,]/g, ''));
  const isWhole = number !== undefined && /^[\w./-]{1,40}$/.test(number) && date !== undefined && amount !== undefined;
  return isWhole ? { number, date, amount } : undefined;
}

/** Oldest first. A gateway that takes no notice of `after` lists earlier ones too. */
export async function listDeposits(line: SportsPay, after?: string): Promise<DepositList> {
  const answer = await line.ask('DepositList', {
    TYPE: 'Q',
    SUBTYPE: 'DL',
    ...(after !== undefined && { LASTDEP: after }),
  });
  if (answer.kind !== 'reply' || answer.class === 'auth') return { kind: 'unreachable' };
  const { code, fields } = answer;
  if (code === '8340') return { kind: 'listed', deposits: [] };
  const isEmpty = fields.NEWDEP === undefined || fields.NEWDEP === '' || fields.NEWDEP === '[]';
  const listed = code === '0000' ? (isEmpty ? [] : listOf(fields.NEWDEP))?.map(depositOf) : undefined;
  if (!listed?.every((deposit) => deposit !== undefined)) return { kind: 'unreadable', code };
  return { kind: 'listed', deposits: listed.sort((a, b) => Date.parse(a.date) - Date.parse(b.date)) };
}
