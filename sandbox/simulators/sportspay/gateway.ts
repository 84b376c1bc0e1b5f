import { Agenda } from '../agenda.js';
import { type Book, shelf } from '../books.js';
import type { Fault } from '../faults.js';
import type { SimulatorOptions } from '../simulator.js';
import type { Readings } from './readings.js';
import type {
  Deposit,
  Notification,
  Schedule,
  ServerIndex,
  Session,
  Stamp,
  Terminal,
  Token,
  Transaction,
} from './records.js';
import type { Fields } from './wire.js';

/** Who acts, where and when. */
export interface Context extends Stamp {
  gateway: Gateway;
  terminal: Terminal;
  fault?: Fault;
}

export interface Message extends Context {
  fields: Fields;
  server: ServerIndex;
}

/** What the settings' owner may change at any time. */
interface Settings {
  readings: Readings;
  origins: [string, string];
}

/** One terminal's records, by what they are looked up by. Rebuilt from the books at start. */
class Index {
  readonly transactions: Transaction[] = [];
  readonly byReference = new Map<string, Transaction[]>();
  readonly authOnly = new Map<string, Transaction>();
  readonly requestIds = new Map<string, Session>();
  readonly sessionsByReference = new Map<string, Session>();
  readonly schedules = new Map<string, Schedule>();
  readonly paymentReferences = new Set<string>();
  /** Counts changes to transactions. */
  version = 0;
}

/** The state that both servers share. */
export class Gateway {
  readonly terminals: Book<Terminal>;
  readonly tokens: Book<Token>;
  readonly apiKeys: Book<{ terminalId: string; expiresAt: number }>;
  readonly cardOutcomes: Book<string>;
  readonly transactions: Book<Transaction>;
  readonly deposits: Book<Deposit>;
  readonly sessions: Book<Session>;
  readonly notifications: Book<Notification>;
  readonly #schedules: Book<Schedule>;
  readonly #indexes = new Map<string, Index>();
  readonly reversals = new Agenda<Session>();
  readonly runs = new Agenda<Schedule>();
  readonly deliveries = new Agenda<Notification>();
  readonly received = new Map<string, number>();
  /** Recent changes to each schedule with its state before them, for a lagging server to show. */
  readonly scheduleChanges = new Map<Schedule, (Stamp & { before?: Schedule })[]>();

  constructor(
    readonly options: SimulatorOptions,
    readonly settings: Settings,
  ) {
    const open = shelf(options.directory, 'sportspay');
    this.terminals = open('terminals');
    this.tokens = open('tokens');
    this.apiKeys = open('api-keys');
    this.cardOutcomes = open('card-outcomes');
    this.transactions = open('transactions');
    this.deposits = open('deposits');
    this.sessions = open('sessions');
    this.notifications = open('notifications');
    this.#schedules = open('schedules');
    for (const transaction of this.transactions.values()) this.#indexTransaction(transaction);
    for (const session of this.sessions.values()) this.#indexSession(session);
    for (const schedule of this.#schedules.values()) this.#indexSchedule(schedule);
    for (const notification of this.notifications.values()) this.deliveries.set(notification, notification.dueAt);
  }

  get readings(): Readings {
    return this.settings.readings;
  }

  index(terminalId: string): Index {
    const index = this.#indexes.get(terminalId) ?? new Index();
    this.#indexes.set(terminalId, index);
    return index;
  }

  context(terminalId: string, at = this.options.now()): Context {
    const terminal = this.terminals.get(terminalId);
    if (terminal === undefined) throw new Error(`The SportsPay simulator has no terminal ${terminalId}.`);
    return { gateway: this, terminal, at };
  }

  /** Whether something written on one server has reached the reader's. */
  knows(reader: Stamp, written: Stamp): boolean {
    if (written.server === undefined || reader.server === undefined || written.server === reader.server) return true;
    return reader.at - written.at >= this.readings.serverLagSeconds * 1000;
  }

  randomHex(digits: number): string {
    return this.options.randomBytes(digits / 2).toString('hex');
  }

  saveTransaction(transaction: Transaction): void {
    const isNew = this.transactions.get(transaction.id) === undefined;
    this.transactions.set(transaction.id, transaction);
    if (isNew) this.#indexTransaction(transaction);
    this.index(transaction.terminalId).version += 1;
  }

  saveSession(session: Session): void {
    this.sessions.set(session.secureId, session);
    this.#indexSession(session);
  }

  saveSchedule(schedule: Schedule): void {
    this.#schedules.set(`${schedule.terminalId}/${schedule.scheduleId}`, schedule);
    this.#indexSchedule(schedule);
  }

  saveNotification(notification: Notification): void {
    this.notifications.set(notification.id, notification);
    this.deliveries.set(notification, notification.dueAt);
  }

  #indexTransaction(transaction: Transaction): void {
    const index = this.index(transaction.terminalId);
    index.transactions.push(transaction);
    const namesakes = index.byReference.get(transaction.reference) ?? [];
    namesakes.push(transaction);
    index.byReference.set(transaction.reference, namesakes);
    if (transaction.steps[0].type === 'A') index.authOnly.set(transaction.authorization, transaction);
  }

  #indexSession(session: Session): void {
    const index = this.index(session.terminalId);
    index.requestIds.set(session.requestId, session);
    if (session.charge !== undefined) index.sessionsByReference.set(session.charge.reference, session);
    this.reversals.set(session, session.state === 'approved' ? session.reverseAt : undefined);
  }

  #indexSchedule(schedule: Schedule): void {
    const index = this.index(schedule.terminalId);
    index.schedules.set(schedule.scheduleId, schedule);
    for (const payment of schedule.payments) index.paymentReferences.add(payment.reference);
    this.runs.set(schedule, schedule.runAt);
  }
}
