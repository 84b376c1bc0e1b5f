// The environment's whole list, read forwards from where the last reading ended.
import { HOUR } from '#lib/base/core/time.js';
import { OPERATION_KINDS, type OperationKind } from '../gateway.js';
import type { Spreedly } from './connection.js';
import { readPage, scan } from './lists.js';
import { show } from './outcomes.js';
import type { Transaction } from './replies.js';
import { TRANSACTION_TYPES } from './requests.js';
import { readState } from './states.js';

/** An entry this old has ended, and no older one is still to appear before it. */
const SETTLED_AFTER_MS = HOUR;

/** A transaction that moved or held money. */
export interface Entry {
  kind: OperationKind;
  transactionId: string;
  reference?: string;
  amount?: number;
  currency?: string;
  parentId?: string;
  at?: number;
  last4?: string;
  /** It went through one of this merchant's gateways. Others may share the environment. */
  isOnOwnGateway: boolean;
}

export interface BooksPage {
  entries: Entry[];
  /** Where the next page begins. Absent on the last. */
  next?: string;
  /** Where a later reading may begin without missing anything. */
  settled?: string;
}

function entryOf({ settings }: Spreedly, transaction: Transaction): Entry[] {
  const { token, transaction_type: type = '', gateway_token: gateway, order_id: reference, amount } = transaction;
  const kind = OPERATION_KINDS.find((name) =>
    [TRANSACTION_TYPES[name], `Offsite${TRANSACTION_TYPES[name]}`].includes(type),
  );
  if (kind === undefined || readState(transaction) !== 'succeeded') return [];
  const own = [settings.gatewayToken, settings.offsiteGatewayToken, ...(settings.recover?.gatewayTokens ?? [])];
  const currency = /^[A-Z]{3}$/.exec(transaction.currency_code ?? '')?.[0];
  const parentId = transaction.reference_token;
  const isOnOwnGateway = gateway !== undefined && own.includes(gateway);
  const at = Date.parse(transaction.created_at ?? '') || undefined;
  const last4 = transaction.payment_method?.last_four_digits;
  return [{ kind, transactionId: token, reference, amount, currency, parentId, at, last4, isOnOwnGateway }];
}

/** Without `after`, it reads back to `since` instead, as far as one search goes. Undefined if it cannot be read now. */
export async function readBooks(
  line: Spreedly,
  after: string | undefined,
  since: number,
): Promise<BooksPage | undefined> {
  const timeOf = ({ created_at: createdAt = '' }: Transaction): number => Date.parse(createdAt);
  let page: Transaction[];
  if (after === undefined) {
    const { found, end, retryInMs } = await scan(line, { owner: [], since, matches: () => true });
    if (retryInMs !== undefined || (end !== 'complete' && found.length === 0)) return undefined;
    page = found.toReversed().sort((a, b) => timeOf(a) - timeOf(b));
  } else {
    const read = await readPage(line, [], 'asc', after);
    if (!Array.isArray(read)) return undefined;
    page = read;
  }
  const last = page.at(-1)?.token;
  return {
    // Spreedly's times are whole seconds.
    entries: page.filter((entry) => !(timeOf(entry) + 1_000 <= since)).flatMap((entry) => entryOf(line, entry)),
    next: after === undefined || last === after ? undefined : last,
    settled: page.findLast((entry) => timeOf(entry) <= line.ctx.now() - SETTLED_AFTER_MS)?.token,
  };
}

/** The references of the transactions above this one, nearest first: at most a capture and its authorization. */
export async function referencesAbove(line: Spreedly, { parentId }: Entry): Promise<string[] | undefined> {
  const references: string[] = [];
  for (let token = parentId, depth = 0; token !== undefined && depth < 2; depth += 1) {
    const parent: Transaction | undefined = await show(line, token);
    if (parent === undefined) return undefined;
    if (parent.order_id !== undefined) references.push(parent.order_id);
    token = parent.reference_token;
  }
  return references;
}
