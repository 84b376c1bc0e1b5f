// The seam between payments and the gateways. Nothing outside `lib/gateways` knows a gateway's field names.

import * as z from 'zod';
import { type Card, type Customer, type Decline, declineSchema } from '#lib/base/core/fields.js';
import type { Fees, Reporting } from './extras.js';
import type { ChargeOptions, Wallet } from './options.js';
import type { Controls } from './sportspay/control.js';

export const OPERATION_KINDS = ['sale', 'authorize', 'capture', 'void', 'refund'] as const;
export type OperationKind = (typeof OPERATION_KINDS)[number];

/** One message that moves money, as it was recorded before sending. */
export interface Operation {
  kind: OperationKind;
  /** Used for this operation alone. */
  reference: string;
  /** Shared by all the operations of one payment. */
  invoice: string;
  amount: number;
  currency: string;
  customer: Customer;
  description?: string;
  /** The gateway's token for the card. */
  token?: string;
  /** That token is a lasting one, which no request can use up. */
  isCardStored?: boolean;
  /** The card is to be usable again afterwards. */
  saveCard: boolean;
  fees?: Fees;
  reporting?: Reporting;
  options?: ChargeOptions;
  /** The gateway's own id for this operation, once it has named one. */
  transactionId?: string;
  /** The approved operation that a capture, void or refund acts on. */
  parent?: { kind: OperationKind; reference: string; transactionId?: string; createdAt: number };
  sentAt: number;
}

/** A card as a gateway holds it. */
export interface HeldCard {
  token: string;
  card: Card;
  /** The same for the same card number. */
  fingerprint?: string;
  /** The gateway will forget it, so it cannot be saved. */
  temporary?: boolean;
}

/** What became of a charge on one of several gateways that the provider tried in one call. */
export const trySchema = z.object({
  gateway: z.enum(['primary', 'backup', 'second_backup']),
  gatewayType: z.string().nullable(),
  transactionId: z.string(),
  status: z.enum(['processing', 'unknown', 'succeeded', 'declined', 'failed']),
  decline: declineSchema.nullable(),
});
export type Try = z.infer<typeof trySchema>;

/** What the payer's page needs to finish a payment at a bank. Never put it in an event or a log. */
export const payerActionSchema = z.object({ clientSecret: z.string().nullable(), url: z.string().nullable() });
export type PayerAction = z.infer<typeof payerActionSchema>;

/** `recoverNote` is why the provider did not use the backup gateways as it was asked to. */
export type Verdict = { tries?: Try[]; recoverNote?: string } & (
  | {
      kind: 'approved';
      transactionId?: string;
      gatewayTransactionId?: string;
      authorizationCode?: string;
      held?: HeldCard;
    }
  /** `doubtful` marks a refusal that a doubled request would also get. */
  | { kind: 'declined'; decline: Decline; doubtful?: boolean }
  /** Refused before any money moved. */
  | { kind: 'failed'; decline: Decline; doubtful?: boolean }
);

/** The gateway has it, and says that it is not over. */
export interface Pending {
  kind: 'pending';
  transactionId: string;
  waitingFor: 'payer' | 'bank';
  action?: PayerAction;
}

export const refusalSchema = z.object({ code: z.string(), said: z.string() });
export type Refusal = z.infer<typeof refusalSchema>;

/** Money may have moved. Look it up; never send it again. */
export interface Unknown {
  kind: 'unknown';
  /** A code that the gateway does not document, and its words. */
  refusal?: Refusal;
  transactionId?: string;
  tries?: Try[];
}

export type Outcome =
  | Verdict
  | Pending
  | Unknown
  /** The request provably never left. */
  | { kind: 'not_sent' };

export type Finding =
  | Verdict
  | Pending
  | Unknown
  /** Every place that could hold the operation answered, and none does. */
  | { kind: 'missing' }
  /**
   * `retryInMs` says that the gateway could not be asked yet, because of its rate limit. `uncontrolled` says that it is
   * nowhere to be found, but that Dues knows no other transaction to try the search on.
   */
  | { kind: 'inconclusive'; retryInMs?: number; uncontrolled?: boolean };

/** What the check of a card may carry beside its token. */
export type Verifying = Pick<ChargeOptions, 'authenticationToken'> & {
  /** The card is for a plan, which may charge it at once. */
  forPlan?: true;
  /** The payer's. */
  ip?: string;
};

export type SaveOutcome =
  | { kind: 'saved'; held: HeldCard }
  | { kind: 'declined'; decline: Decline }
  | { kind: 'unavailable'; decline?: Decline };

export interface PaymentGateway {
  /** Which of the provider's accounts this is. A look-up on any other account would prove nothing. */
  account: string;
  /** A call can outlast an API request, so a worker makes it. */
  slow: boolean;
  /** After this long, whoever was sending has had its answer or has died. */
  callTimeMaxMs: number;
  /** A capture, void or refund needs the card's token, and not only the transaction's id. */
  amendsByCard: boolean;
  send(operation: Operation): Promise<Outcome>;
  /** `controls` is for a gateway whose search is not documented. */
  lookUp(operation: Operation, controls: Controls): Promise<Finding>;
  /** Turns a browser's short-lived token into a lasting one, without charging. */
  saveCard(token: string, verifying?: Verifying): Promise<SaveOutcome>;
  /** Turns a wallet's payload into a short-lived token, by which a lost charge can be found. */
  openWallet?(wallet: Wallet, customer: Customer): Promise<SaveOutcome>;
  /** Erases a saved card at the gateway. False means that it should be tried again. */
  forgetCard?(token: string): Promise<boolean>;
}

/** For a person to read, after "a". */
export const nameOfKind = (kind: OperationKind): string => (kind === 'authorize' ? 'hold' : kind);
