// A week's captured money reaches the bank on the Tuesday after. Deposits are made when someone first could see them.
import { addDays, easternDay } from './calendar.js';
import { optional } from './fields.js';
import type { Context, Message } from './gateway.js';
import type { Deposit, Transaction } from './records.js';
import { dollars, type Reply, refuse, success } from './wire.js';

const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);

/** The day of its sale, or of the completion of its hold. */
const dayOf = ({ steps }: Transaction): string =>
  easternDay((steps.findLast(({ type }) => type === 'C') ?? steps[0]).at);

const sundayFrom = (day: string): string => addDays(day, (7 - new Date(day).getUTCDay()) % 7);

/** An amount with no decimal point is in cents. */
const centsOf = (text = ''): number => (text.includes('.') ? Math.round(Number(text) * 100) : Number(text));

/** `PLATCHRG` comes out of the deposit. Fees on top of the amount never reach it. */
function shareOf({ gateway }: Context, { kind, amount, platformCharge = 0, lists }: Transaction): number {
  const splits =
    gateway.readings.depositSplits === 'netted' ? sum((lists?.SPLIT ?? []).map(({ AMT }) => centsOf(AMT))) : 0;
  return (kind === 'refund' ? -1 : 1) * (amount - platformCharge - splits);
}

function payOut(context: Context, made: Deposit[], date: string, transactions: Transaction[]): void {
  const { gateway, terminal } = context;
  const { depositRefunds, negativeDeposit, depositNumbers } = gateway.readings;
  const ofKind = (wanted: Transaction['kind']): Transaction[] => transactions.filter(({ kind }) => kind === wanted);
  const groups = depositRefunds === 'netted' ? [transactions] : [ofKind('charge'), ofKind('refund')];
  for (const [index, group] of groups.entries()) {
    const amount = sum(group.map((transaction) => shareOf(context, transaction)));
    const isOfRefunds = index === 1;
    if (group.length === 0 || (!isOfRefunds && amount < 0 && negativeDeposit === 'carried')) continue;
    const isListed = isOfRefunds ? depositRefunds === 'listed_apart' : amount >= 0 || negativeDeposit === 'listed';
    const serial = made.length + 1;
    const number = depositNumbers === 'digits' ? String(serial).padStart(4, '0') : `DEP${12_344 + serial}`;
    const deposit = { number, date, amount, isListed, transactionIds: group.map(({ id }) => id) };
    made.push(deposit);
    gateway.deposits.set(`${terminal.terminalId}/${serial}`, deposit);
  }
}

/** All that have left by now, oldest first. */
export function depositsOf(context: Context): Deposit[] {
  const { gateway, terminal, at } = context;
  const { depositWeek, depositDelayDays } = gateway.readings;
  const made: Deposit[] = [];
  for (let next; (next = gateway.deposits.get(`${terminal.terminalId}/${made.length + 1}`)); ) made.push(next);
  const weekOf = (transaction: Transaction): string =>
    sundayFrom(addDays(dayOf(transaction), depositWeek === 'batch_date' ? 1 : 0));
  const waiting = (): Transaction[] => {
    const paid = new Set(made.flatMap(({ transactionIds }) => transactionIds));
    return gateway
      .index(terminal.terminalId)
      .transactions.filter(({ id, status }) => status === 'captured' && !paid.has(id));
  };
  for (const week of [...new Set(waiting().map(weekOf))].sort()) {
    const date = addDays(week, 2 + depositDelayDays);
    if (date > easternDay(at)) break;
    // A week that has been paid is not paid again. What it lacked goes with the next.
    if (week >= (made.at(-1)?.date ?? week))
      payOut(
        context,
        made,
        date,
        waiting().filter((one) => weekOf(one) <= week),
      );
  }
  return made;
}

export function depositList(message: Message): Reply {
  const { gateway, terminal, fields } = message;
  const after = optional(fields, gateway.readings.lastDepositField, /^[A-Za-z0-9]{1,20}$/, ['8300', 'INVALID LASTDEP']);
  const listed = depositsOf(message).filter(({ isListed }) => isListed);
  const index = listed.findIndex(({ number }) => number === after);
  if (after !== undefined && index === -1) refuse('8300', 'INVALID LASTDEP');
  const NEWDEP = listed.slice(index + 1).map(({ number, date, amount, transactionIds }) => ({
    DEPNUM: number,
    DATE: gateway.readings.replyDate === 'dashed' ? date : date.replaceAll('-', ''),
    AMOUNT: `${amount < 0 ? '-' : ''}${dollars(Math.abs(amount))}`,
    NUMITEMS: String(transactionIds.length),
  }));
  return success('Deposit List', { MERCHID: terminal.terminalId, PREVDEP: after ?? '', NEWDEP });
}
