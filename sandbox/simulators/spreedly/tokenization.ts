import { verify } from 'node:crypto';
import * as z from 'zod';
import { MINUTE_MS, SECOND_MS } from '../time.js';
import { type Call, parse, type Reply, refusal } from './call.js';
import { text } from './new-method.js';
import { scoped } from './state.js';
import { createMethod, recache } from './vault.js';

const SIGNATURE_LIFETIME_MS = 30 * MINUTE_MS;

const signedSchema = z.object({
  nonce: z.string().min(1),
  timestamp: text,
  certificate_token: z.string(),
  signature: z.base64(),
});
const bodySchema = z.object({ payment_method: z.looseObject({}) });

function checkSignedValues({ state, environment, body }: Call): void {
  if (!environment.secureTokenization) return;
  const { badSignatureStatus: status, tokenizationSkewSeconds } = state.readings;
  const invalid = refusal(status, 'invalid_enhanced_authentication_params', 'The authentication values are invalid.');
  const values = signedSchema.safeParse(body).data;
  if (values === undefined) throw invalid;

  // The nonce is spent even if the request goes on to fail.
  const nonce = scoped(environment.key, values.nonce);
  if (state.nonces.get(nonce)) throw refusal(401, 'replayed_tokenization_nonce', 'The nonce has already been used');
  state.nonces.set(nonce, true);

  const certificate = state.certificates.get(scoped(environment.key, values.certificate_token));
  const signed = Buffer.from(values.nonce + values.timestamp + values.certificate_token);
  if (!certificate || !verify('sha256', signed, certificate.pem, Buffer.from(values.signature, 'base64')))
    throw invalid;

  const ageMs = state.now() - Number(values.timestamp) * SECOND_MS;
  if (
    !/^\d+$/.test(values.timestamp) ||
    ageMs > SIGNATURE_LIFETIME_MS ||
    ageMs < -tokenizationSkewSeconds * SECOND_MS
  ) {
    throw refusal(status, 'invalid_tokenization_timestamp', 'The timestamp is invalid.');
  }
}

export function tokenizeFromBrowser(call: Call): Reply {
  checkSignedValues(call);
  const method = parse(bodySchema, call.body).payment_method;
  return createMethod({ ...call, body: { payment_method: { ...method, retained: false } } });
}

export function recacheFromBrowser(call: Call): Reply {
  checkSignedValues(call);
  return recache(call);
}
