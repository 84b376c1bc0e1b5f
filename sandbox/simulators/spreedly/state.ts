import { Agenda } from '../agenda.js';
import { type Book, shelf } from '../books.js';
import type { SimulatorOptions } from '../simulator.js';
import type { Readings } from './readings.js';
import type * as records from './records.js';

const TOKEN_ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const TOKEN_LENGTH = 26;

type Listed = records.Transaction | records.Export;

/** The simulator's books, with the look-ups over them. */
export class State {
  readonly environments: Book<records.Environment>;
  readonly gateways: Book<records.Gateway>;
  readonly certificates: Book<records.Certificate>;
  readonly methods: Book<records.Method>;
  readonly receivers: Book<records.Receiver>;
  readonly events: Book<records.CardEvent>;
  readonly inquiries: Book<records.Inquiry>;
  readonly authentications: Book<records.Authentication>;
  readonly nonces: Book<true>;
  readonly cardOutcomes: Book<records.Outcome>;
  readonly transactions: Book<Listed>;
  readonly openJobs = new Agenda<records.Job>();
  /** When each environment's list was read within the last minute. */
  readonly listReads = new Map<string, number[]>();
  readonly #jobs: Book<records.Job>;
  readonly #tokensByOwner = new Map<string, string[]>();

  constructor(
    readonly options: SimulatorOptions,
    readonly settings: { readonly readings: Readings; readonly origin: string },
  ) {
    const open = shelf(options.directory, 'spreedly');
    this.environments = open('environments');
    this.gateways = open('gateways');
    this.certificates = open('certificates');
    this.methods = open('methods');
    this.receivers = open('receivers');
    this.events = open('events');
    this.inquiries = open('inquiries');
    this.authentications = open('authentications');
    this.nonces = open('nonces');
    this.cardOutcomes = open('card-outcomes');
    this.transactions = open('transactions');
    this.#jobs = open('jobs');
    for (const transaction of this.transactions.values()) this.#index(transaction);
    for (const job of this.#jobs.values()) if (job.work !== undefined) this.openJobs.set(job, job.dueAt);
  }

  get readings(): Readings {
    return this.settings.readings;
  }

  now(): number {
    return this.options.now();
  }

  /** Random, so that a client which orders by token goes wrong. */
  newToken(): string {
    let token = '';
    for (const byte of this.options.randomBytes(TOKEN_LENGTH)) token += TOKEN_ALPHABET.charAt(byte % 32);
    return token;
  }

  newRecord(environmentKey: string): records.Owned {
    const now = this.now();
    return { token: this.newToken(), environmentKey, createdAt: now, updatedAt: now };
  }

  save<Value extends records.Owned>(book: Book<Value>, record: Value): void {
    record.updatedAt = this.now();
    book.set(record.token, record);
  }

  saveTransaction(transaction: Listed): void {
    const isNew = this.transactions.get(transaction.token) === undefined;
    this.save(this.transactions, transaction);
    if (isNew) this.#index(transaction);
  }

  /** Oldest first. The owner is an environment, gateway, payment method, parent transaction or Recover payment. */
  listedUnder(owner: string): Listed[] {
    return (this.#tokensByOwner.get(owner) ?? []).map((token) => existing(this.transactions, token));
  }

  transactionsUnder(owner: string): records.Transaction[] {
    return this.listedUnder(owner).filter((entry) => entry.type !== 'ExportPaymentMethods');
  }

  transaction(token: string): records.Transaction {
    const transaction = existing(this.transactions, token);
    if (transaction.type === 'ExportPaymentMethods') throw new Error(`${token} is an export, not a payment.`);
    return transaction;
  }

  schedule(work: records.Work, delayMs: number): void {
    const job = { id: String(this.#jobs.size), dueAt: this.now() + delayMs, work };
    this.#jobs.set(job.id, job);
    this.openJobs.set(job, job.dueAt);
  }

  /** Until then a job stays in the books, so one that a kill cut short is done again. */
  finish({ id, dueAt }: records.Job): void {
    this.#jobs.set(id, { id, dueAt });
  }

  #index(entry: Listed): void {
    const owners =
      entry.type === 'ExportPaymentMethods'
        ? []
        : [
            scoped(entry.environmentKey, entry.gatewayToken),
            entry.methodToken,
            entry.referenceToken,
            entry.snapshot?.paymentToken,
          ];
    for (const owner of [entry.environmentKey, ...owners]) {
      if (owner === undefined) continue;
      const tokens = this.#tokensByOwner.get(owner) ?? [];
      tokens.push(entry.token);
      this.#tokensByOwner.set(owner, tokens);
    }
  }
}

export function existing<Value>(book: Book<Value>, token: string): Value {
  const value = book.get(token);
  if (value === undefined) throw new Error(`The Spreedly simulator has no record of ${token}.`);
  return value;
}

export function allOwned<Value extends records.Owned>(book: Book<Value>, environmentKey: string): Value[] {
  return [...book.values()].filter((record) => record.environmentKey === environmentKey);
}

/** Gateway and certificate tokens are chosen by whoever adds the environment, so two environments may pick the same one. */
export function scoped(environmentKey: string, token: string): string {
  return `${environmentKey}/${token}`;
}
