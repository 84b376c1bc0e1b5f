import { MINUTE_MS, SECOND_MS } from '../time.js';
import { type Call, findGateway, notFound, ok, owned, type Reply, refusal, throttled, wholeSeconds } from './call.js';
import { exportView } from './exports.js';
import { eventType, methodView, storageState, vaultTransactionView } from './method-view.js';
import { current, isInFlight, resolved } from './progress.js';
import type { CardEvent, Export, Json, Owned, Transaction } from './records.js';
import { allOwned, type State, scoped } from './state.js';
import { snapshotView, transactionView } from './transaction-view.js';
import { findMethod } from './vault.js';

const PAGE_DEFAULT = 20;
const PAGE_MAX = 100;
const LIST_READS_PER_MINUTE = 30;
const TYPES_THAT_SYNC = new Set([
  'mercado_pago',
  'd_local',
  'worldpay',
  'decidir',
  'global_collect',
  'paymentez',
  'flex_factor',
  'checkout_v2',
  'paypal',
]);

/** Takes records oldest first. `keep` applies after `since_token` is found, so that it may name a record left out. */
export function page<Value extends Owned>(
  { state, query }: Call,
  records: Value[],
  keep: (record: Value) => boolean = () => true,
): Value[] {
  const descending = query.get('order') === 'desc';
  const since = records.findIndex((record) => record.token === query.get('since_token'));
  const towardsOlder = descending && state.readings.sinceTokenWhenDescending === 'older';
  const rest = (since >= 0 && towardsOlder ? records.slice(0, since) : records.slice(since + 1)).filter(keep);
  const asked = Number(query.get('count'));
  return (descending ? rest.reverse() : rest).slice(0, asked >= 1 ? Math.min(asked, PAGE_MAX) : PAGE_DEFAULT);
}

function countRead({ state, environment }: Call): void {
  const now = state.now();
  const reads = (state.listReads.get(environment.key) ?? []).filter((at) => at > now - MINUTE_MS);
  if (reads.length >= LIST_READS_PER_MINUTE)
    throw throttled(Math.ceil((Math.min(...reads) + MINUTE_MS - now) / SECOND_MS));
  state.listReads.set(environment.key, [...reads, now]);
}

function listedView(state: State, entry: Transaction | Export): Json {
  return entry.type === 'ExportPaymentMethods' ? exportView(state, entry) : transactionView(state, entry);
}

function hasState(state: State, entry: Transaction | Export, wanted: string): boolean {
  if (entry.type === 'ExportPaymentMethods') return entry.state === wanted;
  const name = wanted === 'gateway_processing_result_unknown' ? 'unknown' : wanted;
  return !isInFlight(state, entry) && current(state, entry).state === name;
}

export function listTransactions(call: Call, scope: 'environment' | 'gateway' | 'card'): Reply {
  const { state, environment, query } = call;
  const { readings } = state;
  let owner = environment.key;
  if (scope === 'gateway') owner = scoped(environment.key, findGateway(call).token);
  if (scope === 'card') owner = findMethod(call).token;
  if (scope === 'environment' || readings.narrowListsShareRateLimit) countRead(call);
  if (scope !== 'environment' && !readings.narrowListsAcceptCount) query.delete('count');
  const wanted = scope === 'card' ? null : query.get('state');
  const entries = page(call, state.listedUnder(owner), (entry) => {
    if (state.now() < entry.createdAt + readings.listLagSeconds * SECOND_MS) return false;
    if (wanted !== null && !hasState(state, entry, wanted)) return false;
    if (entry.type === 'ExportPaymentMethods') return true;
    if (!readings.listsShowInFlight && isInFlight(state, entry)) return false;
    return scope !== 'card' || readings.creditsInCardList || (entry.type !== 'Credit' && entry.type !== 'Void');
  });
  return ok({ transactions: entries.map((entry) => listedView(state, entry)) });
}

function findTransaction(call: Call): Transaction | Export {
  const entry = owned(call, call.state.transactions, call.token);
  if (entry === undefined) throw refusal(404, 'transaction_not_found', `Unable to find the transaction ${call.token}.`);
  return entry;
}

