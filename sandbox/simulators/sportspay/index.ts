import type { Endpoint, SimulatorOptions, Timed } from '../simulator.js';
import { type CardTry } from '../simulator.js';
import { type CardOutcome, EXPIRY, fingerprint, isCardNumber, issueToken, makeCard } from './cards.js';
import { depositsOf } from './deposits.js';
import { Gateway } from './gateway.js';
import { deliver } from './notifications.js';
import { editInPortal, type PortalEdit } from './portal.js';
import { DEFAULT_READINGS, type Readings } from './readings.js';
import type {
  Card,
  Deposit,
  Schedule,
  ServerIndex,
  SportsPayLedgerEntry,
  TerminalSettings,
  Transaction,
} from './records.js';
import { endpointOf, sessionAt } from './routes.js';
import { runNightly } from './schedule-life.js';
import { giveUp, releaseOverdue, returnUrlOf, submitCard } from './session-life.js';
import { transact } from './transactions.js';

export type { CardOutcome } from './cards.js';
export { ALTERNATIVE_READINGS, DEFAULT_READINGS, type Readings } from './readings.js';

/** Always in the current status letters, whatever the readings put on the wire. */
interface ScheduleSnapshot extends Pick<Schedule, 'scheduleId' | 'status'> {
  invoice?: string;
  cardLast4?: string;
  payments: Pick<Schedule['payments'][number], 'reference' | 'date' | 'amount' | 'result'>[];
}

/** A card number or expiry that the payment form itself would not let through. */
export class InvalidCardError extends Error {}

function cardOf(typed: string, expiry?: string): Card {
  const number = typed.replace(/[\s-]/g, '');
  if (!isCardNumber(number)) throw new InvalidCardError('That is not a card number. Try 4111111111111111.');
  if (expiry !== undefined && !EXPIRY.test(expiry)) throw new InvalidCardError('Give the expiry as MMYY.');
  return makeCard(number, expiry);
}

function entryOf(transaction: Transaction): SportsPayLedgerEntry {
  const { kind, amount, reference, status, at, invoice, scheduleId, userFee, platformFee, platformCharge } =
    transaction;
  const extras = { invoice, scheduleId, userFee, platformFee, platformCharge, lists: transaction.lists };
  const present = Object.entries(extras).filter(([, value]) => value !== undefined);
  return { kind, amount, reference, status, at, ...Object.fromEntries(present) };
}

/** SportsPay's InterPay gateway: two servers over one set of books. See docs/developing/simulators.md. */
export class SportsPaySimulator implements Timed {
  readings: Readings;
  /** Where the two servers are reached. Hosted pages and `HOST` point there. */
  origins: [string, string] = ['http://127.0.0.1', 'http://127.0.0.1'];
  /** How many messages of each name were sent to the gateway, including those that a fault then lost. */
  readonly received: Map<string, number>;
  readonly #gateway: Gateway;

  constructor(options: SimulatorOptions & { readings?: Partial<Readings> }) {
    this.readings = { ...DEFAULT_READINGS, ...options.readings };
    this.#gateway = new Gateway(options, this);
    this.received = this.#gateway.received;
  }

