import type { Fault } from '../faults.js';
import type { Endpoint, LedgerEntry, SimulatorOptions, Timed } from '../simulator.js';
import { type CardTry } from '../simulator.js';
import { addEnvironment, type EnvironmentSetup } from './accounts.js';
import { answerChallenge, startInBrowser } from './authentication.js';
import { deliver } from './callbacks.js';
import { applyUpdate } from './card-updates.js';
import { exportedFiles, finishExport } from './exports.js';
import { heldCvv, storageState } from './method-view.js';
import { addMethod } from './new-method.js';
import { endOffsite, type OffsiteOutcome, payOffsite } from './offsite.js';
import { DEFAULT_READINGS, type Readings } from './readings.js';
import type { Callback, CardUpdate, GatewayBehaviour, Job, Json, Method, Outcome, UpdateType } from './records.js';
import { handleRequest } from './server.js';
import { allOwned, existing, State, scoped } from './state.js';
import { type Wallet, walletPayload } from './wallets.js';

export { ALTERNATIVE_READINGS, DEFAULT_READINGS, type Readings } from './readings.js';

const CARD_YEARS = 4;
/** The other gateway's names for the same messages, so that one injected fault suits both. */
const ALIASES: Record<string, string> = { Purchase: 'Sale', Credit: 'Refund', List: 'Query' };

interface SpreedlyLedgerEntry extends LedgerEntry {
  token: string;
  gatewayToken: string;
  currency: string | null;
  /** The transaction that a refund, or a second capture, was made against. */
  referenceToken?: string;
  /** The capture that took an authorization's money. */
  captureToken?: string;
}
type UpdateDetails = Omit<CardUpdate, 'type'>;

/** Spreedly's Core API, its browser libraries, and the gateways and banks behind it. */
export class SpreedlySimulator implements Timed {
  readings: Readings;
  origin = '';
  /** How many messages of each name were sent to it, including those that a fault then lost. */
  readonly received = new Map<string, number>();
  readonly #state: State;

  constructor(options: SimulatorOptions & { readings?: Partial<Readings> }) {
    this.readings = { ...DEFAULT_READINGS, ...options.readings };
    this.#state = new State(options, this);
  }

  readonly endpoint: Endpoint = (request) =>
    handleRequest(request, {
      state: this.#state,
      receive: (message) => {
        this.received.set(message, (this.received.get(message) ?? 0) + 1);
        return this.#takeFault(message);
      },
    });

