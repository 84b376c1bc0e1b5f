import { createPublicKey } from 'node:crypto';
import * as z from 'zod';
import { MINUTE_MS } from '../time.js';
import { type Call, findGateway, header, notFound, ok, parse, type Reply } from './call.js';
import type { Certificate, Gateway, Json } from './records.js';
import { type State, scoped } from './state.js';

export interface EnvironmentSetup {
  environmentKey: string;
  accessSecret: string;
  signingSecret?: string;
  /** `sandbox: false` makes a production gateway, which Recover will not mix with the others. */
  gateways: { token: string; type?: string; sandbox?: boolean }[];
  certificate?: { token: string; publicKeyPem: string };
  updaterCallbackUrl?: string;
  scaProviderKey?: string;
}

function holdsRsaKey(pem: string): boolean {
  try {
    return !pem.includes('PRIVATE KEY') && createPublicKey(pem).asymmetricKeyType === 'rsa';
  } catch {
    return false;
  }
}

const gatewaySchema = z.object({
  gateway: z.object({
    gateway_type: z.string().regex(/^[a-z][a-z0-9_]*$/),
    description: z.string().optional(),
    sandbox: z.boolean().default(false),
  }),
});
const certificateSchema = z.object({ certificate: z.object({ pem: z.string().refine(holdsRsaKey) }) });

export function addEnvironment(state: State, setup: EnvironmentSetup): void {
  const { environmentKey: key, certificate } = setup;
  const known = state.environments.get(key);
  state.environments.set(key, {
    ...known,
    key,
    accessSecret: known?.accessSecret ?? setup.accessSecret,
    signingSecret: setup.signingSecret ?? known?.signingSecret ?? state.newToken(),
    secureTokenization: certificate !== undefined || known?.secureTokenization === true,
    scaProviderKey: known?.scaProviderKey ?? setup.scaProviderKey,
    updaterCallbackUrl: setup.updaterCallbackUrl ?? known?.updaterCallbackUrl,
  });
  for (const { token, type, sandbox } of setup.gateways) {
    const id = scoped(key, token);
    const gateway = state.gateways.get(id) ?? {
      ...state.newRecord(key),
      token,
      type: 'test',
      sandbox: true,
      behaviour: 'normal',
    };
    state.gateways.set(id, { ...gateway, type: type ?? gateway.type, sandbox: sandbox ?? gateway.sandbox });
  }
  if (certificate === undefined) return;
  const { token, publicKeyPem: pem } = certificate;
  state.certificates.set(scoped(key, token), { ...state.newRecord(key), token, pem });
}

export function gatewayView(gateway: Gateway): Json {
  const offsite = gateway.type === 'stripe_payment_intents';
  return {
    ...header(gateway),
    gateway_type: gateway.type,
    name: gateway.type === 'test' ? 'Spreedly Test' : gateway.type,
    description: gateway.description ?? null,
    sandbox: gateway.sandbox,
    state: gateway.redacted ? 'redacted' : 'retained',
    redacted: gateway.redacted ?? false,
    payment_methods: ['credit_card', 'apple_pay', 'google_pay', ...(offsite ? ['stripe_apm'] : [])],
    characteristics: ['purchase', 'authorize', 'capture', 'credit', 'void', 'verify', 'reference_purchase'],
    gateway_specific_fields: gateway.type === 'test' ? ['simulate_decline'] : [],
    credentials: [],
  };
}

export function createGateway({ state, environment, body }: Call): Reply {
  const { gateway_type: type, description, sandbox } = parse(gatewaySchema, body).gateway;
  const record = state.newRecord(environment.key);
  const gateway: Gateway = { ...record, type, description, sandbox: sandbox || type === 'test', behaviour: 'normal' };
  state.gateways.set(scoped(environment.key, gateway.token), gateway);
  return { status: 201, body: { gateway: gatewayView(gateway) } };
}

export function showGateway(call: Call): Reply {
  return ok({ gateway: gatewayView(findGateway(call)) });
}

export function redactGateway(call: Call): Reply {
  call.state.gateways.set(scoped(call.environment.key, call.token), { ...findGateway(call), redacted: true });
  return showGateway(call);
}

export function certificateView(certificate: Certificate): Json {
  return { ...header(certificate), pem: certificate.pem, csr: null, level: 'environment' };
}

/** The vendor has a dashboard switch for secure tokenization. Here the first certificate turns it on. */
export function createCertificate({ state, environment, body }: Call): Reply {
  const certificate = { ...state.newRecord(environment.key), ...parse(certificateSchema, body).certificate };
  state.certificates.set(scoped(environment.key, certificate.token), certificate);
  state.environments.set(environment.key, { ...environment, secureTokenization: true });
  return { status: 201, body: { certificate: certificateView(certificate) } };
}

export function regenerateSigningSecret({ state, environment, token }: Call): Reply {
  if (token !== environment.key) notFound('environment');
  const until = state.now() + state.readings.oldSigningSecretMinutes * MINUTE_MS;
  const signingSecret = state.newToken();
  const formerSigningSecret = { secret: environment.signingSecret, until };
  state.environments.set(environment.key, { ...environment, signingSecret, formerSigningSecret });
  return ok({ environment: { key: environment.key, signing_secret: signingSecret } });
}