export function showTransaction(call: Call): Reply {
  const event = owned(call, call.state.events, call.token);
  return ok({
    transaction: event ? vaultTransactionView(call.state, event) : listedView(call.state, findTransaction(call)),
  });
}

export function showTranscript(call: Call): Reply {
  const { transaction_type: type, message } = listedView(call.state, findTransaction(call));
  return { status: 200, body: `<- ${String(type)} [FILTERED]\n-> ${String(message)}\n` };
}

/** Asks the gateway what really happened. */
export function syncTransaction(call: Call): Reply {
  const { state } = call;
  const entry = findTransaction(call);
  const unsupported = refusal(422, 'gateway_does_not_support_sync', 'The gateway cannot report on this transaction.');
  if (entry.type === 'ExportPaymentMethods') throw unsupported;
  const supported = TYPES_THAT_SYNC.has(findGateway({ ...call, token: entry.gatewayToken }).type);
  const handling = supported ? 'resolves' : state.readings.syncOnUnsupportedGateway;
  if (handling === 'refused') throw unsupported;
  const updated = handling === 'resolves' && entry.state === 'unknown';
  if (updated) state.saveTransaction(resolved(entry));
  const view = transactionView(state, state.transaction(entry.token));
  return {
    status: handling === 'resolves' ? 200 : 422,
    body: { transaction: { ...view, original_transaction_updated: updated } },
  };
}

export function showPayment({ state, environment, token }: Call): Reply {
  const attempts = state.transactionsUnder(token).filter((attempt) => attempt.snapshot?.paymentToken === token);
  const last = attempts.at(-1);
  if (last?.snapshot === undefined || last.environmentKey !== environment.key) notFound('payment');
  const { payment_token, previous_transaction_tokens, ...summary } = snapshotView(state, last, last.snapshot);
  return ok({
    payment: { token, ...summary, transactions: attempts.map((attempt) => transactionView(state, attempt)) },
  });
}

export function listMethods(call: Call): Reply {
  const { state, query } = call;
  const named = (query.get('state') ?? '')
    .split(',')
    .filter((name) => ['cached', 'retained', 'used', 'redacted'].includes(name));
  const states = named.length > 0 ? named : ['retained'];
  const metadata = [...query].filter(([name]) => /^metadata\[.+\]$/.test(name));
  const methods = page(
    call,
    allOwned(state.methods, call.environment.key),
    (method) =>
      states.includes(storageState(state, method)) &&
      metadata.every(([name, value]) => method.metadata?.[name.slice('metadata['.length, -1)] === value),
  );
  return ok({ payment_methods: methods.map((method) => methodView(state, method)) });
}

function eventView(state: State, event: CardEvent): Json {
  if (event.type === 'AddPaymentMethod') return vaultTransactionView(state, event);
  return {
    token: event.token,
    request_id: event.token.toLowerCase(),
    payment_method_key: event.methodToken,
    event_type: eventType(state, event),
    event_data: event.changed === undefined ? null : { changed_attributes: event.changed },
    created_at: wholeSeconds(event.createdAt),
    state: 'succeeded',
    message: 'Succeeded!',
  };
}

export function listEvents(call: Call): Reply {
  const { state, query, environment } = call;
  const card = call.token === '' ? undefined : findMethod(call).token;
  const type = card === undefined ? query.get('event_type') : null;
  const merged = query.get('include_transactions') === 'true' ? state.transactionsUnder(card ?? environment.key) : [];
  const all = [...allOwned(state.events, environment.key), ...merged].sort((a, b) => a.createdAt - b.createdAt);
  const entries = page(
    call,
    all,
    (entry) => (card ?? entry.methodToken) === entry.methodToken && (type ?? entry.type) === entry.type,
  );
  return ok({
    payment_method_events: entries.map((entry) =>
      'echo' in entry ? transactionView(state, entry) : eventView(state, entry),
    ),
  });
}

export function showEvent(call: Call): Reply {
  const event = owned(call, call.state.events, call.token) ?? notFound('event');
  return ok({ payment_method_event: eventView(call.state, event) });
}
