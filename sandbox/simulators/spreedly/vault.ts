import * as z from 'zod';
import { type Call, header, notFound, ok, owned, parse, type Reply, refusal } from './call.js';
import { methodView, recordEvent, storageState, vaultTransactionView } from './method-view.js';
import { addMethod, CVV_LIFETIME_MS, holderFields, metadataSchema, text } from './new-method.js';
import type { Method } from './records.js';

const createSchema = z.object({ payment_method: z.looseObject({}) });
const redactSchema = z.object({ transaction: z.object({ remove_personal_data: z.boolean().optional() }).optional() });
const recacheSchema = z.object({
  payment_method: z.object({ credit_card: z.object({ verification_value: text.pipe(z.string().regex(/^\d{3,4}$/)) }) }),
});
const updateSchema = z.object({
  payment_method: z.looseObject({
    month: z.coerce.number().int().min(1).max(12).optional(),
    year: z.coerce.number().int().min(1000).max(9999).optional(),
    metadata: metadataSchema.optional(),
    managed: z.boolean().optional(),
    eligible_for_card_updater: z.boolean().optional(),
    number: z.never().optional(),
    verification_value: z.never().optional(),
  }),
});
const dropMetadataSchema = z.object({ keys: z.array(z.string()) });

export function findMethod(call: Call, token = call.token): Method {
  return owned(call, call.state.methods, token) ?? notFound('payment method');
}

function succeeded({ state }: Call, method: Method, type: string): Reply {
  return ok({ transaction: vaultTransactionView(state, recordEvent(state, method, type)) });
}

function failed({ state }: Call, method: Method, type: string, failure: { key: string; message: string }): Reply {
  const transaction = {
    ...header(state.newRecord(method.environmentKey)),
    succeeded: false,
    transaction_type: type,
    state: 'failed',
    message_key: `messages.${failure.key}`,
    message: failure.message,
    payment_method: methodView(state, method),
  };
  return { status: 422, body: { transaction } };
}

export function createMethod({ state, environment, body }: Call): Reply {
  const event = addMethod(state, environment.key, parse(createSchema, body).payment_method);
  return { status: 201, body: { transaction: vaultTransactionView(state, event) } };
}

export function showMethod(call: Call): Reply {
  return ok({ payment_method: methodView(call.state, findMethod(call)) });
}

export function updateMethod(call: Call): Reply {
  const method = findMethod(call);
  const fields = parse(updateSchema, call.body).payment_method;
  method.holder = { ...method.holder, ...holderFields(fields) };
  method.month = fields.month ?? method.month;
  method.year = fields.year ?? method.year;
  method.managed = fields.managed ?? method.managed;
  method.eligibleForUpdater = fields.eligible_for_card_updater ?? method.eligibleForUpdater;
  if (fields.metadata !== undefined) method.metadata = { ...method.metadata, ...fields.metadata };
  recordEvent(call.state, method, 'UpdatePaymentMethod', Object.keys(fields));
  return showMethod(call);
}

export function dropMetadata(call: Call): Reply {
  const method = findMethod(call);
  const { keys } = parse(dropMetadataSchema, call.body);
  method.metadata = Object.fromEntries(Object.entries(method.metadata ?? {}).filter(([key]) => !keys.includes(key)));
  call.state.save(call.state.methods, method);
  return showMethod(call);
}

export function retain(call: Call): Reply {
  const method = findMethod(call);
  const storage = storageState(call.state, method);
  if (storage === 'redacted') {
    return failed(call, method, 'RetainPaymentMethod', {
      key: 'unable_to_retain_a_redacted_payment_method',
      message: 'The payment method has been redacted. Therefore, it cannot be retained.',
    });
  }
  if (storage === 'retained' && !call.state.readings.retainAndRedactRepeatable) {
    return failed(call, method, 'RetainPaymentMethod', { key: 'already_retained', message: 'It is already retained.' });
  }
  method.storageState = 'retained';
  return succeeded(call, method, 'RetainPaymentMethod');
}

export function redact(call: Call): Reply {
  const method = findMethod(call);
  const { transaction } = parse(redactSchema, call.body);
  if (storageState(call.state, method) === 'redacted' && !call.state.readings.retainAndRedactRepeatable) {
    return failed(call, method, 'RedactPaymentMethod', { key: 'already_redacted', message: 'It is already redacted.' });
  }
  method.storageState = 'redacted';
  method.cvv = undefined;
  if (transaction?.remove_personal_data === true) {
    method.holder = {};
    for (const past of call.state.transactionsUnder(method.token)) {
      call.state.saveTransaction({ ...past, echo: { ...past.echo, email: null, ip: null } });
    }
  }
  return succeeded(call, method, 'RedactPaymentMethod');
}

export function recache(call: Call): Reply {
  const method = findMethod(call);
  const value = parse(recacheSchema, call.body).payment_method.credit_card.verification_value;
  if (method.storageState !== 'retained') {
    throw refusal(422, 'payment_method_not_retained', 'Only a retained payment method can be recached.');
  }
  method.cvv = { value, until: call.state.now() + CVV_LIFETIME_MS };
  const reply = succeeded(call, method, 'RecacheSensitiveData');
  return call.state.readings.recacheReplyRoot === 'transaction' ? reply : showMethod(call);
}
