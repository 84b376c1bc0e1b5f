import * as z from 'zod';
import { SECOND_MS } from '../time.js';
import { type Call, header, parse, type Reply, refusal, wholeSeconds } from './call.js';
import { queueCallback } from './callbacks.js';
import { brandOf } from './cards.js';
import { heldCvv, storageState } from './method-view.js';
import { findReceiver, receiverView } from './receivers.js';
import type { Export, Json, Method } from './records.js';
import { existing, type State } from './state.js';
import { renderTemplate, TemplateError } from './templates.js';

const FILE_BYTES_MAX = 1_000_000;
const EXPORT_MS = 30 * SECOND_MS;
const TOO_LARGE = 'The file is larger than 1 MB.';

const requestSchema = z.object({
  export: z.object({
    payment_method_tokens: z.array(z.string()).min(1),
    url: z.string().startsWith('sftp://'),
    body: z.string().min(1),
    callback_url: z.url({ protocol: /^https?$/ }).optional(),
    payment_method_data: z.record(z.string(), z.looseObject({})).optional(),
  }),
});

export function exportView(state: State, job: Export): Json {
  const { finishedExportState, excludedCardsShape } = state.readings;
  const { excluded } = job;
  const asArray = excluded !== undefined && excludedCardsShape === 'array';
  return {
    ...header(job),
    transaction_type: job.type,
    state: job.state === 'succeeded' ? finishedExportState : job.state,
    succeeded: job.state === 'succeeded',
    message: job.message,
    url: job.url,
    callback_url: job.callbackUrl ?? null,
    payment_methods_submitted: job.submitted,
    payment_method_data: job.data ?? null,
    payment_methods_included: job.included ?? null,
    payment_methods_excluded: asArray
      ? Object.entries(excluded).map(([token, why]) => ({ [token]: why }))
      : (excluded ?? null),
    encode_response: null,
    receiver: receiverView(existing(state.receivers, job.receiverToken)),
    ...(job.state === 'pending' && { response: { status: null } }),
  };
}

function cardVariables(state: State, method: Method, data: Json = {}): Map<string, string> {
  const time = (epochMs: number): string => wholeSeconds(epochMs).replace('T', ' ').replace('Z', ' UTC');
  const card = {
    ...method.holder,
    token: method.token,
    number: method.number,
    verification_value: heldCvv(state, method),
    type: brandOf(method.number),
    month: method.month,
    year: method.year,
    expiration_date: method.year === null ? '' : `${method.year}-${String(method.month).padStart(2, '0')}-01`,
    created_at: time(method.createdAt),
    updated_at: time(method.updatedAt),
  };
  return new Map([
    ...Object.entries(data).map(([name, value]) => [name, String(value)] as const),
    ...Object.entries(card).map(([name, value]) => [`credit_card_${name}`, String(value ?? '')] as const),
  ]);
}

/** The export as it would end now. */
function rendered(state: State, job: Export): Export {
  const methods: Method[] = [];
  const excluded: Record<string, string> = {};
  for (const token of job.submitted) {
    const method = state.methods.get(token);
    if (method?.environmentKey !== job.environmentKey) excluded[token] = 'Unable to find the specified payment method.';
    else if (storageState(state, method) === 'redacted') excluded[token] = 'The payment method has been redacted.';
    else methods.push(method);
  }
  const { credentials } = existing(state.receivers, job.receiverToken);
  const variables = new Map(credentials?.map(({ name, value }) => [name, value]));
  const cards = methods.map((method) => cardVariables(state, method, job.data?.[method.token]));
  try {
    const file = {
      url: renderTemplate(job.url, variables, cards),
      body: renderTemplate(job.template, variables, cards),
    };
    if (Buffer.byteLength(file.body) > FILE_BYTES_MAX) return { ...job, state: 'failed', message: TOO_LARGE };
    if (
      !state.readings.exportOverwritesFile &&
      exportedFiles(state, job.environmentKey).some(({ url }) => url === file.url)
    ) {
      return { ...job, state: 'failed', message: 'The file already exists.' };
    }
    return {
      ...job,
      state: 'succeeded',
      message: 'Succeeded',
      included: methods.map(({ token }) => token),
      excluded,
      file,
    };
  } catch (error) {
    if (error instanceof TemplateError) return { ...job, state: 'failed', message: error.message };
    throw error;
  }
}

export function startExport(call: Call): Reply {
  const { state } = call;
  const receiver = findReceiver(call);
  const request = parse(requestSchema, call.body).export;
  if (receiver.redacted) throw refusal(422, 'receiver_redacted', 'The receiver has been redacted.');
  if (!receiver.hostnames.split(',').some((host) => request.url.startsWith(`${host.trim()}/`))) {
    throw refusal(422, 'invalid_receiver_url', "The url is not on one of the receiver's hostnames.");
  }
  const job: Export = {
    ...state.newRecord(receiver.environmentKey),
    type: 'ExportPaymentMethods',
    state: 'pending',
    message: 'Pending',
    receiverToken: receiver.token,
    url: request.url,
    template: request.body,
    callbackUrl: request.callback_url,
    submitted: request.payment_method_tokens,
    data: request.payment_method_data,
  };
  if (state.readings.oversizeExport === 'refused' && rendered(state, job).message === TOO_LARGE) {
    throw refusal(422, 'export_too_large', TOO_LARGE);
  }
  state.saveTransaction(job);
  state.schedule({ kind: 'export', token: job.token }, EXPORT_MS);
  return { status: 202, body: { transaction: exportView(state, job) } };
}

export function finishExport(state: State, token: string): void {
  const queued = existing(state.transactions, token);
  if (queued.type !== 'ExportPaymentMethods' || queued.state !== 'pending') return;
  const job = rendered(state, queued);
  state.saveTransaction(job);
  for (const included of job.included ?? [])
    state.methods.set(included, { ...existing(state.methods, included), cvv: undefined });
  const { environmentKey, callbackUrl: url } = job;
  if (url === undefined) return;
  const entry = exportView(state, job);
  queueCallback(state, { environmentKey, url, format: 'json', entry }, state.readings.exportCallbacksSigned);
}

/** What lies on the receivers' servers: a later file replaces an earlier one of the same name. */
export function exportedFiles(state: State, environmentKey: string): { url: string; body: string }[] {
  const files = state.listedUnder(environmentKey).flatMap((job) => ('file' in job && job.file ? [job.file] : []));
  return [...new Map(files.map((file) => [file.url, { ...file }])).values()];
}
