// 3DS2 Global: an SCA provider authenticates a card apart from any gateway, and a charge then names the result.
import * as z from 'zod';
import { MINUTE_MS } from '../time.js';
import { type Call, header, ok, owned, parse, type Reply, refusal } from './call.js';
import { amountSchema, currencySchema } from './gateway.js';
import { storageState } from './method-view.js';
import type { Authentication, Json } from './records.js';
import { existing, type State } from './state.js';

const SCENARIOS = ['authenticated', 'challenge', 'not_authenticated'] as const;
type Scenario = Authentication['scenario'];

/** The cards of Spreedly's own browser tests. Any other passes without a challenge. */
const CARD_SCENARIOS: Record<string, Scenario> = {
  '5248481111200179': 'not_authenticated',
  '5111220000000009': 'challenge',
};
const STAGES = { authenticated: 'succeeded', challenge: 'challenge', not_authenticated: 'failed' } as const;
const FLOWS = { authenticated: 'frictionless', challenge: 'challenge', not_authenticated: 'not_authenticated' };
const START_WITHIN_MS = 30_000;
const CHALLENGE_MS_MAX = 10 * MINUTE_MS;

const requestSchema = z.object({
  transaction: z.object({
    payment_method_token: z.string().min(1),
    browser_info: z.base64().min(1),
    amount: amountSchema.optional(),
    currency_code: currencySchema.optional(),
    test_scenario: z.object({ scenario: z.enum(SCENARIOS) }).optional(),
  }),
});

const isPending = ({ stage }: Authentication): boolean => stage === 'challenge' || stage === 'device_fingerprint';

function moved(state: State, authentication: Authentication, change: Partial<Authentication>): Authentication {
  const next = { ...authentication, ...change };
  state.save(state.authentications, next);
  return next;
}

/** As it stands now. */
export function findAuthentication(state: State, token: string): Authentication | undefined {
  const found = state.authentications.get(token);
  if (found === undefined || !isPending(found) || !state.readings.abandonedAuthenticationFails) return found;
  return state.now() - found.createdAt < CHALLENGE_MS_MAX ? found : moved(state, found, { stage: 'failed' });
}

export function authenticationView(state: State, authentication: Authentication): Json {
  const { token, stage, scenario } = authentication;
  const outcome = isPending(authentication) ? 'pending' : stage;
  const action = {
    required_action: isPending(authentication) ? stage : 'none',
    challenge_form_embed_url: stage === 'challenge' ? `${state.settings.origin}/3ds/${token}` : null,
  };
  return {
    ...header(authentication),
    transaction_type: 'Sca::Authentication',
    state: outcome,
    succeeded: stage === 'succeeded',
    message: stage === 'failed' ? 'Failed SCA authentication.' : null,
    sca_provider_key: authentication.providerKey,
    payment_method_key: authentication.methodToken,
    amount: authentication.amount ?? null,
    currency_code: authentication.currency ?? null,
    flow_performed: outcome === 'pending' ? null : FLOWS[scenario],
    authentication_value: stage === 'succeeded' ? Buffer.from(`cavv ${token}`).toString('base64') : null,
    three_ds_version: '2.2.0',
    ...(state.readings.requiredActionPlace === 'direct' ? action : { sca_authentication: action }),
  };
}

export function authenticate(call: Call): Reply {
  const { state, environment } = call;
  if (call.token !== environment.scaProviderKey) {
    throw refusal(404, 'sca_provider_not_found', 'Unable to find the specified SCA provider.');
  }
  const request = parse(requestSchema, call.body).transaction;
  const method = owned(call, state.methods, request.payment_method_token);
  if (method === undefined || storageState(state, method) === 'redacted') {
    throw refusal(422, 'payment_method_not_found', 'Unable to find the specified payment method.');
  }
  const scenario = request.test_scenario?.scenario ?? CARD_SCENARIOS[method.number] ?? 'authenticated';
  const authentication: Authentication = {
    ...state.newRecord(environment.key),
    providerKey: call.token,
    methodToken: method.token,
    amount: request.amount,
    currency: request.currency_code,
    scenario,
    stage: state.readings.bankTakesFingerprint ? 'device_fingerprint' : STAGES[scenario],
  };
  state.save(state.authentications, authentication);
  const status = authentication.stage === 'failed' ? state.readings.failedAuthenticationStatus : 201;
  return { status, body: { transaction: authenticationView(state, authentication) } };
}

function ownAuthentication(call: Call, token: string): Authentication | undefined {
  return owned(call, call.state.authentications, token) && findAuthentication(call.state, token);
}

/** Nothing if the token is not an authentication's. */
export function showAuthentication(call: Call): Reply | undefined {
  const found = ownAuthentication(call, call.token);
  return found && ok({ transaction: authenticationView(call.state, found) });
}

export function complete(call: Call): Reply {
  const { state } = call;
  const found = ownAuthentication(call, call.token);
  if (found === undefined || !isPending(found)) {
    throw refusal(422, 'transaction_not_pending', 'Only a pending transaction can be completed.');
  }
  const stage = found.started ? STAGES[found.scenario] : 'failed';
  const next = found.stage === 'device_fingerprint' ? moved(state, found, { stage }) : found;
  return ok({ transaction: authenticationView(state, next) });
}

/** The library's `start`. The bank gives up on a browser that comes late. */
export function startInBrowser(state: State, token: string): Authentication | undefined {
  const found = findAuthentication(state, token);
  if (found === undefined || !isPending(found) || found.started) return found;
  const isLate = state.now() - found.createdAt > START_WITHIN_MS;
  return moved(state, found, isLate ? { stage: 'failed' } : { started: true });
}

export function answerChallenge(state: State, token: string, passes: boolean): Authentication | undefined {
  const found = findAuthentication(state, token);
  if (found?.stage !== 'challenge' || !found.started) return found;
  return moved(state, found, { stage: passes ? 'succeeded' : 'failed' });
}

/** A charge's fields, with the card that its authentication stands for. */
export function withAuthenticatedCard(call: Call, fields: Json): Json {
  const { state } = call;
  const { sca_authentication_token: token } = fields;
  if (token === undefined) return fields;
  const found = typeof token === 'string' ? ownAuthentication(call, token) : undefined;
  const isGood =
    found?.stage === 'succeeded' &&
    fields.payment_method_token === undefined &&
    (found.amount ?? fields.amount) === fields.amount &&
    (found.currency ?? fields.currency_code) === fields.currency_code &&
    state.now() - found.updatedAt <= state.readings.authenticationMinutes * MINUTE_MS &&
    (!found.used || state.readings.authenticationReusable);
  if (!isGood) throw refusal(422, 'sca_authentication_invalid', 'The SCA authentication cannot be used for this.');
  state.authentications.set(found.token, { ...found, used: true });
  return { ...fields, payment_method_token: existing(state.methods, found.methodToken).token };
}
