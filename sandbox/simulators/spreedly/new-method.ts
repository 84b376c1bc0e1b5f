import * as z from 'zod';
import { MINUTE_MS } from '../time.js';
import { type ApiError, fieldError, parse, Refusal, refusal } from './call.js';
import { brandOf, TEST_CARDS } from './cards.js';
import { HOLDER_FIELDS, recordEvent } from './method-view.js';
import type { CardEvent, Json, Method } from './records.js';
import { type State } from './state.js';
import { applePayload, googlePayload, walletNumber } from './wallets.js';

export const CVV_LIFETIME_MS = 3 * MINUTE_MS;
const WALLET_CARD_YEARS = 3;

export const text = z.union([z.string(), z.number().transform(String)]);
export const metadataSchema = z
  .record(z.string().max(50), z.union([z.string().max(500), z.number(), z.boolean(), z.null()]))
  .refine((pairs) => Object.keys(pairs).length <= 25);

const testNumber = text.optional();

const sourceSchema = z.looseObject({
  credit_card: z
    .looseObject({
      number: text.nullish(),
      month: text.nullish(),
      year: text.nullish(),
      verification_value: text.nullish(),
    })
    .optional(),
  google_pay: z.looseObject({ payment_data: googlePayload, test_card_number: testNumber }).optional(),
  apple_pay: z.looseObject({ payment_data: applePayload, test_card_number: testNumber }).optional(),
  metadata: metadataSchema.nullish(),
  retained: z.boolean().optional(),
});
type Source = z.output<typeof sourceSchema>;

export function holderFields(fields: Json): Record<string, string> {
  const holder: Record<string, string> = {};
  if (typeof fields.full_name === 'string' && fields.full_name.trim() !== '') {
    const words = fields.full_name.trim().split(/\s+/);
    holder.last_name = words.pop() ?? '';
    holder.first_name = words.join(' ') || 'Not Provided';
  }
  for (const name of HOLDER_FIELDS) {
    const value = fields[name];
    if (typeof value === 'string' && value !== '') holder[name] = value;
  }
  return holder;
}

export function blankMethod(state: State, environmentKey: string, type: string): Method {
  const card = { number: '', month: null, year: null, holder: {}, eligibleForUpdater: true, managed: true };
  return { ...state.newRecord(environmentKey), ...card, type, storageState: 'cached' };
}

function cardErrors(state: State, method: Method, source: Source): ApiError[] {
  const { month, year, number } = method;
  const errors: ApiError[] = [];
  for (const name of source.allow_blank_name === true ? [] : ['first_name', 'last_name']) {
    if (method.holder[name] === undefined) errors.push(fieldError(name, 'blank', "can't be blank"));
  }
  if (source.allow_blank_date !== true || month !== null || year !== null) {
    if (month === null || month < 1 || month > 12) errors.push(fieldError('month', 'invalid', 'is invalid'));
    if (year === null || year < 1000 || year > 9999) errors.push(fieldError('year', 'invalid', 'is invalid'));
    else if (source.allow_expired_date !== true && Date.UTC(year, month ?? 12) <= state.now()) {
      errors.push(fieldError('year', 'expired', 'is expired'));
    }
  }
  if (number === '') errors.push(fieldError('number', 'blank', "can't be blank"));
  else if (brandOf(number) === null) errors.push(fieldError('card_type', 'blank_card_type', "can't be blank"));
  return errors;
}

function fromWallet(state: State, environmentKey: string, source: Source): Method {
  const { google_pay: google, apple_pay: apple } = source;
  const expiry = { month: 12, year: new Date(state.now()).getUTCFullYear() + WALLET_CARD_YEARS };
  if (google !== undefined) {
    const number = walletNumber('googlePay', google.payment_data.signature, google.payment_data.signedMessage);
    return {
      ...blankMethod(state, environmentKey, 'google_pay'),
      ...expiry,
      number: google.test_card_number ?? number,
      holder: holderFields({ ...google, email: source.email, address1: google.address_1, address2: google.address_2 }),
      walletData: google.payment_data,
    };
  }
  if (apple === undefined) throw new Refusal(422, [fieldError('payment_method', 'blank', "can't be blank")]);
  const number = walletNumber('applePay', apple.payment_data.signature, apple.payment_data.data);
  return {
    ...blankMethod(state, environmentKey, 'apple_pay'),
    ...expiry,
    number: apple.test_card_number ?? number,
    holder: holderFields(source),
    walletData: apple.payment_data,
  };
}

function fromCard(
  state: State,
  environmentKey: string,
  source: Source,
  card: NonNullable<Source['credit_card']>,
): Method {
  const whole = (value?: string | null): number | null => (/^\d+$/.test(value ?? '') ? Number(value) : null);
  const method: Method = {
    ...blankMethod(state, environmentKey, 'credit_card'),
    number: (card.number ?? '').replace(/\D/g, ''),
    month: whole(card.month),
    year: whole(card.year),
    holder: holderFields({ email: source.email, ...card }),
    cvv: card.verification_value ? { value: card.verification_value, until: state.now() + CVV_LIFETIME_MS } : undefined,
  };
  const errors = cardErrors(state, method, source);
  if (errors.length > 0) throw new Refusal(422, errors);
  return method;
}

/** Vaults a card or a wallet payload. No gateway is asked, so a declining card gets its token too. */
export function addMethod(state: State, environmentKey: string, input: unknown): CardEvent {
  const source = parse(sourceSchema, input);
  const card = source.credit_card;
  const method =
    card === undefined ? fromWallet(state, environmentKey, source) : fromCard(state, environmentKey, source, card);
  if (!TEST_CARDS.has(method.number) && state.cardOutcomes.get(method.number) === undefined) {
    const message = `Your environment (${environmentKey}) has not been activated for real transactions with real payment methods. Use a test card.`;
    throw refusal(402, 'account_inactive', message);
  }
  method.metadata = source.metadata ?? undefined;
  method.eligibleForUpdater = source.eligible_for_card_updater !== false;
  if (source.retained === true) method.storageState = 'retained';
  return recordEvent(state, method, 'AddPaymentMethod');
}
