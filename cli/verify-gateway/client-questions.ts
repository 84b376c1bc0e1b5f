// Puts Dues's own client, with the dialect learnt so far, through every direct and schedule message that it sends.

import { addDays, dateIn } from '#lib/base/core/calendar.js';
import type { Dialect } from '#lib/base/core/dialect.js';
import type { Finding } from '#lib/gateways/gateway.js';
import { Books, type BooksPage } from '#lib/gateways/sportspay/books.js';
import { sportspayGateway } from '#lib/gateways/sportspay/direct.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { getBrowserKey } from '#lib/gateways/sportspay/quotes.js';
import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { changeSchedule, getSchedule, type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { amend, lineOf, type Made, rowsUnder, untilListed } from './client.js';
import { answered, Mismatch, type Question } from './question.js';
import { specimensOf } from './specimens.js';
import { AMOUNT, CUSTOMER, cancelSchedule, newReference, type Trial, today } from './trial.js';

/** The specimens are among the newest. */
const PAGES_READ = 5;

async function linesOf(trial: Trial, since: number): Promise<BooksPage['lines']> {
  const days = { from: dateIn(GATEWAY_TIME_ZONE, since), to: today(trial) };
  const books = new Books(lineOf(trial), days, () => Promise.resolve(days.from));
  const lines: BooksPage['lines'] = [];
  for (let skip: number | undefined = 0, pages = 0; skip !== undefined && pages < PAGES_READ; pages += 1) {
    const page = await books.page(skip);
    if (page.kind !== 'page' && page.kind !== 'unreadable') throw trial.gateway.unanswered('Query');
    if (page.kind === 'unreadable' || page.unreadable)
      throw new Mismatch(`The list of transactions ${page.kind === 'page' ? page.unreadable : page.cause}.`);
    lines.push(...page.lines);
    skip = page.next;
  }
  return lines;
}

const clientPayments: Question = {
  id: 'client-payments',
  text: 'Can Dues make each kind of payment, find it after a lost reply, and reconcile it?',
  async ask(trial) {
    const { sale, refund, hold, capture, release, undoing, declined, last } = await specimensOf(trial);
    const line = lineOf(trial);
    await getBrowserKey(line, { amount: 100 });
    const control = { line, sought: { ...last.operation, kind: undefined, since: last.operation.sentAt } };
    const lookUp = ({ operation }: Pick<Made, 'operation'>): Promise<Finding> =>
      sportspayGateway(line).lookUp(operation, () => Promise.resolve([[control]]));
    const unsent = { operation: { ...sale.operation, reference: newReference(), invoice: newReference() } };
    const wrong: string[] = [];
    for (const [name, made] of Object.entries({ sale, refund, hold, capture, 'released hold': release, void: undoing }))
      if ((await lookUp(made)).kind !== 'approved') wrong.push(`A ${name} whose reply was lost would not be found.`);
    if ((await lookUp(unsent)).kind !== 'missing') wrong.push('A sale that never arrived would stay unknown.');
    if (declined && (await lookUp(declined)).kind === 'approved') wrong.push('A decline would count as paid.');
    const advice = declined ? '' : ' With --declining-card, the field that holds the outcome can be learnt.';
    if (wrong.length > 0) throw new Mismatch(wrong.join(' ') + advice);

    const lines = await linesOf(trial, sale.operation.sentAt);
    const isListed = ({ operation: { kind, reference, invoice, amount, fees } }: Made): boolean =>
      lines.some(
        (one) =>
          one.kind === kind &&
          one.reference === reference &&
          one.invoice === invoice &&
          [amount, amount + (fees?.processing ?? 0)].includes(one.amount ?? 0),
      );
    if (![sale, refund, last].every(isListed) || (declined && isListed(declined)))
      throw new Mismatch("The day's list does not show the sales and the refund as they were made.");
    return answered(
      'works',
      `Each was made, found again and reconciled.${declined ? '' : ' No decline was tried: that needs --declining-card.'}`,
    );
  },
};

type Check = (schedule: Schedule) => boolean;

/** Sends one change, and reads the schedule back. */
async function change(
  trial: Trial,
  id: string,
  message: ScheduleMessage,
  dialect: Dialect,
  token?: string,
): Promise<{ schedule: Schedule; isList: boolean; isBrackets: boolean; token?: string }> {
  const line = lineOf(trial, dialect);
  const to = { scheduleId: id, server: 0, invoice: id, customer: CUSTOMER, description: 'A check by Dues', token };
  const receipt = await changeSchedule(line, message, to);
  const { PYMTS } = trial.gateway.lastRequest;
  if (receipt.kind === 'refused')
    throw new Mismatch(`A schedule's ${message.type} was answered ${trial.gateway.lastAnswer}.`);
  if (receipt.kind !== 'done') throw trial.gateway.unanswered(`A schedule's ${message.type}`);
  const reading = await getSchedule(line, id, { server: 0, only: true });
  if (reading.kind !== 'found') throw new Mismatch(`After its ${message.type}, Dues could not read the schedule.`);
  return {
    schedule: reading.schedule,
    isList: PYMTS !== undefined,
    isBrackets: typeof PYMTS === 'string',
    token: receipt.token,
  };
}

type Payment = Pick<Entry, 'reference' | 'date' | 'amount'>;

/** A form that is not read may be answered with success all the same, so each gets a schedule of its own. */
async function created(
  trial: Trial,
  ids: string[],
  paymentIn: (days: number) => Payment,
): Promise<[string, Payment, Dialect]> {
  for (const paymentList of ['array', 'brackets'] as const) {
    const [id, first] = [newReference(), paymentIn(30)];
    ids.push(id);
    const { schedule, isBrackets } = await change(trial, id, { type: 'create', payments: [first] }, { paymentList });
    if (schedule.entries.some(({ reference }) => reference === first.reference))
      return [id, first, { paymentList: isBrackets ? 'brackets' : 'array' }];
  }
  throw new Mismatch('A new schedule does not show the payment that it was given, under its reference.');
}

async function editSchedule(trial: Trial, ids: string[]): Promise<Dialect> {
  const paymentIn = (days: number): Payment => ({
    reference: newReference(),
    date: addDays(today(trial), days),
    amount: 100,
  });
  const [id, first, dialect] = await created(trial, ids, paymentIn);
  const step = async (message: ScheduleMessage, check: Check, token?: string): ReturnType<typeof change> => {
    const changed = await change(trial, id, message, dialect, token);
    if (!check(changed.schedule)) throw new Mismatch(`A schedule's ${message.type} was accepted, but does not show.`);
    return changed;
  };
  const has =
    ({ reference, date, amount }: Payment, result: Entry['result']): Check =>
    ({ entries }) =>
      entries.some(
        (one) =>
          one.reference === reference &&
          one.result === result &&
          one.amount === amount &&
          (result !== 'pending' || one.date === date),
      );

  const { TOKEN = '' } = await trial.gateway.tokenize(trial.card, AMOUNT);
  const saved = await sportspayGateway(lineOf(trial)).saveCard(TOKEN);
  const held = saved.kind === 'saved' ? saved.held.token : undefined;
  const { token = held } = await step({ type: 'attach' }, ({ card }) => card !== undefined, held ?? TOKEN);
  const [second, third] = [paymentIn(40), paymentIn(50)];
  const { isList } = await step({ type: 'add', payment: second, asList: false }, has(second, 'pending'));
  await step({ type: 'add', payment: third, asList: false }, has(third, 'pending'));
  const moved = { ...second, date: addDays(second.date, 1), amount: 116 };
  await step({ type: 'update', payment: moved }, has(moved, 'pending'));
  await step({ type: 'remove', reference: third.reference, copies: 1 }, (schedule) => !has(third, 'pending')(schedule));
  await step({ type: 'suspend' }, ({ status }) => status === 'suspended');
  await step({ type: 'restore' }, ({ status }) => status === 'ready');
  await step({ type: 'collect', reference: first.reference }, has(first, 'approved'));
  await step({ type: 'cancel' }, ({ status }) => status === 'canceled');

  // An instalment is reconciled by its reference, and refunded by the token that attaching gave.
  await untilListed(trial, first.reference);
  if (!(await rowsUnder(trial, first.reference)).some(({ kind, invoice }) => kind === 'sale' && invoice === id))
    throw new Mismatch("A paid instalment is not listed as a sale under its schedule's invoice.");
  const { sale } = await specimensOf(trial);
  await amend(trial, 'refund', {
    ...sale,
    operation: { ...sale.operation, reference: first.reference, invoice: id },
    token,
  });
  return { ...dialect, addPayment: isList ? 'list' : 'top_level' };
}

const clientSchedules: Question = {
  id: 'client-schedules',
  text: 'Can Dues create, edit, collect, refund and cancel a schedule?',
  async ask(trial) {
    const ids: string[] = [];
    try {
      const dialect = await editSchedule(trial, ids);
      return {
        ...answered('works', `Each change showed in the schedule. It takes PYMTS as ${dialect.paymentList}.`),
        dialect,
      };
    } finally {
      for (const id of ids) await cancelSchedule(trial, id);
    }
  },
};

export const clientQuestions = [clientPayments, clientSchedules];
