import { createHmac } from 'node:crypto';
import type { Fault } from '../faults.js';
import { MINUTE_MS } from '../time.js';
import { escapeMarkup } from './markup.js';
import type { Callback, Json } from './records.js';
import { existing, type State } from './state.js';

const SIGNED_FIELDS = {
  full: 'amount callback_url created_at currency_code ip on_test_gateway order_id state succeeded token transaction_type updated_at',
  short: 'amount created_at currency_code state succeeded token',
};
const FIRST_RETRY_MS = MINUTE_MS;
const LATE_MS = 10 * MINUTE_MS;

function scalarText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

export function signedBlock(secret: string, entry: Json, fields: string): Json {
  const values = fields.split(' ').map((name) => scalarText(entry[name]));
  return { signature: createHmac('sha1', secret).update(values.join('|')).digest('hex'), fields, algorithm: 'sha1' };
}

/** The vendor's XML names each value's type in an attribute. */
function xmlElement(name: string, value: unknown): string {
  if (value === null || value === undefined) return `<${name} nil="true"/>`;
  if (Array.isArray(value)) {
    return `<${name} type="array">${value.map((item) => xmlElement(name.replace(/s$/, ''), item)).join('')}</${name}>`;
  }
  if (typeof value === 'object') {
    const children = Object.entries(value).filter(([key]) => /^[a-z_][\w.-]*$/i.test(key));
    return `<${name}>${children.map(([key, child]) => xmlElement(key, child)).join('')}</${name}>`;
  }
  const type =
    typeof value === 'string' ? name.endsWith('_at') && 'dateTime' : typeof value === 'number' ? 'integer' : 'boolean';
  return `<${name}${type ? ` type="${type}"` : ''}>${escapeMarkup(scalarText(value))}</${name}>`;
}

export function queueCallback(state: State, callback: Omit<Callback, 'kind' | 'tries'>, signed: boolean): void {
  const { signingSecret, formerSigningSecret: former } = existing(state.environments, callback.environmentKey);
  const secret = former !== undefined && state.now() < former.until ? former.secret : signingSecret;
  const fields = SIGNED_FIELDS[state.readings.callbackSignedFields];
  const entry = signed ? { ...callback.entry, signed: signedBlock(secret, callback.entry, fields) } : callback.entry;
  const work: Callback = { ...callback, entry, kind: 'callback', tries: 0 };
  state.schedule(work, 0);
  if (state.readings.callbacksRepeated) state.schedule(work, LATE_MS);
}

/** Sends callbacks that share a URL and format as one batch, in no particular order. */
export async function deliver(state: State, batch: [Callback, ...Callback[]], fault: Fault | undefined): Promise<void> {
  if (fault === 'delay') {
    for (const callback of batch) state.schedule(callback, LATE_MS);
    return;
  }
  const { url, format } = batch[0];
  const transactions = batch
    .map(({ entry }) => ({ entry, place: state.options.randomBytes(1).readUInt8() }))
    .sort((a, b) => a.place - b.place)
    .map(({ entry }) => entry);
  const body =
    format === 'json'
      ? JSON.stringify({ transactions })
      : `<transactions>${transactions.map((entry) => xmlElement('transaction', entry)).join('')}</transactions>`;
  const post = async (): Promise<boolean> =>
    (await state.options.post(url, body, `application/${format}`))?.status === 200;

  if (fault === 'duplicate') await post();
  const received = fault !== 'lose_request' && fault !== 'outage' && (await post());
  if (received && fault !== 'lose_reply') return;
  for (const callback of batch) {
    if (callback.tries >= state.readings.callbackRetries) continue;
    state.schedule({ ...callback, tries: callback.tries + 1 }, FIRST_RETRY_MS * 4 ** callback.tries);
  }
}