  server(index: ServerIndex): Endpoint {
    return endpointOf(this.#gateway, index);
  }

  /** A known terminal takes the new URLs and options, and keeps its first password. */
  addTerminal(settings: TerminalSettings): void {
    const { terminals } = this.#gateway;
    const { password, settlements } = terminals.get(settings.terminalId) ?? { ...settings, settlements: [] };
    terminals.set(settings.terminalId, { ...settings, password, settlements });
  }

  /** Pays a hosted page. Where the page would offer another try after a decline, this payer gives up. */
  pay(url: string, card: string, { expiry }: { expiry?: string } = {}): { returnUrl: string } | undefined {
    const session = sessionAt(this.#gateway, url);
    if (session !== undefined) submitCard(this.#gateway, session, cardOf(card, expiry));
    return this.cancel(url);
  }

  /** Presses Cancel. A page that has already ended only sends the payer back again. */
  cancel(url: string): { returnUrl: string } | undefined {
    const session = sessionAt(this.#gateway, url);
    if (session === undefined) return undefined;
    giveUp(this.#gateway, session);
    return { returnUrl: returnUrlOf(this.#gateway, session) };
  }

  /** A one-time token, as the browser library would get. */
  tokenize(terminalId: string, card: string, { expiry }: { expiry?: string } = {}): string {
    return issueToken(this.#gateway.context(terminalId), cardOf(card, expiry), 'one_time').value;
  }

  setCardOutcome(number: string, outcome: CardOutcome): void {
    this.#gateway.cardOutcomes.set(fingerprint(number), outcome);
  }

  /** A refund made in the vendor's portal. It carries the sale's `INV` and a reference of its own. */
  portalRefund(terminalId: string, reference: string, amount: number): SportsPayLedgerEntry {
    const namesakes = this.#gateway.index(terminalId).byReference.get(reference);
    const sale = namesakes?.findLast(({ kind, status }) => kind === 'charge' && status === 'captured');
    const card = this.#gateway.tokens.get(sale?.token ?? '')?.card;
    if (card === undefined) throw new Error(`Terminal ${terminalId} has no captured sale ${reference} to refund.`);
    return this.#inPortal(terminalId, { type: 'R', amount, card, invoice: sale?.invoice });
  }

  /** A sale keyed into the vendor's portal. */
  portalCharge(terminalId: string, amount: number): SportsPayLedgerEntry {
    return this.#inPortal(terminalId, { type: 'S', amount, card: makeCard('5454545454545454', '1299') });
  }

  /** Throws a `PortalRefusal` for what the gateway would refuse. */
  portalEdit(terminalId: string, scheduleId: string, edit: PortalEdit): void {
    editInPortal(this.#gateway, terminalId, scheduleId, edit);
  }

  cardTries(terminalId: string): CardTry[] {
    const onPages = new Set(Array.from(this.#gateway.sessions.values(), ({ transactionId }) => transactionId));
    const charges = this.#gateway.index(terminalId).transactions.filter(({ kind }) => kind === 'charge');
    return charges.map((one) => ({
      ...entryOf(one),
      last4: one.last4,
      isFraud: one.response.includes('FRAUD'),
      by: onPages.has(one.id) ? 'page' : one.steps[0].server === undefined ? 'nightly_run' : 'request',
    }));
  }

  /** Oldest first: one line for each charge or refund that reached the issuer, with its current status. */
  ledger(terminalId: string): SportsPayLedgerEntry[] {
    releaseOverdue(this.#gateway);
    return this.#gateway.index(terminalId).transactions.map(entryOf);
  }

  deposits(terminalId: string): Deposit[] {
    return depositsOf(this.#gateway.context(terminalId));
  }

  schedule(terminalId: string, scheduleId: string): ScheduleSnapshot | undefined {
    releaseOverdue(this.#gateway);
    const schedule = this.#gateway.index(terminalId).schedules.get(scheduleId);
    return schedule && this.#snapshot(schedule);
  }

  schedules(terminalId: string): ScheduleSnapshot[] {
    releaseOverdue(this.#gateway);
    return Array.from(this.#gateway.index(terminalId).schedules.values(), (schedule) => this.#snapshot(schedule));
  }

  nextDueAt(): number | undefined {
    const { reversals, runs, deliveries } = this.#gateway;
    const next = Math.min(reversals.nextAt ?? Infinity, runs.nextAt ?? Infinity, deliveries.nextAt ?? Infinity);
    return next === Infinity ? undefined : next;
  }

  async runDue(): Promise<void> {
    const gateway = this.#gateway;
    const now = gateway.options.now();
    releaseOverdue(gateway, now);
    for (const { item, at } of gateway.runs.takeDue(now)) runNightly(gateway.context(item.terminalId, at), item);
    for (const { item } of gateway.deliveries.takeDue(now)) await deliver(gateway, item);
  }

  #inPortal(
    terminalId: string,
    order: { type: string; amount: number; card: Card; invoice?: string },
  ): SportsPayLedgerEntry {
    const { type, amount, card, invoice } = order;
    const context = this.#gateway.context(terminalId);
    const reference = `HQ-${this.#gateway.randomHex(12).toUpperCase()}`;
    const token = issueToken(context, card, 'permanent');
    return entryOf(transact(context, { type, amount, reference, token, approvedAs: 'captured', details: { invoice } }));
  }

  #snapshot({ scheduleId, status, tags, token, payments }: Schedule): ScheduleSnapshot {
    return {
      scheduleId,
      status,
      invoice: tags.invoice,
      cardLast4: this.#gateway.tokens.get(token ?? '')?.card.last4,
      payments: payments.map(({ reference, date, amount, result }) => ({ reference, date, amount, result })),
    };
  }
}