  /** Or adds to a known one, whose first access secret stays. A certificate turns signature checks on. */
  addEnvironment(setup: EnvironmentSetup): void {
    addEnvironment(this.#state, setup);
  }

  /** `details` are card fields under the vendor's names, such as `month`, `year`, `full_name` and `email`. */
  tokenize(environmentKey: string, card: string, details: Json = {}): string {
    const { key } = existing(this.#state.environments, environmentKey);
    const year = new Date(this.#state.now()).getUTCFullYear() + CARD_YEARS;
    const defaults = { full_name: 'Test Cardholder', month: 12, year, verification_value: '123' };
    return addMethod(this.#state, key, { credit_card: { ...defaults, ...details, number: card } }).methodToken;
  }

  /** It is refused if its signed text changes. Any other well-formed payload is an approving Visa. */
  walletPayload(kind: Wallet, card: string): string {
    return walletPayload(this.#state, kind, card);
  }

  isOffsite(transactionToken: string): boolean {
    return this.#state.transactions.get(transactionToken)?.type === 'OffsitePurchase';
  }

  payOffsite(transactionToken: string, outcome: OffsiteOutcome): { returnUrl: string } {
    return payOffsite(this.#state, transactionToken, outcome);
  }

  /** Starts 3-D Secure as a browser would, and gives the payer's answer if a challenge is showing. Returns its stage. */
  playAuthentication(token: string, answer?: 'allow' | 'deny'): string | undefined {
    const started = startInBrowser(this.#state, token);
    return (answer ? answerChallenge(this.#state, token, answer === 'allow') : started)?.stage;
  }

  /** Ends a processing payment, which otherwise succeeds after 5 days. */
  settleOffsite(transactionToken: string, succeeded: boolean): void {
    if (!endOffsite(this.#state, transactionToken, 'processing', succeeded)) {
      throw new Error(`${transactionToken} is not processing, so it cannot settle.`);
    }
  }

  /** Sets what the next inquiry finds. */
  setCardUpdate(paymentMethodToken: string, type: CardUpdate['type'], details: UpdateDetails = {}): void {
    const { methods } = this.#state;
    methods.set(paymentMethodToken, { ...existing(methods, paymentMethodToken), nextUpdate: { ...details, type } });
  }

  /** A batch update: changes the card now, with its event and callback. */
  pushCardUpdate(paymentMethodToken: string, type: UpdateType, details: UpdateDetails = {}): void {
    applyUpdate(this.#state, existing(this.#state.methods, paymentMethodToken), { ...details, type });
  }

  /** Also makes the number a test card, if it was none. */
  setCardOutcome(number: string, outcome: Outcome): void {
    this.#state.cardOutcomes.set(number, outcome);
  }

  /** The outcome of every call to one gateway, until it is set to `normal`. */
  setGatewayBehaviour(gatewayToken: string, behaviour: GatewayBehaviour): void {
    const { gateways } = this.#state;
    const matches = [...gateways.values()].filter((gateway) => gateway.token === gatewayToken);
    if (matches.length === 0) throw new Error(`The Spreedly simulator has no gateway ${gatewayToken}.`);
    for (const gateway of matches)
      gateways.set(scoped(gateway.environmentKey, gatewayToken), { ...gateway, behaviour });
  }

  /** Each is rendered 30 seconds after its export. */
  exportedFiles(environmentKey: string): { url: string; body: string }[] {
    return exportedFiles(this.#state, environmentKey);
  }

  paymentMethods(environmentKey: string): (Omit<Method, 'cvv'> & { cvvHeld: boolean })[] {
    return allOwned(this.#state.methods, environmentKey).map((method) => {
      const { cvv, ...copy } = structuredClone(method);
      return { ...copy, storageState: storageState(this.#state, method), cvvHeld: heldCvv(this.#state, method) !== '' };
    });
  }

  /**
   * What the gateways really did, unknown results included. An authorization keeps one line through its capture or void,
   * and a processing offsite payment is `authorized`. Verifications, outages and pending offsite payments have no line.
   */
  ledger(environmentKey: string): SpreedlyLedgerEntry[] {
    return this.#state
      .transactionsUnder(environmentKey)
      .flatMap(({ line, token, gatewayToken, currency, referenceToken }) =>
        line === undefined ? [] : [{ ...line, token, gatewayToken, currency, referenceToken }],
      );
  }

  cardTries(environmentKey: string): CardTry[] {
    return this.#state.transactionsUnder(environmentKey).flatMap(({ line, createdAt: at, methodToken, decline }) => {
      const last4 = this.#state.methods.get(methodToken)?.number.slice(-4) ?? '';
      return line?.kind === 'charge'
        ? { ...line, at, last4, isFraud: decline?.errorCode === 'stolen_card', by: 'request' }
        : [];
    });
  }

  nextDueAt(): number | undefined {
    return this.#state.openJobs.nextAt;
  }

  /** Callbacks go last, so that those of one destination share a batch. */
  async runDue(): Promise<void> {
    const state = this.#state;
    const batches = new Map<string, { jobs: Job[]; callbacks: [Callback, ...Callback[]] }>();
    for (const { item: job } of state.openJobs.takeDue(state.now())) {
      const { work } = job;
      if (work?.kind === 'callback') {
        const destination = `${work.environmentKey} ${work.format} ${work.url}`;
        const batch = batches.get(destination);
        batch?.jobs.push(job);
        batch?.callbacks.push(work);
        if (batch === undefined) batches.set(destination, { jobs: [job], callbacks: [work] });
        continue;
      }
      if (work?.kind === 'export') finishExport(state, work.token);
      if (work?.kind === 'settle_offsite') endOffsite(state, work.token, 'processing', true);
      if (work?.kind === 'expire_offsite') endOffsite(state, work.token, 'pending', false);
      state.finish(job);
    }
    for (const { jobs, callbacks } of batches.values()) {
      await deliver(state, callbacks, this.#takeFault('Callback'));
      for (const job of jobs) state.finish(job);
    }
  }

  #takeFault(message: string): Fault | undefined {
    const { faults } = this.#state.options;
    const alias = ALIASES[message];
    return faults.take(message) ?? (alias === undefined ? undefined : faults.take(alias));
  }
}
