// The seam between payments and the gateways. Nothing outside `lib/gateways` knows a gateway's field names.
import type { Card, Customer, Decline } from '../core/fields.js';
import type { Fees, Reporting } from './extras.js';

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
  /** The card is to be usable again afterwards. */
  saveCard: boolean;
  fees?: Fees;
  reporting?: Reporting;
  /** The approved operation that a capture, void or refund acts on. */
  parent?: { kind: OperationKind; reference: string; transactionId?: string };
  sentAt: number;
}

/** A card as a gateway holds it. */
export interface HeldCard {
  token: string;
  card: Card;
  /** The same for the same card number. */
  fingerprint?: string;
}

export type Verdict =
  | { kind: 'approved'; transactionId?: string; authorizationCode?: string; held?: HeldCard }
  | { kind: 'declined'; decline: Decline }
  /** Refused before any money moved. `doubtful` marks a refusal that a doubled request would also get. */
  | { kind: 'failed'; decline: Decline; doubtful?: boolean };

export type Outcome =
  | Verdict
  /** The request provably never left. */
  | { kind: 'not_sent' }
  /** Money may have moved. Look it up; never send it again. */
  | { kind: 'unknown' };

export type Finding =
  | Verdict
  /** Every place that could hold the operation answered, and none does. */
  | { kind: 'missing' }
  | { kind: 'inconclusive' };

export type SaveOutcome =
  { kind: 'saved'; held: HeldCard } | { kind: 'declined'; decline: Decline } | { kind: 'unavailable' };

export interface PaymentGateway {
  /** Which of the provider's accounts this is. A look-up on any other account would prove nothing. */
  account: string;
  /** A call can outlast an API request, so a worker makes it. */
  slow: boolean;
  /** After this long, whoever was sending has had its answer or has died. */
  callTimeMaxMs: number;
  send(operation: Operation): Promise<Outcome>;
  lookUp(operation: Operation): Promise<Finding>;
  /** Turns a browser's short-lived token into a lasting one, without charging. */
  saveCard(token: string): Promise<SaveOutcome>;
}
