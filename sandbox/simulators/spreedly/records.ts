import type { LedgerEntry } from '../simulator.js';

export type Json = Record<string, unknown>;

export interface Owned {
  token: string;
  environmentKey: string;
  createdAt: number;
  updatedAt: number;
}

export interface Environment {
  key: string;
  accessSecret: string;
  signingSecret: string;
  formerSigningSecret?: { secret: string; until: number };
  secureTokenization: boolean;
  updaterCallbackUrl?: string;
  scaProviderKey?: string;
}

/** `class` is how Recover's own table rates the code. Without one the code is unmapped, and so hard. */
export interface Decline {
  errorCode: string;
  message?: string;
  declineCode?: string;
  class?: 'hard' | 'soft' | 'outage';
}

export type Outcome =
  | 'approve'
  | 'decline'
  | 'insufficient_funds'
  | 'expired_card'
  | 'stolen_card'
  | 'closed_account'
  | 'hard_decline'
  | 'soft_decline'
  | 'outage'
  | 'timeout_charged'
  | 'timeout_not_charged'
  | Decline;

/** `normal` leaves the outcome to the card. */
export type GatewayBehaviour = 'normal' | Outcome;

export interface Gateway extends Owned {
  type: string;
  sandbox: boolean;
  description?: string;
  redacted?: boolean;
  behaviour: GatewayBehaviour;
}

export interface Certificate extends Owned {
  pem: string;
}

export type UpdateType =
  | 'ReplacePaymentMethod'
  | 'ClosePaymentMethod'
  | 'ContactCardHolder'
  | 'InvalidReplacePaymentMethod'
  | 'NoUpdate'
  | 'NonParticipating'
  | 'CardHolderOptOut'
  | 'UnknownToNetwork';

export interface CardUpdate {
  /** `error` and `rejected` are inquiries that brought no result. */
  type: UpdateType | 'error' | 'rejected';
  number?: string;
  month?: number;
  year?: number;
  errorCode?: string;
}

export interface Method extends Owned {
  type: string;
  storageState: 'cached' | 'retained' | 'used' | 'redacted';
  number: string;
  month: number | null;
  year: number | null;
  /** Names, email and addresses, under the vendor's field names. */
  holder: Record<string, string>;
  cvv?: { value: string; until: number };
  metadata?: Record<string, unknown>;
  eligibleForUpdater: boolean;
  managed: boolean;
  lastUsedAt?: number;
  /** A wallet's payload as it arrived. */
  walletData?: Json;
  apmTypes?: string[];
  nextUpdate?: CardUpdate;
  accountClosed?: boolean;
}

type TransactionState =
  'succeeded' | 'pending' | 'processing' | 'failed' | 'gateway_processing_failed' | 'gateway_setup_failed' | 'unknown';

export interface Snapshot {
  paymentToken: string;
  gatewayTokens: string[];
  previousTokens: string[];
  mode: 'standard' | 'outage_only';
  customErrorUsed: boolean;
  overridden: boolean;
  messages: Record<string, string>;
}

export interface Transaction extends Owned {
  type: 'Purchase' | 'Authorization' | 'Verification' | 'OffsitePurchase' | 'Capture' | 'Void' | 'Credit';
  state: TransactionState;
  gatewayToken: string;
  methodToken: string;
  amount: number;
  currency: string | null;
  orderId?: string;
  /** Request fields that the reply repeats. */
  echo: Json;
  referenceToken?: string;
  gatewayTransactionId?: string;
  decline?: Decline;
  /** Why it stopped before reaching a gateway. */
  failure?: { key: string; message: string };
  /** What the gateway did, whatever `state` says. */
  acted: boolean;
  line?: LedgerEntry & { captureToken?: string };
  inFlightUntil?: number;
  snapshot?: Snapshot;
  offsite?: { redirectUrl: string; callbackUrl: string; format: 'json' | 'xml'; clientSecret: string };
}

export interface Authentication extends Owned {
  providerKey: string;
  methodToken: string;
  amount?: number;
  currency?: string;
  scenario: 'authenticated' | 'challenge' | 'not_authenticated';
  stage: 'device_fingerprint' | 'challenge' | 'succeeded' | 'failed';
  /** Whether a browser has run the library for it. */
  started?: boolean;
  used?: boolean;
}

export interface Receiver extends Owned {
  type: string;
  hostnames: string;
  user?: string;
  credentials: { name: string; value: string; safe?: boolean }[] | null;
  redacted?: boolean;
}

export interface Export extends Owned {
  type: 'ExportPaymentMethods';
  state: 'pending' | 'succeeded' | 'failed';
  message: string;
  receiverToken: string;
  url: string;
  template: string;
  callbackUrl?: string;
  submitted: string[];
  data?: Record<string, Json>;
  included?: string[];
  excluded?: Record<string, string>;
  file?: { url: string; body: string };
}

export interface CardEvent extends Owned {
  type: string;
  methodToken: string;
  changed?: string[];
}

export interface Inquiry extends Owned {
  methodToken: string;
  region: string;
  status: 'succeeded' | 'error' | 'rejected';
  message: string;
  errorCode?: string;
  eventToken?: string;
}

export interface Callback {
  kind: 'callback';
  environmentKey: string;
  url: string;
  format: 'json' | 'xml';
  /** The transaction as it stood, so a late callback tells old news. */
  entry: Json;
  tries: number;
}

export type Work = Callback | { kind: 'export' | 'settle_offsite' | 'expire_offsite'; token: string };

export interface Job {
  id: string;
  dueAt: number;
  /** Absent once done. */
  work?: Work;
}
