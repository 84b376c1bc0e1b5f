// Dues's own client, pointed at the test gateway, so that what passes here is what will be deployed.
import { randomBytes } from 'node:crypto';
import type { Dialect } from '#lib/base/core/dialect.js';
import type { Operation, Outcome } from '#lib/gateways/gateway.js';
import { SportsPay } from '#lib/gateways/sportspay/connection.js';
import { sportspayGateway } from '#lib/gateways/sportspay/direct.js';
import { toDollars } from '#lib/gateways/sportspay/formats.js';
import { collect, formsFor, type Row } from '#lib/gateways/sportspay/query.js';
import { quoteProcessingFee } from '#lib/gateways/sportspay/quotes.js';
import { CouldNotTell } from './gateway.js';
import { Mismatch } from './question.js';
import { CUSTOMER, newReference, patiently, type Trial } from './trial.js';

const ignore = (): undefined => undefined;

/** To the first server only, so that no answer depends on how fast the other learns. */
export function lineOf({ io, gateway, dialect: learnt }: Trial, dialect: Dialect = learnt): SportsPay {
  const ctx = {
    config: { sportspayUrls: gateway.options.urls.slice(0, 1), sportspayDialect: dialect },
    now: io.now,
    randomBytes,
    deadline: Infinity,
    transport: gateway.transport,
    trail: [],
    log: { warn: ignore, error: ignore },
    metric: ignore,
  };
  return new SportsPay(ctx, gateway.options, { read: () => Promise.resolve([]), note: () => Promise.resolve() });
}

export interface Made {
  operation: Operation;
  outcome: Outcome;
  /** The card's lasting token. */
  token?: string;
}

export async function send(
  trial: Trial,
  given: Pick<Operation, 'kind' | 'amount'> & Partial<Operation>,
): Promise<Made> {
  const operation: Operation = {
    reference: newReference(),
    invoice: newReference(),
    currency: 'CAD',
    customer: CUSTOMER,
    description: 'A check by Dues',
    saveCard: false,
    sentAt: trial.io.now(),
    ...given,
  };
  const outcome = await sportspayGateway(lineOf(trial)).send(operation);
  return { operation, outcome, token: (outcome.kind === 'approved' && outcome.held?.token) || operation.token };
}

export function approved(trial: Trial, made: Made): Made {
  const { outcome, operation } = made;
  if (outcome.kind === 'approved') return made;
  const problem = `Dues's ${operation.kind} was answered ${trial.gateway.lastAnswer}.`;
  throw outcome.kind === 'failed' || (outcome.kind === 'unknown' && outcome.refusal)
    ? new Mismatch(problem)
    : new CouldNotTell(problem);
}

export async function charge(
  trial: Trial,
  given: Pick<Operation, 'kind' | 'amount'> & Partial<Operation>,
  card = trial.card,
): Promise<Made> {
  const token = given.token ?? (await trial.gateway.tokenize(card, toDollars(given.amount))).TOKEN;
  const processing = await quoteProcessingFee(lineOf(trial), { amount: given.amount });
  return send(trial, { ...given, token, fees: { processing } });
}

export async function amend(
  trial: Trial,
  kind: 'capture' | 'void' | 'refund',
  { operation, token }: Made,
  amount = operation.amount,
): Promise<Made> {
  const { reference, invoice, sentAt: createdAt } = operation;
  const fees = kind === 'capture' ? operation.fees : undefined;
  const parent = { kind: operation.kind, reference, createdAt };
  return approved(trial, await send(trial, { kind, amount, invoice, token, fees, parent }));
}

/** From the first form of query that shows any. */
export async function rowsUnder(trial: Trial, reference: string, outcome: 'Y' | 'N' = 'Y'): Promise<Row[]> {
  const line = lineOf(trial);
  const sought = { reference, since: trial.io.now() };
  for (const form of formsFor(line, sought)) {
    const { rows, end } = await collect(line, { sought, form }, outcome);
    if (end === 'unreachable') throw new CouldNotTell(`Query was answered ${trial.gateway.lastAnswer}.`);
    if (rows.length > 0) return rows;
  }
  return [];
}

export async function untilListed(trial: Trial, reference: string): Promise<{ row: Row; waitedMs: number }> {
  const { value, waitedMs } = await patiently(trial, async () => (await rowsUnder(trial, reference))[0]);
  if (value === undefined) throw new CouldNotTell('No query showed an approved sale within two minutes.');
  return { row: value, waitedMs };
}
