import { createHash } from 'node:crypto';
import { HOUR_MS } from '../time.js';
import { header, nulls } from './call.js';
import { brandOf } from './cards.js';
import type { CardEvent, Json, Method } from './records.js';
import { existing, type State } from './state.js';

export const ADDRESS_FIELDS = ['address1', 'address2', 'city', 'state', 'zip', 'country', 'phone_number'];
const SPLIT_FIELDS = [
  'phone_number_country_code',
  'phone_number_area_code',
  'house_number_or_name',
  'street',
  'street_line2',
];
export const HOLDER_FIELDS = [
  'first_name',
  'last_name',
  'company',
  'email',
  ...[...ADDRESS_FIELDS, ...SPLIT_FIELDS].flatMap((name) => [name, `shipping_${name}`]),
];
const UNSET = nulls([...HOLDER_FIELDS, 'data', 'callback_url']);

/** A card that nobody retained redacts itself. */
export function storageState(state: State, method: Method): Method['storageState'] {
  const lapsed = state.now() >= method.createdAt + state.readings.cachedCardHours * HOUR_MS;
  return lapsed && method.storageState !== 'retained' ? 'redacted' : method.storageState;
}

export function heldCvv(state: State, method: Method): string {
  return method.cvv !== undefined && state.now() < method.cvv.until ? method.cvv.value : '';
}

export function fullName({ holder }: Method): string | null {
  return [holder.first_name, holder.last_name].filter(Boolean).join(' ') || null;
}

/** The API description calls some numbers and flags strings. */
export function typed(state: State, value: number | boolean | null): unknown {
  return state.readings.fieldTypes === 'strings' && value !== null ? String(value) : value;
}

export function methodView(state: State, method: Method): Json {
  const { number } = method;
  const storage = storageState(state, method);
  const common = {
    token: method.token,
    created_at: new Date(method.createdAt).toISOString(),
    updated_at: new Date(method.updatedAt).toISOString(),
    storage_state: storage,
    test: true,
    payment_method_type: method.type,
    metadata: method.metadata ?? null,
    errors: state.readings.fieldTypes === 'strings' ? '' : [],
  };
  if (method.apmTypes !== undefined) return { ...common, email: null, data: null, apm_types: method.apmTypes };
  return {
    ...UNSET,
    ...method.holder,
    ...common,
    full_name: fullName(method),
    card_type: brandOf(number),
    first_six_digits: number.slice(0, 6),
    last_four_digits: number.slice(-4),
    issuer_identification_number: number.slice(0, 8),
    month: typed(state, method.month),
    year: typed(state, method.year),
    eligible_for_card_updater: method.eligibleForUpdater,
    managed: typed(state, method.managed),
    click_to_pay: false,
    subscribed_to_mastercard_abu: false,
    last_successfully_used: method.lastUsedAt === undefined ? null : new Date(method.lastUsedAt).toISOString(),
    fingerprint: createHash('sha256').update(`${method.environmentKey}|${number}`).digest('hex').slice(0, 36),
    number: storage === 'redacted' ? '' : `XXXX-XXXX-XXXX-${number.slice(-4)}`,
    verification_value: 'X'.repeat(heldCvv(state, method).length),
    bin_metadata: { message: 'BIN metadata is available only if the card is enrolled in Advanced Vault.' },
    ...(method.type === 'google_pay' && { google_pay_type: state.readings.googlePayType }),
  };
}

export function eventType(state: State, event: CardEvent): string {
  return event.type === 'NoUpdate' ? state.readings.noUpdateSpelling : event.type;
}

/** An event in the shape of a transaction, as the call that caused it answers. */
export function vaultTransactionView(state: State, event: CardEvent): Json {
  const method = existing(state.methods, event.methodToken);
  return {
    ...header(event),
    succeeded: true,
    transaction_type: eventType(state, event),
    state: 'succeeded',
    message_key: 'messages.transaction_succeeded',
    message: 'Succeeded!',
    ...(event.type === 'AddPaymentMethod' && { retained: method.storageState === 'retained' }),
    payment_method: methodView(state, method),
  };
}

export function recordEvent(state: State, method: Method, type: string, changed?: string[]): CardEvent {
  const event = { ...state.newRecord(method.environmentKey), type, methodToken: method.token, changed };
  state.save(state.methods, method);
  state.save(state.events, event);
  return event;
}
