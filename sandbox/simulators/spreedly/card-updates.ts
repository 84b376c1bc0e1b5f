import * as z from 'zod';
import { type Call, header, notFound, ok, owned, parse, type Reply, refusal } from './call.js';
import { queueCallback } from './callbacks.js';
import { brandOf } from './cards.js';
import { recordEvent, vaultTransactionView } from './method-view.js';
import type { CardEvent, CardUpdate, Inquiry, Json, Method } from './records.js';
import { existing, type State } from './state.js';
import { findMethod } from './vault.js';

const ANNOUNCED = new Set(['ReplacePaymentMethod', 'ClosePaymentMethod', 'ContactCardHolder']);
const RENEWAL_YEARS = 3;
const REJECTIONS: Record<string, string> = {
  1: 'Account number does not begin with 2, 3, 4, 5 or 6',
  3: 'Account number is blank or not numeric',
  4: 'Account number length is invalid',
  5: 'Expiration Date is invalid (must be YYMM)',
};

const requestSchema = z.object({
  card_refresher_inquiry: z.object({ payment_method_token: z.string().optional(), region: z.string().optional() }),
});

function resultView(state: State, event: CardEvent, region: string | null): Json {
  const isVisa = brandOf(existing(state.methods, event.methodToken).number) === 'visa';
  return {
    ...vaultTransactionView(state, event),
    environment_key: event.environmentKey,
    region,
    updating_service: isVisa ? 'visa_au' : 'mastercard_abu',
  };
}

/** Changes the card under the same token, records the event, and announces it. */
export function applyUpdate(state: State, method: Method, update: CardUpdate): CardEvent {
  let changed: string[] | undefined;
  if (update.type === 'ReplacePaymentMethod') {
    const { number, month, year } = update;
    const unspecified = number === undefined && month === undefined && year === undefined;
    const renewed = Math.max(method.year ?? 0, new Date(state.now()).getUTCFullYear()) + RENEWAL_YEARS;
    const changes = Object.entries({ number, month, year: unspecified ? renewed : year }).filter(
      ([, to]) => to !== undefined,
    );
    Object.assign(method, Object.fromEntries(changes), { accountClosed: false });
    changed = changes.map(([name]) => name);
  }
  if (update.type === 'ClosePaymentMethod') Object.assign(method, { accountClosed: true, eligibleForUpdater: false });
  const event = recordEvent(state, method, update.type, changed);
  const { key: environmentKey, updaterCallbackUrl: url } = existing(state.environments, method.environmentKey);
  if (url !== undefined && ANNOUNCED.has(update.type)) {
    const entry = resultView(state, event, null);
    queueCallback(state, { environmentKey, url, format: 'json', entry }, state.readings.updaterCallbacksSigned);
  }
  return event;
}

export function inquiryView(state: State, inquiry: Inquiry, resultName = 'card_refresh_event'): Json {
  const { eventToken, region, status } = inquiry;
  const result = eventToken === undefined ? null : resultView(state, existing(state.events, eventToken), region);
  const common = { ...header(inquiry), merchant_id: null, inquiry_status: status, message: inquiry.message };
  const card = { region, payment_method_token: inquiry.methodToken };
  const succeeded = status === 'succeeded';
  if (state.readings.refresherReply === 'guide') {
    return { ...common, ...(!succeeded && card), error_code: inquiry.errorCode ?? null, transaction: result };
  }
  const outcome = { succeeded, state: succeeded ? 'succeeded' : 'failed', transaction_type: 'Inquiry' };
  return { ...common, ...card, ...outcome, [resultName]: result };
}

function ask(state: State, method: Method): Pick<Inquiry, 'status' | 'message' | 'errorCode' | 'eventToken'> {
  if (brandOf(method.number) !== 'visa') {
    const message = 'The card brand is not supported.';
    if (state.readings.nonVisaInquiry === 'refused') throw refusal(422, 'invalid_inquiry_payment_method_type', message);
    return { status: 'error', message };
  }
  const update = method.nextUpdate ?? { type: method.accountClosed ? 'ClosePaymentMethod' : 'NoUpdate' };
  method.nextUpdate = undefined;
  method.managed = true;
  state.save(state.methods, method);
  if (update.type === 'error') {
    return { status: 'error', message: 'Unable to reach the network.', errorCode: 'internal_connection_error' };
  }
  if (update.type === 'rejected') {
    const errorCode = update.errorCode ?? '5';
    return { status: 'rejected', message: REJECTIONS[errorCode] ?? 'Rejected', errorCode };
  }
  return {
    status: 'succeeded',
    message: 'Transaction successful',
    eventToken: applyUpdate(state, method, update).token,
  };
}

export function inquire(call: Call): Reply {
  const { state } = call;
  const { payment_method_token: token, region } = parse(requestSchema, call.body).card_refresher_inquiry;
  if (!token) throw refusal(422, 'payment_method_token_required', 'A payment method token is required.');
  if (!region) throw refusal(422, 'region_required', 'A region is required.');
  if (!['NA', 'EU', 'LATAM'].includes(region))
    throw refusal(422, 'unsupported_inquiry_region', 'The region is not supported.');
  if (call.fault === 'not_set_up')
    throw refusal(422, 'missing_merchant_registration_for_region', 'The merchant is not registered in this region.');
  const method = findMethod(call, token);
  if (method.type !== 'credit_card')
    throw refusal(422, 'invalid_inquiry_payment_method_type', 'Only cards can be refreshed.');
  if (method.storageState !== 'retained') {
    throw refusal(422, 'card_not_eligible_for_card_refresher_inquiry', 'The card is not eligible for an inquiry.');
  }
  const inquiry = { ...state.newRecord(method.environmentKey), ...ask(state, method), methodToken: token, region };
  state.save(state.inquiries, inquiry);
  const view = inquiryView(state, inquiry, 'card_refresh_transaction');
  return ok(state.readings.refresherReply === 'guide' ? { inquiry: view } : { transaction: view });
}

export function showInquiry(call: Call): Reply {
  const inquiry = owned(call, call.state.inquiries, call.token) ?? notFound('inquiry');
  return ok({ inquiry: inquiryView(call.state, inquiry) });
}
