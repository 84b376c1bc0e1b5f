// biome-ignore-all format: generated
// Generated from the OpenAPI document by `npm run openapi`. Do not edit it.
import type { NoInput, OperationSpec, Pages, RequestOptions } from './operation.js';

export type Merchant = MerchantSummary & {
  /** Give this to SportsPay. Only admin keys see it. */
  notificationUrl: string | null;
  /** Give this to Spreedly for card updates. Only admin keys see it. */
  spreedlyCallbackUrl: string | null;
  /** Give this to SportsPay as both the success and the failure URL. */
  returnUrl: string;
};

export type RecoverInput = {
  /** The backups, in order. */
  gatewayTokens: Array<string>;
  /** `standard` tries a backup after an outage or a soft decline. */
  mode?: "standard" | "outage_only";
  /** A second backup is tried after any failure of the first, even a timeout, so it can charge twice. */
  allowSecondBackup?: boolean;
  /** By the primary's gateway type: further failures after which a backup is tried. */
  customErrors?: Record<string, {
    errorCodes?: Array<string>;
    messages?: Array<string>;
    declineCodes?: Array<string>;
    /** Replace Spreedly's own list instead of adding to it. */
    override?: boolean;
  }>;
};

export type MerchantSummary = {
  id: string;
  name: string;
  timeZone: string;
  currency: string;
  locale: "en" | "fr";
  allowedOrigins: Array<string>;
  declineLimit: number;
  followUp: {
    /** Days after a soft decline on which the instalment is tried again. */
    retryAfterDays: Array<number>;
    /** What happens when the retries run out. `skip` removes the instalment and goes on with the rest. */
    finalAction: "leave_past_due" | "skip" | "pause" | "cancel";
    /** When the payer is reminded of a due date. Null sends no reminders. */
    reminderDaysBefore: number | null;
    /** How many days a raised, added or earlier charge waits after the payer has been told of it. */
    noticeDays: number;
    /** Send a receipt for each payment and refund of a plan. */
    receipts: boolean;
  };
  contact: {
    email: string;
    phone?: string;
    address?: string;
  } | null;
  accounts: {
    clearing?: MerchantSummaryAccountsClearing;
    undeposited?: MerchantSummaryAccountsClearing;
    bank?: MerchantSummaryAccountsClearing;
    income?: MerchantSummaryAccountsClearing;
    refunds?: MerchantSummaryAccountsClearing;
    platform_fees?: MerchantSummaryAccountsClearing;
    splits?: MerchantSummaryAccountsClearing;
    disputes?: MerchantSummaryAccountsClearing;
    unexplained?: MerchantSummaryAccountsClearing;
    /** For the part of `clearing` that went through Spreedly. The default is what is set for `clearing`, or else an account of its own. */
    spreedlyClearing?: MerchantSummaryAccountsClearing;
    /** A program's own account, in place of `income`. */
    programs?: Record<string, MerchantSummaryAccountsClearing>;
    /** The full name of a rate. The default is `Tax Exempt`. */
    xeroTaxRate?: string;
    /** The tracking category whose options are the programs. */
    xeroTracking?: string;
  };
  logoUrl: string | null;
  refundPolicy: string | null;
  signInUrl: string | null;
  payerMail: {
    oneOffReceipts: boolean;
  };
  sportspay: {
    terminalId: string;
    /** The terminal has the DYNAMICURL option. */
    dynamicUrls: boolean;
    /** The contract passes the processing fee on to the payer. */
    customerPay: boolean;
    /** Watch open checkouts, to capture a payment whose payer never came back. */
    closedTabRescue: boolean;
  } | null;
  spreedly: {
    environmentKey: string;
    /** For Stripe's payment element, in offsite payments. */
    stripePublishableKey?: string;
    /** The token of the merchant's SCA provider, which switches 3-D Secure on. */
    scaProviderKey?: string;
    googlePay?: {
      /** From Google's console. */
      merchantId: string;
    };
    applePay?: {
      merchantIdentifier: string;
      countryCode: string;
    };
    /** Needs Spreedly's Advanced Vault. With it, Dues also reads each day's updates, in case a callback was lost. */
    cardUpdates?: {
      /** Where the cards are processed. */
      region: "NA" | "EU" | "LATAM";
      /** Ask for news of a saved Visa card before charging it. */
      beforeCharge: boolean;
      /** Ask for news of a saved Visa card that was declined. */
      afterDecline: boolean;
    };
    tokenization?: {
      certificateToken: string;
    };
    recover?: {
      /** `standard` tries a backup after an outage or a soft decline. */
      mode: "standard" | "outage_only";
      /** A second backup is tried after any failure of the first, even a timeout, so it can charge twice. */
      allowSecondBackup: boolean;
      /** By the primary's gateway type: further failures after which a backup is tried. */
      customErrors?: Record<string, {
        errorCodes?: Array<string>;
        messages?: Array<string>;
        declineCodes?: Array<string>;
        /** Replace Spreedly's own list instead of adding to it. */
        override?: boolean;
      }>;
    };
  } | null;
  /** Replaced or removed gateway accounts. Plans and payments that were made on one still use it. */
  formerAccounts: Array<{
    provider: "sportspay" | "spreedly";
    /** The terminal or environment. */
    account: string;
    replacedAt: string;
  }>;
  createdAt: string;
};

export type Key = {
  id: string;
  name: string;
  scopes: Array<"read" | "write" | "refund" | "events:read" | "events:append" | "admin">;
  merchantId: string | null;
  createdAt: string;
  expiresAt: string | null;
  revokedAt: string | null;
};

/** Where the money goes, before refunds. The other four add up to `payerPays`. */
export type Breakdown = {
  payerPays: number;
  /** Before the gateway's own charges to the merchant. */
  merchantGets: number;
  platformGets: number;
  processingFee: number;
  splitToOthers: number;
};

export type Customer = {
  email: string;
  name?: string;
  /** The platform's own id for this person. */
  id?: string;
};

/** The player. */
export type Participant = {
  name: string;
};

export type Decline = {
  /** Such as `insufficient_funds`, `expired_card` or `suspected_fraud`. */
  code: string;
  /** Only `soft` may be retried unattended. `error` means that the issuer was never asked. */
  kind: "soft" | "hard" | "security_code" | "unspecified" | "error";
  /** Safe to show to the payer. */
  message: string;
  gatewayCode: string | null;
};

export type CustomerInput = {
  email: string;
  name?: string;
  /** The platform's own id for this person. */
  id?: string;
};

/** The player. */
export type ParticipantInput = {
  name: string;
};

export type PlatformFeeInput = {
  /** In minor units: 1250 is $12.50. */
  amount: number;
  /** `payer` adds it to the charge, `merchant` takes it out, and `auto` is `payer` only under CustomerPay. */
  paidBy: "payer" | "merchant" | "auto";
};

/** Lines for SportsPay's deposit report. No list may add up to more than the amount. */
export type ReportingInput = {
  programs?: Array<ReportingLineInput>;
  players?: Array<ReportingLineInput>;
  accounts?: Array<ReportingLineInput>;
  /** Parts of the amount that go on to other terminals. */
  splits?: Array<ReportingSplitInput>;
};

export type ReportingLineInput = {
  description: string;
  /** In minor units: 1250 is $12.50. */
  amount: number;
};

export type ReportingSplitInput = {
  terminalId: string;
  /** The transfer group of both terminals. */
  group: string;
  /** In minor units: 1250 is $12.50. */
  amount: number;
  message?: string;
};

export type Checkout = CheckoutSummary & {
  /** Where the payer's browser goes, or what `Dues.mount` shows in its frame. */
  url: string;
};

export type Payment = {
  id: string;
  status: "processing" | "unknown" | "authorized" | "succeeded" | "declined" | "failed" | "voided";
  /** Without fees. After a partial capture, the captured amount. */
  amount: number;
  currency: string;
  refundedAmount: number;
  /** What is left after chargebacks, and every refund that succeeded or still may have. */
  refundableAmount: number;
  /** Of the chargebacks that are open or lost. */
  disputedAmount: number;
  /** A chargeback on it stops the plans of its card, until `release-card`. */
  cardStopped: boolean;
  /** The amount, if it was a backup gateway that took it. Otherwise 0. */
  recoveredAmount: number;
  nextAction: NextAction | null;
  authentication: Authentication | null;
  breakdown: Breakdown;
  customer: Customer;
  orderId: string | null;
  description: string | null;
  metadata: Record<string, string>;
  program: string | null;
  /** An instalment's payment has its plan's. */
  participant: Participant | null;
  reporting: Reporting | null;
  provider: "sportspay" | "spreedly";
  card: Card | null;
  paymentMethodId: string | null;
  checkoutId: string | null;
  planId: string | null;
  instalmentId: string | null;
  decline: Decline | null;
  /** Every message sent for it, but for refunds. */
  attempts: Array<PaymentAttempt>;
  refunds: Array<Refund>;
  disputes: Array<Dispute>;
  createdAt: string;
};

/** What the payer still has to do. `clientSecret`, `publishableKey` and `url` are null in events, in lists, and without the `write` scope. */
export type NextAction = {
  /** `authenticate` is 3-D Secure, and only for a payment with `browserInfo`. */
  type: "offsite" | "authenticate";
  transactionToken: string;
  clientSecret: string | null;
  publishableKey: string | null;
  /** A page of the gateway, if it offers one in place of the payment element. */
  url: string | null;
  /** With `authenticate`: start Spreedly's lifecycle by then. */
  startBy?: string;
  /** With `authenticate`: the payment then fails, and frees its order. */
  expiresAt?: string;
  /** After the step `complete`: pass this to the event's `finalize`. */
  finalize?: Record<string, unknown>;
};

/** 3-D Secure, which comes before the charge. */
export type Authentication = {
  /** `skipped` is for a wallet's device token, which needs none. */
  status: "pending" | "succeeded" | "failed" | "skipped" | "unfinished";
  /** Spreedly's word for how it went, such as `frictionless` or `challenge`. */
  flow: string | null;
};

/** Lines for SportsPay's deposit report. No list may add up to more than the amount. */
export type Reporting = {
  programs?: Array<ReportingLine>;
  players?: Array<ReportingLine>;
  accounts?: Array<ReportingLine>;
  /** Parts of the amount that go on to other terminals. */
  splits?: Array<ReportingSplit>;
};

export type ReportingLine = {
  description: string;
  /** In minor units: 1250 is $12.50. */
  amount: number;
};

export type ReportingSplit = {
  terminalId: string;
  /** The transfer group of both terminals. */
  group: string;
  /** In minor units: 1250 is $12.50. */
  amount: number;
  message?: string;
};

export type Card = {
  brand: string | null;
  last4: string | null;
  expiryMonth: number | null;
  expiryYear: number | null;
};

export type PaymentAttempt = {
  kind: "sale" | "authorize" | "capture" | "void" | "refund";
  status: "processing" | "unknown" | "succeeded" | "declined" | "failed";
  amount: number;
  /** What to search for in the gateway's portal. */
  reference: string;
  decline: Decline | null;
  /** Set when a person decided the outcome. */
  note: string | null;
  createdAt: string;
  transactionId: string | null;
  /** With Spreedly: the id by which the gateway behind it knows this. */
  gatewayTransactionId: string | null;
  authorizationCode: string | null;
  /** With Recover: each gateway that was tried, in order. */
  tries: Array<{
    gateway: "primary" | "backup" | "second_backup";
    gatewayType: string | null;
    transactionId: string;
    status: "processing" | "unknown" | "succeeded" | "declined" | "failed";
    decline: Decline | null;
  }>;
};

export type Refund = {
  id: string;
  paymentId: string;
  status: "processing" | "unknown" | "succeeded" | "declined" | "failed";
  amount: number;
  /** What to search for in the gateway's portal. */
  reference: string;
  decline: Decline | null;
  /** Set when a person decided the outcome. */
  note: string | null;
  createdAt: string;
  /** How much of the platform's fee was given back with it. */
  platformFee: number;
  reason: string | null;
};

export type Dispute = {
  id: string;
  paymentId: string;
  amount: number;
  status: "open" | "won" | "lost";
  reason: string | null;
  createdAt: string;
  resolvedAt: string | null;
};

export type PaymentSourceInput = {
  /** From SportsPay's browser library. */
  oneTimeToken?: string;
  /** The payment method's token, from one of Spreedly's libraries. */
  spreedlyToken?: string;
  googlePay?: WalletInput;
  applePay?: WalletInput;
  /** One of this customer's saved cards. */
  paymentMethodId?: string;
  /** A payment at the payer's bank, through Spreedly and Stripe. */
  offsite?: {
    /** What the payer may choose from, by Stripe's names: `ideal`, `bancontact`, `sepa_debit`. */
    methods: Array<string>;
    /** Where the payer goes after the bank, with `paymentId` added. */
    returnUrl: string;
  };
};

/** The wallet's token or whole result: by itself, as text or as an object, or under `token` beside `billing`. */
export type WalletInput = {
  /** What the wallet gave, as text or as an object. */
  token?: string | Record<string, unknown>;
  billing?: BillingInput;
  /** Replaces the real number. Refused where real money moves. */
  testCardNumber?: "4111111111111111" | "4012888888881881" | "5555555555554444" | "5105105105105100";
};

export type BillingInput = {
  firstName?: string;
  lastName?: string;
  address1?: string;
  address2?: string;
  city?: string;
  state?: string;
  zip?: string;
  country?: string;
};

/** Tells the issuer why a card is being kept, or used again. */
export type StoredCredentialInput = {
  /** `customer` if the payer is there, asking for this charge. */
  initiator: "customer" | "merchant";
  reason?: "unscheduled" | "recurring" | "instalment";
};

export type SportsPayServer = {
  /** `0` or `1`. */
  id: string;
  url: string;
  /** False once an operator has taken it out. */
  inService: boolean;
  /** Set while it has not answered since this failure, and is avoided. */
  failedAt: string | null;
};

export type PaymentMethod = {
  id: string;
  /** `closed`: its network reported the account closed, and it is never charged again. */
  status: "active" | "closed" | "deleted";
  provider: "sportspay" | "spreedly";
  customer: Customer;
  card: Card;
  /** The card's network advises asking the payer for new details. */
  contactCardholder: boolean;
  /** The same for the same card number, within one merchant and provider. */
  fingerprint: string | null;
  createdAt: string;
};

export type Plan = {
  id: string;
  status: "needs_card" | "active" | "past_due" | "paused" | "canceled" | "completed";
  /** All instalments but the removed ones. */
  total: number;
  /** By card or offline. Refunds do not lower it. */
  paid: number;
  /** What has gone back on its payments. */
  refunded: number;
  balance: number;
  /** Every unpaid instalment whose date has passed, declined or not, with or without a card. */
  overdue: number;
  /** Edits can take the total above this only with `allowIncrease`. */
  agreedTotal: number;
  currency: string;
  customer: Customer;
  description: string | null;
  metadata: Record<string, string>;
  program: string | null;
  participant: Participant | null;
  locale: "en" | "fr";
  /** Without it no card is kept, and the payer pays each instalment. */
  autopay: boolean;
  provider: "sportspay" | "spreedly";
  /** The schedule's id at SportsPay. */
  scheduleId: string | null;
  card: Card | null;
  /** Why the plan has stopped using its card. `barred`: the issuer forbids any further try. `disputed`: a chargeback. */
  cardProblem: "deleted" | "closed" | "barred" | "disputed" | null;
  /** With `disputed`: the payment on which to release the card. */
  disputedPaymentId: string | null;
  paymentMethodId: string | null;
  /** In the order of their due dates. */
  instalments: Array<Instalment>;
  /** In the order in which they were recorded. */
  offlinePayments: Array<OfflinePayment>;
  /** Offline money that withdrawals had the club return by hand. */
  offlineRefunds: Array<{
    id: string;
    amount: number;
    refundedOn: string;
  }>;
  discounts: Array<{
    amount: number;
    reason: string;
    createdAt: string;
  }>;
  withdrawal: Withdrawal | null;
  /** When staff last asked for a reminder. */
  remindedAt: string | null;
  pastDue: {
    /** Of the declined instalments. */
    amount: number;
    /** The oldest of them. */
    instalmentId: string;
    since: string;
    decline: Decline;
    retries: number;
    /** The plan has had another card since the decline. */
    newCard: boolean;
    /** What Dues will do by itself. Null when it is up to a person. */
    nextStep: {
      action: "retry" | "reschedule" | "leave_past_due" | "skip" | "pause" | "cancel";
      on: string;
    } | null;
  } | null;
  /** A change that the gateway has not yet confirmed. The other fields do not show it until then. */
  pendingChange: {
    type: "create" | "card" | "add" | "update" | "remove" | "offline_payment" | "postpone" | "pause" | "resume" | "cancel" | "collect" | "pay_off" | "retry" | "discount";
    requestedAt: string;
    /** For a pay-off, the instalments still to charge. */
    stepsLeft: number;
  } | null;
  createdAt: string;
};

export type Instalment = {
  id: string;
  dueOn: string;
  amount: number;
  status: "scheduled" | "processing" | "paid" | "declined" | "paid_offline" | "removed";
  overdue: boolean;
  /** With `followUp.noticeDays`, or after a reversal: it is not charged unattended before this date. */
  heldUntil: string | null;
  /** It is not charged unattended until the payer is told of a change. That lasts if their mail fails. */
  awaitingNotice: boolean;
  paymentId: string | null;
  paidOn: string | null;
  /** What has gone back on its payment. */
  refunded: number;
  /** Above zero on a paid instalment, it was recovered. */
  declineCount: number;
  decline: Decline | null;
  offlineMethod: "cheque" | "cash" | "transfer" | "other" | "grant" | null;
  removalReason: "removed" | "written_off" | "skipped" | "plan_canceled" | null;
  note: string | null;
  /** What to search for in the gateway's portal. */
  reference: string | null;
};

export type OfflinePayment = {
  id: string;
  amount: number;
  paidOn: string;
  method: "cheque" | "cash" | "transfer" | "other" | "grant";
  note: string | null;
  reversedOn: string | null;
  reversalNote: string | null;
};

/** Its amounts are 0 until the plan has been canceled. */
export type Withdrawal = {
  /** `incomplete` has a review item. */
  status: "running" | "completed" | "incomplete";
  keep: number;
  reason: string | null;
  /** What goes back to cards. */
  refund: number;
  /** What was paid offline, and the club must return by hand. */
  refundOffline: number;
  /** The part of `refund` that Dues could not give back. */
  notRefunded: number;
  requestedAt: string;
};

export type Agreement = {
  agreedAt: string;
  /** `payer` on their own page, `key:<id>` through the API, or `gateway` in its portal. */
  agreedBy: string;
  total: number;
  card: Card | null;
  /** What was then still owed. */
  instalments: Array<{
    dueOn: string;
    amount: number;
  }>;
};

export type WithdrawalPreview = {
  /** What goes back to cards. */
  refund: number;
  /** What was paid offline, and the club must return by hand. */
  refundOffline: number;
};

export type BulkPreview = {
  action: "remind" | "postpone" | "withdraw";
  total: number;
  /** How many plans it would act on. */
  plans: number;
  /** How many payments outside plans it would refund. */
  payments: number;
  /** What goes back to cards. */
  refund: number;
  /** What was paid offline, and the club must return by hand. */
  refundOffline: number;
  /** Of the first 2000 objects. What it would act on is `pending`. */
  outcomes: Array<BulkOutcome>;
};

export type BulkOutcome = {
  /** A plan, or a payment that belongs to none. */
  objectId: string;
  outcome: "pending" | "done" | "skipped" | "failed";
  /** Why it was skipped, or failed. */
  code: string | null;
  refund: number;
  refundOffline: number;
};

export type BulkActionSummary = {
  id: string;
  action: "remind" | "postpone" | "withdraw";
  status: "running" | "completed";
  program: string | null;
  /** How many objects it has found so far. */
  total: number;
  done: number;
  /** There was nothing to do to them. */
  skipped: number;
  failed: number;
  /** What has gone back to cards. */
  refunded: number;
  /** What the club must return by hand. */
  refundOffline: number;
  createdAt: string;
  finishedAt: string | null;
};

export type BulkAction = BulkActionSummary & {
  outcomes: Array<BulkOutcome>;
  /** For further outcomes. */
  nextCursor: string | null;
};

export type Family = {
  /** Null if nothing is under this address. */
  customer: Customer | null;
  balances: Array<{
    currency: string;
    /** Of all its plans. */
    balance: number;
    /** Overdue or declined, on plans that are not paused. */
    owedNow: number;
  }>;
};

export type Reconciliation = {
  /** The run's date, in Eastern time. */
  id: string;
  status: "running" | "completed";
  plans: ReconciliationCounts;
  payments: ReconciliationCounts;
  /** The last day whose payments have been compared in full. */
  paymentsThrough: string;
  startedAt: string;
  finishedAt: string | null;
};

export type ReconciliationCounts = {
  checked: number;
  /** How many differed from the gateway and were corrected. */
  repaired: number;
  /** How many could not be corrected, and have a review item. */
  flagged: number;
  /** How many the gateway would not answer for. */
  unreachable: number;
};

export type Difference = {
  /** The plan or payment, if Dues has one. */
  objectId: string | null;
  instalmentId: string | null;
  reference: string | null;
  field: string;
  ours: string | number | null;
  theirs: string | number | null;
  /** If not, there is a review item. */
  repaired: boolean;
};

export type ReviewItem = {
  id: string;
  status: "open" | "resolved";
  type: "payment_unknown" | "refund_unknown" | "checkout_unknown" | "capture_unconfirmed" | "late_approval" | "late_failure" | "double_charge" | "possible_double_charge" | "unmatched_charge" | "unmatched_refund" | "amount_mismatch" | "missing_at_gateway" | "gateway_credentials" | "transactions_unreadable" | "card_not_redacted" | "plan_change_failed" | "plan_change_stuck" | "plan_not_charged" | "unwanted_charge" | "payer_not_told" | "withdrawal_incomplete" | "bulk_action_stopped" | "instalment_paid_twice" | "instalment_unpaid" | "instalment_missing" | "schedule_missing" | "schedule_entry_unmatched" | "schedule_refused" | "retry_refused" | "merchant_setup" | "schedule_not_adopted" | "notifications_ignored" | "table_restored" | "restore_plan" | "notifications_failing" | "unexplained_declines" | "recover_limited" | "card_inquiry_refused" | "books_differ" | "deposit_unexplained" | "deposit_missing";
  /** What happened and what to do, for a person. */
  summary: string;
  objectId: string | null;
  /** A payment that may have to be refunded. */
  paymentId: string | null;
  /** What to search for in the gateway's portal. */
  reference: string | null;
  amount: number | null;
  /** Present whenever `amount` is. */
  currency: string | null;
  createdAt: string;
  resolvedAt: string | null;
  resolvedBy: string | null;
  note: string | null;
};

export type Mail = MailSummary & {
  /** Null once erased, as is `subject`. */
  to: string | null;
  subject: string | null;
  /** No mail goes to this address until it is unblocked. */
  addressBlocked: boolean;
};

export type EventPage = {
  data: Array<LoggedEvent>;
  /** Read from here next. A filtered page can be empty and not be the last. */
  nextOffset: number;
  /** The offset that the next new event will get. */
  highWaterMark: number;
  /** Present once the table has been restored. If one is new to you, read again from its `offset`. */
  restores?: Array<{
    restoreId: string;
    offset: number;
  }>;
};

export type LoggedEvent = {
  id: string;
  /** Its place in the merchant's log, counted from 0 with no gaps. */
  offset: number;
  type: string;
  createdAt: string;
  /** Null for an object of the whole platform. */
  merchantId: string | null;
  /** Who caused it: `key:<id>`, `key:<id>:user:<user id>`, `payer`, `gateway`, `kafka` or `system`. */
  actor: string;
  objectType: string;
  objectId: string;
  /** Counts the object's events from 1, with no gaps. It is 0 in a custom event. */
  objectVersion: number;
  /** Present once the table has been restored. Compare offsets and versions only under the same one. */
  restoreId?: string;
  /** The object just after the change. */
  data: Record<string, unknown>;
  /** What the snapshot cannot say, such as which instalment is meant. */
  detail?: Record<string, unknown>;
};

export type CustomEventInput = {
  type: string;
  /** What it is about: an id of yours, or of Dues. The feed can filter by it. */
  objectId?: string;
  data?: Record<string, unknown>;
};

export type EventLog = {
  merchantId: string;
  /** The oldest event kept. Null when there is none. */
  firstOffset: number | null;
  lastOffset: number | null;
  /** The offset that the next new event will get. */
  highWaterMark: number;
};

export type Consumer = {
  /** Names that begin with `dues.` are run by Dues itself. */
  name: string;
  /** The next offset to read. */
  offset: number;
  /** How many events it has not yet committed. */
  lag: number;
  /** The offset that the next new event will get. */
  highWaterMark: number;
  committedAt: string | null;
};

export type KafkaCheck = {
  id: string;
  status: "running" | "completed";
  createdAt: string;
  brokers: Array<{
    id: number;
    address: string;
  }>;
  topics: Array<{
    name: string;
    direction: "outbound" | "inbound";
    partitions: Array<{
      partition: number;
      leader: number | null;
      replicas: Array<number>;
      inSyncReplicas: Array<number>;
      firstOffset: number | null;
      nextOffset: number | null;
      /** On the inbound topic, where Lambda's consumer group is. */
      committedOffset: number | null;
      /** On the inbound topic, how many messages that group has yet to take. */
      lag: number | null;
    }>;
  }>;
  problems: Array<string>;
};

export type SetAsideMessage = {
  id: string;
  topic: string;
  partition: number;
  offset: number;
  reason: "unreadable" | "invalid" | "too_large" | "unknown_merchant" | "own_event";
  detail: string;
  /** The size of the message's value. */
  bytes: number;
  /** Its first 4000 bytes, with any run of 12 digits or more masked. */
  value: string;
  createdAt: string;
};

export type WebhookEndpoint = {
  id: string;
  /** Null for an endpoint that gets every merchant's events. */
  merchantId: string | null;
  status: "enabled" | "disabled" | "deleted";
  disabledReason: "failing" | "gone" | "requested" | null;
  url: string;
  /** Null means every type. */
  types: Array<string> | null;
  description: string | null;
  maxConcurrency: number;
  failingSince: string | null;
  createdAt: string;
};

export type WebhookDelivery = {
  id: string;
  endpointId: string;
  /** Whose log holds the event. */
  merchantId: string | null;
  eventId: string;
  eventType: string;
  objectId: string;
  offset: number;
  status: "pending" | "succeeded" | "failed";
  createdAt: string;
  nextAttemptAt: string | null;
  attempts: Array<{
    at: string;
    durationMs: number;
    httpStatus: number | null;
    error: "timeout" | "connection_failed" | "address_refused" | null;
  }>;
};

export type Tokenization = {
  environmentKey: string;
  certificateToken: string;
  nonce: string;
  timestamp: string;
  signature: string;
  /** False without a certificate. Such values work only while secure tokenization is off. */
  signed: boolean;
  expiresAt: string;
  /** The same five values, as Hosted Fields and Express Checkout take them. */
  auth: {
    environment_key: string;
    certificate_token: string;
    nonce: string;
    timestamp: string;
    signature: string;
  };
  scripts: {
    hostedFields: string;
    /** For the `integrity` of its tag, with `crossorigin="anonymous"`. */
    hostedFieldsIntegrity: string | null;
    expressCheckout: string;
    iframe: string;
  };
  recache: {
    token: string;
    options: Record<string, unknown>;
  } | null;
};

export type Wallets = {
  /** Null where real money moves, until the merchant's settings have Google's merchant id. */
  googlePay: {
    /** For Google's `PaymentsClient`. */
    environment: "TEST" | "PRODUCTION";
    /** A `PaymentDataRequest`, but for its `transactionInfo`. */
    request: Record<string, unknown>;
  } | null;
  applePay: {
    merchantIdentifier: string;
    displayName: string;
    /** An `ApplePayPaymentRequest`, but for its `total`. */
    request: Record<string, unknown>;
  } | null;
};

export type Receiver = {
  id: string;
  status: "active" | "deleted";
  type: string;
  hostnames: Array<string>;
  user: string;
  createdAt: string;
};

export type CardExport = CardExportSummary & {
  excluded: Array<{
    paymentMethodId: string;
    reason: string;
  }>;
};

export type CardExportSummary = {
  id: string;
  /** `succeeded` means that every file was written. Cards may still have been left out. */
  status: "processing" | "succeeded" | "failed" | "unknown";
  receiverId: string;
  exportedCount: number;
  excludedCount: number;
  files: Array<{
    url: string;
    status: "processing" | "succeeded" | "failed" | "unknown";
    /** How many cards were submitted for it. */
    cardCount: number;
    transactionId: string | null;
    error: string | null;
  }>;
  createdAt: string;
};

export type ImportPreview = {
  /** Each good row, as the body for `createPlan` or `adoptPlan`. */
  rows: Array<{
    customer: Customer;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: Participant;
    /** Of the payer's mail and pages. The default is the merchant's. */
    locale?: "en" | "fr";
    /** One of the customer's saved cards. Without it the plan needs a card. */
    paymentMethodId?: string;
    /** The default is the card's, or else SportsPay if the merchant has it. */
    provider?: "sportspay" | "spreedly";
    /** With `false` no card is kept or charged unattended. With one instalment, that is a request for money. */
    autopay?: boolean;
    /** Mail the payer the plan's terms and their link. */
    invite?: boolean;
    instalments?: Array<ImportPreviewRowsInstalments>;
    split?: ImportPreviewRowsSplit;
  } | {
    /** The `SCHEDID` at SportsPay. */
    scheduleId: string;
    /** The default is the schedule's card holder. */
    customer?: Customer;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: Participant;
    /** Of the payer's mail and pages. The default is the merchant's. */
    locale?: "en" | "fr";
  }>;
  /** The first 1000, and then one that counts the rest. */
  errors: Array<RowError>;
  /** Rows that are skipped, that need a choice or that deserve a look. Cut off like `errors`. */
  warnings: Array<RowError>;
  /** One for each row that is not empty, but for the header. */
  outcomes: Array<RowOutcome>;
  /** Of the plans that would be created. Adopted schedules are not counted. */
  total: number;
  ignoredColumns: Array<string>;
  /** 0 if there is none. */
  headerRow: number;
  columns: Array<FileColumn>;
  /** Of a workbook, those that are not empty. */
  sheets?: Array<string>;
  /** The one that was read. */
  sheet?: string;
};

export type RowError = {
  /** As a spreadsheet numbers it, from 1. It is 0 for the whole file. */
  row: number;
  /** As the file spells it. Null for a fault of the whole row. */
  column: string | null;
  message: string;
};

export type RowOutcome = {
  row: number;
  /** `different`: this payer has another plan that the row may be a change of. It needs a choice. */
  status: "new" | "existing" | "different" | "error" | "skipped";
  /** Of its request in `rows`. */
  index?: number;
  /** The plan that is `existing` or `different`. */
  planId?: string;
  /** The `existing` plan lacks the row's player or team, and will be given them. */
  isAssumed?: boolean;
  /** The total of the `different` plan. */
  planTotal?: number;
  /** Nothing has been paid on the `different` plan. */
  canReplace?: boolean;
  choice?: "skip" | "add" | "replace";
  /** Why it is `skipped`. */
  reason?: "title" | "header" | "sum" | "note";
};

export type FileColumn = {
  letter: string;
  title: string;
  /** What it is read as. */
  column: "email" | "name" | "first name" | "last name" | "total" | "count" | "instalment amount" | "first due" | "every" | "participant" | "participant first name" | "participant last name" | "program" | "description" | "customer id" | "language" | "currency" | "schedule id" | null;
};

export type Import = {
  id: string;
  /** If it is `stopped`, send the file again for the rest. */
  status: "running" | "completed" | "stopped";
  rowCount: number;
  /** Rows that made or adopted a plan. */
  created: number;
  /** Rows that already had their plan. */
  existing: number;
  /** Bad rows that were skipped, and rows that the gateway refused. */
  failed: number;
  /** Titles, sums, notes, and rows skipped by choice. They are not in `rowCount`. */
  skipped: number;
  /** The first 200. Among them is why each row was skipped. */
  warnings: Array<RowError>;
  /** The first 200, and last why it stopped, if it did. */
  errors: Array<RowError>;
  /** How many of `rowCount` are done, in any of those three ways. */
  processed: number;
  createdAt: string;
  finishedAt: string | null;
};

export type JournalEntry = {
  id: string;
  date: string;
  /** When it happened, if that month had closed before Dues knew. */
  originalDate: string | null;
  type: "payment" | "void" | "refund" | "offline_payment" | "reversal" | "chargeback" | "chargeback_won" | "deposit" | "bank_debit";
  /** The payment, the plan or the deposit. */
  objectId: string;
  /** The refund, chargeback or offline payment within it. */
  itemId: string | null;
  provider: "sportspay" | "spreedly" | null;
  currency: string;
  /** A debit is positive. They sum to zero. */
  lines: Array<{
    account: "clearing" | "undeposited" | "bank" | "income" | "refunds" | "platform_fees" | "splits" | "disputes" | "unexplained";
    amount: number;
    program: string | null;
  }>;
};

export type ListedOfflinePayment = OfflinePayment & {
  planId: string;
  customer: Customer;
  description: string | null;
  program: string | null;
  participant: {
    name: string;
  } | null;
  /** Its part of what a withdrawal had the club give back by hand. */
  refunded: number;
  currency: string;
};

export type DepositItem = {
  entryId: string;
  type: "payment" | "void" | "refund" | "offline_payment" | "reversal" | "chargeback" | "chargeback_won" | "deposit" | "bank_debit";
  date: string;
  paymentId: string;
  /** The refund or the chargeback. */
  itemId: string | null;
  /** The merchant's share. Negative for money that went back. */
  amount: number;
  program: string | null;
  customer: Customer | null;
};

export type Deposit = {
  id: string;
  /** SportsPay's own. */
  number: string;
  terminalId: string;
  date: string;
  currency: string;
  /** As the gateway lists it. */
  amount: number;
  /** `payments` less `refunds`, `disputes` and `otherDeposits`, plus `debitedApart`. */
  expected: number;
  /** `amount` less `expected`. */
  unexplained: number;
  /** The first of the gateway's days that it pays. */
  from: string | null;
  /** The last. Both are null if it is explained with a larger deposit of its week. */
  to: string | null;
  /** The merchant's share, after voids, platform fees and splits. */
  payments: number;
  refunds: number;
  disputes: number;
  /** Refunds, chargebacks or splits that the deposit does not net. */
  debitedApart: number;
  /** What the gateway listed separately for the same week. */
  otherDeposits: number;
};

export type ProgramReport = {
  /** Null for money with no program. */
  program: string | null;
  currency: string;
  /** By card and offline, less voids and reversals, and before fees. */
  collected: number;
  /** The part of `collected` that was paid offline. */
  offline: number;
  refunded: number;
  /** `collected` less `refunded`. */
  net: number;
  /** Chargebacks, less those that were won. It is not taken from `net`. */
  disputed: number;
  /** Those that the merchant paid. */
  platformFees: number;
  splits: number;
  /** What Spreedly's payments left after refunds and chargebacks. The club's processor pays it out, so it is in no deposit. */
  viaSpreedly: number;
  /** The balance of the program's plans today, whatever the range. */
  owed: number;
};

export type Ageing = {
  currency: string;
  /** The sum of the four ages. */
  overdue: number;
  days1To30: number;
  days31To60: number;
  days61To90: number;
  over90Days: number;
  notYetDue: number;
};

export type Receivable = Ageing & {
  customer: Customer;
  /** Those with something overdue. */
  planIds: Array<string>;
};

export type StaffMember = {
  id: string;
  name: string;
};

export type ConsoleLink = CreatePayerLinkResult;

export type ConsoleSession = {
  secret: string;
  expiresAt: string;
};

export type Caller = {
  /** What the events that it causes show as their `actor`. */
  actor: string;
  scopes: Array<"read" | "write" | "refund" | "events:read" | "events:append" | "admin">;
  /** Null for a key that serves every merchant. */
  merchantId: string | null;
  expiresAt: string | null;
  isConsoleSession: boolean;
  user: {
    id: string;
    name?: string;
  } | null;
};

export type Overview = {
  /** In the merchant's time zone. */
  today: string;
  /** How many events of the log the totals do not have yet. */
  lag: number;
  /** The merchant's own currency comes first. */
  currencies: Array<{
    currency: string;
    /** In this month and the 11 before. */
    collected: number;
    /** In this month and the 11 before. */
    recovered: number;
    /** With any late instalments that wait behind a declined one. */
    dueIn30Days: number;
    /** The declined instalments of past-due plans. */
    pastDue: number;
    pastDuePlans: number;
    /** Every unpaid instalment whose date has passed, declined or not, with or without a card. */
    overdue: number;
    /** The part of `overdue` that is on paused plans. */
    overduePaused: number;
    overduePlans: number;
    /** Oldest first. A month in which nothing happens is left out. */
    months: Array<{
      /** `YYYY-MM`, in the merchant's time zone. */
      month: string;
      /** Taken by card, without fees, less what was voided. */
      charged: number;
      /** Cheques and other payments recorded on plans, less what was reversed. */
      offline: number;
      /** Counted in the month of the refund. */
      refunded: number;
      /** `charged` and `offline`, less `refunded`. */
      collected: number;
      /** Instalments paid after a decline, and payments that a backup gateway took. */
      recovered: number;
      /** Still to be charged by active and past-due plans. What is late counts in this month. */
      expected: number;
    }>;
  }>;
};

export type Timeline = {
  /** Oldest first. */
  data: Array<TimelineEntry>;
  /** Older events were left out. `GET ~/events?objectId=` has them. */
  truncated: boolean;
};

export type TimelineEntry = {
  kind: "event";
  at: string;
  objectId: string;
  eventId: string;
  type: string;
  actor: string;
  /** Of the payment, refund or instalment that the event is about. */
  amount: number | null;
  decline: Decline | null;
  detail: Record<string, unknown>;
} | {
  kind: "exchange";
  at: string;
  objectId: string;
  provider: string;
  /** The gateway's name for what was sent. No field of a message is ever stored. */
  message: string;
  /** The gateway's code or HTTP status, or `not_sent`, `no_reply` or `unreadable`. */
  code: string;
  outcome: "ok" | "declined" | "refused" | "unknown" | "not_sent";
  meaning: string;
  durationMs: number;
};

export type SearchResult = {
  type: "payment";
  payment: Payment;
} | {
  type: "plan";
  plan: Plan;
};

export type Erasure = {
  id: string;
  status: "running" | "completed";
  /** How many payments, checkouts, plans and saved cards have been erased so far. */
  erased: number;
  /** Objects that are still in use. Each is erased once it has ended. */
  waitingFor: Array<string>;
  createdAt: string;
  finishedAt: string | null;
};

export type Restore = {
  /** Null, like `status`, if the table has never been restored. */
  restoreId: string | null;
  status: "catching_up" | "awaiting_release" | "released" | null;
  tableName: string;
  noticedAt: string | null;
  releasedAt: string | null;
};

export type Probe = {
  id: string;
  arrived: Array<string>;
  /** Queues by their names, `sweep`, `log` and `bus`. */
  waiting: Array<string>;
  /** Post this to any merchant's notification URL, to try `notifications`. */
  notification: string;
  mailSender: string | null;
  mailPerSecond: number;
};

export type Diagnosis = {
  sportspay: "accepted" | "refused" | "unreachable" | "no_such_gateway" | null;
  spreedly: "accepted" | "refused" | "unreachable" | "no_such_gateway" | null;
  /** From SportsPay, to within an hour. */
  lastNotificationAt: string | null;
  /** Since then a reconciliation has had to find what one should have told. */
  missesNotifications: boolean;
};

export type Problem = {
  title: string;
  status: number;
  /** Stable, so a program may act on it. Such as `not_found` or `refund_too_large`. */
  code: string;
  /** What to do, for a person. */
  detail: string;
  /** For bad input: what is wrong with each field. */
  errors?: Array<ProblemErrors>;
  /** Also sent as `Retry-After`. */
  retryAfterSeconds?: number;
  /** Finds a 500 in the logs. */
  requestId?: string;
};

export type RestoreCheck = {
  restoreId: string;
  /** The events that were once at this offset and after it are lost. */
  offset: number;
  /** Dues remembers nothing of this merchant after this. */
  lastEventAt: string;
  finishedAt: string | null;
};

export type MailSummary = {
  id: string;
  /** What the mail is about, such as a plan. */
  objectId: string;
  /** Such as `reminder` or `receipt`. */
  topic: string;
  /** `sent` means that SES took it. After `unconfirmed` it may have. */
  status: "queued" | "sent" | "unconfirmed" | "failed" | "bounced" | "complained";
  /** Why it failed, or for a bounce whether the address is gone for good. */
  reason: "refused" | "rejected" | "address_blocked" | "erased" | "permanent" | "temporary" | null;
  createdAt: string;
  sentAt: string | null;
};

export type CheckoutSummary = {
  id: string;
  status: "open" | "confirming" | "authorized" | "complete" | "declined" | "canceled" | "expired" | "reversed";
  /** Zero for a page that only takes a card for a plan. */
  amount: number;
  currency: string;
  breakdown: Breakdown;
  customer: Customer;
  returnUrl: string;
  orderId: string | null;
  planId: string | null;
  instalmentId: string | null;
  description: string | null;
  metadata: Record<string, string>;
  program: string | null;
  participant: Participant | null;
  mode: "redirect" | "embedded";
  capture: "automatic" | "manual";
  atDeadline: "capture" | "release";
  captureBy: string | null;
  locale: "en" | "fr";
  /** What the payer's browser said on its return. It proves nothing. */
  returnHint: "approved" | "declined" | "canceled" | "timed_out" | "failed" | null;
  paymentId: string | null;
  decline: Decline | null;
  reversalReason: "not_captured_in_time" | "released" | "order_taken" | "mismatch" | null;
  createdAt: string;
  expiresAt: string;
};

export type ProblemFields = {
  paymentId?: string;
  checkout?: Checkout;
  payment?: Payment;
  refund?: Refund;
  decline?: Decline;
  nextAction?: ProblemFieldsNextAction;
  ticket?: string;
  plan?: Plan;
  firstOffset?: number;
  rowErrors?: Array<RowError>;
  headerRow?: number;
  columns?: Array<FileColumn>;
  sheets?: Array<string>;
  sheet?: string;
};

type MerchantSummaryAccountsClearing = {
  /** As in QuickBooks. A sub-account is `Parent:Child`. */
  name?: string;
  /** As in Xero. */
  code?: string;
};

type ImportPreviewRowsInstalments = {
  dueOn: string;
  /** In minor units: 1250 is $12.50. */
  amount: number;
};

type ImportPreviewRowsSplit = {
  /** In minor units: 1250 is $12.50. */
  total: number;
  count: number;
  firstDueOn: string;
  every: "week" | "twoWeeks" | "month";
};

type ProblemErrors = {
  path: string;
  message: string;
};

type ProblemFieldsNextAction = {
  type: "authenticate";
  transactionToken: string;
  startBy: string;
  expiresAt: string;
  finalize?: Record<string, unknown>;
};

type UpdateMerchantBodyAccountsClearing = {
  name?: string | null;
  code?: string | null;
};

type Paging = {
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string;
};

type CreatePaymentMethodBodyAuthentication = {
  ticket: string;
  step?: "check" | "complete";
};

type CreatePayerLinkResult = {
  url: string;
  expiresAt: string;
};

type ListEventsQuery = {
  /** An offset, `-n` for the last n events, `earliest` (the default), `latest`, or a time. */
  offset?: number | string;
  /** Types or families, with commas between: `payment.*,plan.completed`. */
  type?: string;
  objectId?: string;
  /** How long to wait for an event, if there is none yet. */
  waitSeconds?: number;
};

type CreateWebhookEndpointBody = {
  /** HTTPS, on a public address. The sandbox also takes loopback. */
  url: string;
  /** Types, or families such as `payment.*`. The default is every type. */
  types?: Array<string> | null;
  description?: string | null;
  /** How many of one log's events may be under way at once. The default is 20. */
  maxConcurrency?: number;
};

type CreateWebhookEndpointResult = WebhookEndpoint & {
  /** Verifies the signatures. */
  secret: string;
  /** Each of `types` that matches no event. It is kept, since a later version may have that event. */
  warnings: Array<ProblemErrors>;
};

type UpdateWebhookEndpointBody = {
  /** HTTPS, on a public address. The sandbox also takes loopback. */
  url?: string;
  /** Types, or families such as `payment.*`. The default is every type. */
  types?: Array<string> | null;
  description?: string | null;
  /** How many of one log's events may be under way at once. The default is 20. */
  maxConcurrency?: number;
  status?: "enabled" | "disabled";
};

type UpdateWebhookEndpointResult = WebhookEndpoint & {
  /** Each of `types` that matches no event. It is kept, since a later version may have that event. */
  warnings: Array<ProblemErrors>;
};

type RotateWebhookSecretResult = WebhookEndpoint & {
  /** Verifies the signatures. */
  secret: string;
};

type ReplayWebhookEndpointBody = {
  /** An offset, `-n` for the last n events, `earliest`, `latest`, or a time. */
  offset: number | string;
  /** For a platform-wide endpoint, whose log to replay. The default is the platform's own. */
  merchantId?: string;
};

type ExportPaymentsQuery = {
  /** The language of the Excel that will open it. The default is the merchant's. */
  locale?: "en" | "fr";
  /** The first date to include. */
  from?: string;
  /** The last date to include. */
  to?: string;
  /** A label for the team, season or event, such as `U11`. */
  program?: string;
  /** Only this address, in any letter case. */
  email?: string;
};

type ExportPastDueQuery = {
  /** The language of the Excel that will open it. The default is the merchant's. */
  locale?: "en" | "fr";
  /** A label for the team, season or event, such as `U11`. */
  program?: string;
  /** Only this address, in any letter case. */
  email?: string;
};

type ListJournalQuery = {
  /** The first date to include. */
  from?: string;
  /** The last date to include. */
  to?: string;
  /** A label for the team, season or event, such as `U11`. */
  program?: string;
};

type ListDepositsQuery = {
  /** The first date to include. */
  from?: string;
  /** The last date to include. */
  to?: string;
};

type ExportJournalQuery = {
  /** The language of the Excel that will open it. The default is the merchant's. */
  locale?: "en" | "fr";
  /** The first date to include. */
  from?: string;
  /** The last date to include. */
  to?: string;
  /** A label for the team, season or event, such as `U11`. */
  program?: string;
};

type ExportQuickBooksQuery = {
  /** The first date to include. */
  from?: string;
  /** The last date to include. */
  to?: string;
  /** A label for the team, season or event, such as `U11`. */
  program?: string;
  /** The default is the merchant's. */
  currency?: string;
};

/** The `data` of each type of event. */
export interface EventData {
  /** The merchant's settings or credentials changed. */
  "merchant.updated": MerchantSummary;
  /** An API key was made, or a person signed in to the console. It is in the platform's log, with no secret. */
  "key.created": Key;
  /** An API key was revoked, or a person signed out. A key that merely expires has no event. */
  "key.revoked": Key;
  /** Something needs a person. */
  "review_item.opened": ReviewItem;
  /** Its note concerned a customer who was erased, and is gone. Erase your own copies too. */
  "review_item.erased": ReviewItem;
  /** A person dealt with it, or the gateway finally answered. */
  "review_item.resolved": ReviewItem;
  /** `dues doctor` is trying the deployment. It is in the platform's log. Ignore it. */
  "probe.started": {
    id: string;
  };
  /** Dues runs on a restored table, and holds back unattended charges. It is in the platform's log. */
  "restore.noticed": Restore;
  /** The gateways' books have been read. Dues waits to be released. */
  "restore.caught_up": Restore;
  /** Someone let Dues go on after a restore. */
  "restore.released": Restore;
  /** The table was restored. Objects have gone back to earlier versions, so forget the `objectVersion`s that you hold. */
  "restore_check.started": RestoreCheck;
  /** This merchant's gateways have been read. Review items say what a person must confirm. */
  "restore_check.completed": RestoreCheck;
  /** SES took a mail. In all mail events `detail.about` names its object. */
  "mail.sent": MailSummary;
  /** SES may have taken a mail, so it is not sent again. `detail.url` is the reader's link. */
  "mail.unconfirmed": MailSummary;
  /** Dues gave up on a mail. `detail.url` is the reader's link, for you to pass on. */
  "mail.failed": MailSummary;
  /** A mail came back. If `reason` is `permanent`, its address is blocked. `detail.url` is the reader's link. */
  "mail.bounced": MailSummary;
  /** The reader marked a mail as spam, so its address is blocked. */
  "mail.complained": MailSummary;
  /** Someone let mail go to the address of this mail again. */
  "mail.unblocked": MailSummary;
  /** An endpoint failed for three days, answered 410, or was switched off. */
  "webhook_endpoint.disabled": WebhookEndpoint;
  /** The payment page is open. */
  "checkout.created": CheckoutSummary;
  /** The payer is back, or a manual capture has begun. */
  "checkout.confirming": CheckoutSummary;
  /** A browser came back without a result to read. The checkout is open. */
  "checkout.returned": CheckoutSummary;
  /** Approved. Capture or cancel it before `captureBy`. */
  "checkout.authorized": CheckoutSummary;
  /** The money was captured, or the card saved. */
  "checkout.completed": CheckoutSummary;
  /** The card was declined. */
  "checkout.declined": CheckoutSummary;
  /** The payer or the platform canceled. */
  "checkout.canceled": CheckoutSummary;
  /** The payer did not come back in time. */
  "checkout.expired": CheckoutSummary;
  /** The card was approved, but no money was kept. */
  "checkout.reversed": CheckoutSummary;
  /** The customer's personal details were erased. Erase your own copies too. */
  "checkout.erased": CheckoutSummary;
  /** A worker will send a charge, capture or void, or a bank is working on it. */
  "payment.processing": Payment;
  /** The payer has to finish an offsite payment, or 3-D Secure. Read the payment for its `nextAction`. */
  "payment.requires_action": Payment;
  /** More is known of an attempt, of 3-D Secure, or of a gateway that was tried, or its plan's customer was corrected. The status is as it was. */
  "payment.updated": Payment;
  /** The answer to a charge, capture or void was lost. Dues is looking it up. */
  "payment.unknown": Payment;
  /** The money is held on the card. */
  "payment.authorized": Payment;
  /** The money was taken. If the card was to be saved, `paymentMethodId` names it. */
  "payment.succeeded": Payment;
  /** The card was declined. */
  "payment.declined": Payment;
  /** The payment was certainly not charged. */
  "payment.failed": Payment;
  /** The hold was released, or the charge undone before it settled. */
  "payment.voided": Payment;
  /** A capture did not go through. The payment is still authorized. */
  "payment.capture_failed": Payment;
  /** A void did not go through. The payment is as it was. */
  "payment.void_failed": Payment;
  /** A worker will send a refund, or a bank is working on it. `detail.refundId` names it, as in all refund events. */
  "refund.processing": Payment;
  /** The answer to a refund was lost. Dues is looking it up. */
  "refund.unknown": Payment;
  /** Money was given back. */
  "refund.succeeded": Payment;
  /** The issuer declined a refund. */
  "refund.declined": Payment;
  /** A refund was certainly not made. */
  "refund.failed": Payment;
  /** A chargeback was recorded. `detail.disputeId` names it, as in all dispute events. */
  "dispute.opened": Payment;
  /** The club won a chargeback, and has the money back. */
  "dispute.won": Payment;
  /** The club lost a chargeback. */
  "dispute.lost": Payment;
  /** Its chargebacks no longer stop the card's plans. */
  "payment.card_released": Payment;
  /** The customer's personal details were erased. Erase your own copies too. */
  "payment.erased": Payment;
  /** A card was saved without a charge. One saved by a payment is reported in that payment's event. */
  "payment_method.saved": PaymentMethod;
  /** The card's network gave it a new number or expiry date, or its plan's address was corrected. */
  "payment_method.updated": PaymentMethod;
  /** The card's account is closed. Ask for another card. */
  "payment_method.closed": PaymentMethod;
  /** The card's network advises asking the payer for new details. */
  "payment_method.contact_cardholder": PaymentMethod;
  /** A saved card was deleted. */
  "payment_method.deleted": PaymentMethod;
  /** The customer's personal details were erased. Erase your own copies too. */
  "payment_method.erased": PaymentMethod;
  /** A plan was created, or a schedule adopted. */
  "plan.created": Plan;
  /** The plan has a card and nothing is past due. */
  "plan.activated": Plan;
  /** The plan has no card that may be charged. `cardProblem` says what became of its last one. */
  "plan.needs_card": Plan;
  /** The plan has a declined instalment. */
  "plan.past_due": Plan;
  /** Nothing is charged until the plan is resumed. */
  "plan.paused": Plan;
  /** The plan is no longer paused. */
  "plan.resumed": Plan;
  /** The plan has ended, and its unpaid instalments are removed. */
  "plan.canceled": Plan;
  /** Nothing is left to pay. */
  "plan.completed": Plan;
  /** The plan has a new card. */
  "plan.card_changed": Plan;
  /** The gateway has not confirmed a change yet. Dues goes on trying. */
  "plan.change_pending": Plan;
  /** A pending change did not go through. `detail.code` says why, and `detail.balance` what is still owed. */
  "plan.change_failed": Plan;
  /** Something changed that has no event of its own, such as the next step. */
  "plan.updated": Plan;
  /** The payer is being told something: `detail.notice` says what. With no mail sender, `detail.url` is their link. */
  "plan.notice": Plan;
  /** The plan has another instalment. `detail.instalmentId` names it, as in all instalment events. */
  "instalment.added": Plan;
  /** Its date or amount changed, or it is owed again. */
  "instalment.updated": Plan;
  /** Dues is charging it through Spreedly, or it was approved on a hosted page and may yet be reversed. */
  "instalment.processing": Plan;
  /** Its date has passed, and it is not paid. */
  "instalment.overdue": Plan;
  /** It was charged. `detail.recovered` is true if it had been declined before. */
  "instalment.paid": Plan;
  /** A charge of it was declined. */
  "instalment.declined": Plan;
  /** It was paid some other way, and will not be charged. */
  "instalment.paid_offline": Plan;
  /** It was removed, written off or skipped. */
  "instalment.removed": Plan;
  /** Its payment was refunded by `detail.amount`. It is not owed again. */
  "instalment.refunded": Plan;
  /** An offline payment was undone. `detail.offlinePaymentId` names it. */
  "plan.offline_payment_reversed": Plan;
  /** `detail.amount` was taken off what is unpaid. The last of `discounts` has the reason. */
  "plan.discounted": Plan;
  /** Someone asked to cancel the plan, and give back what was paid beyond `withdrawal.keep`. */
  "plan.withdrawing": Plan;
  /** The withdrawal has ended. `withdrawal` says what went back, and what the club must return by hand. */
  "plan.withdrawn": Plan;
  /** The customer's personal details were erased. Erase your own copies too. */
  "plan.erased": Plan;
  /** Someone asked to remind, postpone or withdraw many plans. Each has its own events. */
  "bulk_action.created": BulkActionSummary;
  /** Each object of a bulk action has its outcome. */
  "bulk_action.completed": BulkActionSummary;
  /** A server was added to which saved cards can be exported. */
  "receiver.created": Receiver;
  /** Such a server was removed. */
  "receiver.deleted": Receiver;
  /** Saved cards are being exported. `actor` is the key that asked for it. */
  "card_export.created": CardExportSummary;
  /** Every file was written. Read the export for the cards that were left out. */
  "card_export.succeeded": CardExportSummary;
  /** At least one file was not written. */
  "card_export.failed": CardExportSummary;
  /** Spreedly never said whether a file was written. Ask the receiver. */
  "card_export.unknown": CardExportSummary;
  /** A reconciliation that was asked for has ended, or a daily one found something. */
  "reconciliation.completed": Reconciliation;
  /** A file was accepted. Each plan that it makes has its own events. */
  "import.created": Import;
  /** Every row has been tried. See `failed`. */
  "import.completed": Import;
  /** The gateway stayed out of reach, so the remaining rows were not tried. */
  "import.stopped": Import;
  /** Someone asked for a customer's personal details to be erased. `actor` says who. */
  "erasure.created": Erasure;
  /** A customer's personal details are gone from Dues. Each object had its own `erased` event. */
  "erasure.completed": Erasure;
}

export interface PlatformOperations {
  /** List merchants. It takes a key that is not limited to one merchant. */
  listMerchants: (input?: Paging, options?: RequestOptions) => Pages<MerchantSummary>;
  /** Make an API key. A key can make only keys for its own merchant, and none that outlive it. */
  createKey: (input: {
    name: string;
    scopes: Array<"read" | "write" | "refund" | "events:read" | "events:append" | "admin">;
    /** Limits the key to one merchant. */
    merchantId?: string;
    expiresAt?: string;
  }, options?: RequestOptions) => Promise<Key & {
    /** Shown once. A repeat of the request gets null. */
    secret: string | null;
  }>;
  /** List API keys. */
  listKeys: (input?: Paging, options?: RequestOptions) => Pages<Key>;
  /** Revoke an API key. It stops working everywhere within 30 seconds. */
  revokeKey: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Key>;
  /** See which of SportsPay's servers Dues is using. It takes a key that is not limited to one merchant. */
  getSportsPayServers: (input?: NoInput, options?: RequestOptions) => Promise<{
    servers: Array<SportsPayServer>;
  }>;
  /** Take one of SportsPay's servers out of service, or put it back. One that is out gets no new payment or page. It is still asked about what it may already hold. It takes a key that is not limited to one merchant. */
  setSportsPayServer: (id: string, input: {
    inService: boolean;
  }, options?: RequestOptions) => Promise<SportsPayServer>;
  /** Read the event log (platform). Each merchant has a log. The platform's own log holds only events of platform-wide objects. It takes a key that is not limited to one merchant. */
  listPlatformEvents: (input?: ({
    limit?: number;
  }) & (ListEventsQuery), options?: RequestOptions) => Promise<EventPage>;
  /** List every merchant's log with its first and last offsets. It takes a key that is not limited to one merchant. */
  listEventLogs: (input?: Paging, options?: RequestOptions) => Pages<EventLog>;
  /** List consumers with their lag (platform). It takes a key that is not limited to one merchant. */
  listPlatformConsumers: (input?: Paging, options?: RequestOptions) => Pages<Consumer>;
  /** Read a consumer (platform). It takes a key that is not limited to one merchant. */
  getPlatformConsumer: (name: string, input?: NoInput, options?: RequestOptions) => Promise<Consumer>;
  /** Delete a consumer (platform). It takes a key that is not limited to one merchant. */
  deletePlatformConsumer: (name: string, input?: NoInput, options?: RequestOptions) => Promise<Consumer>;
  /** Commit a consumer's offset (platform). The first commit creates the consumer. A commit never moves it back, so a late one is harmless. It takes a key that is not limited to one merchant. */
  commitPlatformConsumer: (name: string, input: {
    /** The `nextOffset` of the last page that you dealt with. */
    offset: number;
  }, options?: RequestOptions) => Promise<Consumer>;
  /** Move a consumer back or forward (platform). One that Dues runs, such as `dues.kafka`, takes a platform-wide admin key, and sends again from there. It takes a key that is not limited to one merchant. */
  resetPlatformConsumer: (name: string, input: {
    /** An offset, `-n` for the last n events, `earliest`, `latest`, or a time. */
    offset: number | string;
  }, options?: RequestOptions) => Promise<Consumer>;
  /** Ask the brokers about the deployment's topics. The function that copies the log asks, with its own network, secret and role. It takes a key that is not limited to one merchant. */
  startKafkaCheck: (input?: NoInput, options?: RequestOptions) => Promise<KafkaCheck>;
  /** Read what the brokers said. It takes a key that is not limited to one merchant. */
  getKafkaCheck: (id: string, input?: NoInput, options?: RequestOptions) => Promise<KafkaCheck>;
  /** List the inbound messages that became no event. Newest first. Each is kept for 30 days. It takes a key that is not limited to one merchant. */
  listSetAsideMessages: (input?: Paging, options?: RequestOptions) => Pages<SetAsideMessage>;
  /** Add a webhook endpoint (platform). It gets the events from now on. One of the platform's gets those of every merchant. It takes a key that is not limited to one merchant. */
  createPlatformWebhookEndpoint: (input: CreateWebhookEndpointBody, options?: RequestOptions) => Promise<CreateWebhookEndpointResult>;
  /** List webhook endpoints (platform). Only an admin key sees more of a URL than its origin. It takes a key that is not limited to one merchant. */
  listPlatformWebhookEndpoints: (input?: Paging, options?: RequestOptions) => Pages<WebhookEndpoint>;
  /** Read an endpoint (platform). It takes a key that is not limited to one merchant. */
  getPlatformWebhookEndpoint: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookEndpoint>;
  /** Change, disable or enable an endpoint (platform). Once enabled again, it gets the events that were logged while it was disabled. It takes a key that is not limited to one merchant. */
  updatePlatformWebhookEndpoint: (id: string, input?: UpdateWebhookEndpointBody, options?: RequestOptions) => Promise<UpdateWebhookEndpointResult>;
  /** Delete an endpoint (platform). It takes a key that is not limited to one merchant. */
  deletePlatformWebhookEndpoint: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookEndpoint>;
  /** Replace an endpoint's secret (platform). It takes a key that is not limited to one merchant. */
  rotatePlatformWebhookSecret: (id: string, input?: {
    /** How long messages are signed with the old secret too. */
    overlapSeconds?: number;
  }, options?: RequestOptions) => Promise<RotateWebhookSecretResult>;
  /** List an endpoint's deliveries with their attempts (platform). Newest first. A delivery is kept for 30 days. It takes a key that is not limited to one merchant. */
  listPlatformWebhookDeliveries: (id: string, input?: (Paging) & ({
    status?: "pending" | "succeeded" | "failed";
  }), options?: RequestOptions) => Pages<WebhookDelivery>;
  /** Read a delivery (platform). It takes a key that is not limited to one merchant. */
  getPlatformWebhookDelivery: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookDelivery>;
  /** Send one event again (platform). It goes at once, and its three days of retries start afresh. It takes a key that is not limited to one merchant. */
  resendPlatformWebhookDelivery: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookDelivery>;
  /** Send every event from an offset again (platform). The reply is the endpoint's consumer, whose lag shows the progress. It takes a key that is not limited to one merchant. */
  replayPlatformWebhookEndpoint: (id: string, input: ReplayWebhookEndpointBody, options?: RequestOptions) => Promise<Consumer>;
  /** Exchange a sign-in link's token for a key. Send the token in place of a key. A second exchange is 409 `link_used`. */
  createConsoleSession: (input?: NoInput, options?: RequestOptions) => Promise<ConsoleSession>;
  /** Sign out. The session's key stops working everywhere within 30 seconds. */
  endConsoleSession: (input?: NoInput, options?: RequestOptions) => Promise<undefined>;
  /** Say whose key this is, and what it may do. */
  getCaller: (input?: NoInput, options?: RequestOptions) => Promise<Caller>;
  /** Read whether Dues is on hold after a restore of its table. It takes a key that is not limited to one merchant. */
  getRestore: (input?: NoInput, options?: RequestOptions) => Promise<Restore>;
  /** List every merchant's open review items that the latest restore asks a person to confirm. It takes a key that is not limited to one merchant. */
  listRestoreItems: (input?: Paging, options?: RequestOptions) => Pages<ReviewItem & {
    merchantId: string;
  }>;
  /** Let Dues charge, refund and mail again after a restore. What has been waiting goes on within about ten minutes. It takes a key that is not limited to one merchant. */
  releaseRestore: (input?: {
    /** Go on although items are open, and close those that only ask whether a plan still stands. */
    confirmOpenItems?: boolean;
  }, options?: RequestOptions) => Promise<Restore>;
  /** Send a harmless record through the queues, the sweep, the log and the bus. It takes a key that is not limited to one merchant. */
  createProbe: (input?: NoInput, options?: RequestOptions) => Promise<Probe>;
  /** Read how far a probe has got. It takes a key that is not limited to one merchant. */
  getProbe: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Probe>;
}

export const PLATFORM_OPERATIONS: Record<keyof PlatformOperations, OperationSpec> = {
  listMerchants: {"method":"GET","path":"/v1/merchants","query":["limit","cursor"],"reply":"pages"},
  createKey: {"method":"POST","path":"/v1/keys"},
  listKeys: {"method":"GET","path":"/v1/keys","query":["limit","cursor"],"reply":"pages"},
  revokeKey: {"method":"DELETE","path":"/v1/keys/{id}"},
  getSportsPayServers: {"method":"GET","path":"/v1/sportspay/servers"},
  setSportsPayServer: {"method":"PUT","path":"/v1/sportspay/servers/{id}"},
  listPlatformEvents: {"method":"GET","path":"/v1/platform/events","query":["offset","limit","type","objectId","waitSeconds"]},
  listEventLogs: {"method":"GET","path":"/v1/event-logs","query":["limit","cursor"],"reply":"pages"},
  listPlatformConsumers: {"method":"GET","path":"/v1/platform/consumers","query":["limit","cursor"],"reply":"pages"},
  getPlatformConsumer: {"method":"GET","path":"/v1/platform/consumers/{name}"},
  deletePlatformConsumer: {"method":"DELETE","path":"/v1/platform/consumers/{name}"},
  commitPlatformConsumer: {"method":"POST","path":"/v1/platform/consumers/{name}/commit"},
  resetPlatformConsumer: {"method":"POST","path":"/v1/platform/consumers/{name}/reset"},
  startKafkaCheck: {"method":"POST","path":"/v1/kafka/checks"},
  getKafkaCheck: {"method":"GET","path":"/v1/kafka/checks/{id}"},
  listSetAsideMessages: {"method":"GET","path":"/v1/kafka/set-aside","query":["limit","cursor"],"reply":"pages"},
  createPlatformWebhookEndpoint: {"method":"POST","path":"/v1/platform/webhook-endpoints"},
  listPlatformWebhookEndpoints: {"method":"GET","path":"/v1/platform/webhook-endpoints","query":["limit","cursor"],"reply":"pages"},
  getPlatformWebhookEndpoint: {"method":"GET","path":"/v1/platform/webhook-endpoints/{id}"},
  updatePlatformWebhookEndpoint: {"method":"PATCH","path":"/v1/platform/webhook-endpoints/{id}"},
  deletePlatformWebhookEndpoint: {"method":"DELETE","path":"/v1/platform/webhook-endpoints/{id}"},
  rotatePlatformWebhookSecret: {"method":"POST","path":"/v1/platform/webhook-endpoints/{id}/rotate-secret"},
  listPlatformWebhookDeliveries: {"method":"GET","path":"/v1/platform/webhook-endpoints/{id}/deliveries","query":["limit","cursor","status"],"reply":"pages"},
  getPlatformWebhookDelivery: {"method":"GET","path":"/v1/platform/webhook-deliveries/{id}"},
  resendPlatformWebhookDelivery: {"method":"POST","path":"/v1/platform/webhook-deliveries/{id}/resend"},
  replayPlatformWebhookEndpoint: {"method":"POST","path":"/v1/platform/webhook-endpoints/{id}/replay"},
  createConsoleSession: {"method":"POST","path":"/v1/console-sessions"},
  endConsoleSession: {"method":"DELETE","path":"/v1/console-sessions/current"},
  getCaller: {"method":"GET","path":"/v1/caller"},
  getRestore: {"method":"GET","path":"/v1/restore"},
  listRestoreItems: {"method":"GET","path":"/v1/restore/items","query":["limit","cursor"],"reply":"pages"},
  releaseRestore: {"method":"POST","path":"/v1/restore/release"},
  createProbe: {"method":"POST","path":"/v1/probes"},
  getProbe: {"method":"GET","path":"/v1/probes/{id}"},
};

export interface MerchantOperations {
  /** Create or replace a merchant. A setting that is left out returns to its default. To change only some, use `PATCH`. */
  putMerchant: (input: {
    name: string;
    /** An abbreviation such as `AST` takes Canada's meaning, and is stored as its city. */
    timeZone?: string;
    currency?: string;
    locale?: "en" | "fr";
    /** This merchant's own sites, beside the platform's. */
    allowedOrigins?: Array<string>;
    /** Declines that one key may have in 10 minutes before it is refused, against card testing. */
    declineLimit?: number;
    /** At the foot of every mail. Leave it out to keep what is stored, or send null to remove it. */
    contact?: {
      /** Payers' replies go here. */
      email: string;
      phone?: string;
      /** The postal address. */
      address?: string;
    } | null;
    /** An image for the payer's pages and mail. Leave it out to keep what is stored, or send null to remove it. */
    logoUrl?: string | null;
    /** Plain text, at the foot of the payer's pages and mail. Leave it out to keep what is stored, or send null to remove it. */
    refundPolicy?: string | null;
    /** Your page that signs staff in to the console again. Leave it out to keep what is stored, or send null to remove it. */
    signInUrl?: string | null;
    /** Leave it out to keep what is stored, or send null to remove it. */
    payerMail?: {
      /** Mail a receipt for each payment outside a plan, and for its refunds. */
      oneOffReceipts?: boolean;
    } | null;
    /** The names and codes of the journal's accounts. Leave it out to keep what is stored. */
    accounts?: {
      clearing?: MerchantSummaryAccountsClearing;
      undeposited?: MerchantSummaryAccountsClearing;
      bank?: MerchantSummaryAccountsClearing;
      income?: MerchantSummaryAccountsClearing;
      refunds?: MerchantSummaryAccountsClearing;
      platform_fees?: MerchantSummaryAccountsClearing;
      splits?: MerchantSummaryAccountsClearing;
      disputes?: MerchantSummaryAccountsClearing;
      unexplained?: MerchantSummaryAccountsClearing;
      /** For the part of `clearing` that went through Spreedly. The default is what is set for `clearing`, or else an account of its own. */
      spreedlyClearing?: MerchantSummaryAccountsClearing;
      /** A program's own account, in place of `income`. */
      programs?: Record<string, MerchantSummaryAccountsClearing>;
      /** The full name of a rate. The default is `Tax Exempt`. */
      xeroTaxRate?: string;
      /** The tracking category whose options are the programs. */
      xeroTracking?: string;
    } | null;
    /** Leave it out to keep what is stored, or send null to remove it. A replaced or removed account is kept in `formerAccounts`. */
    sportspay?: {
      terminalId: string;
      /** The terminal has the DYNAMICURL option. */
      dynamicUrls?: boolean;
      /** The contract passes the processing fee on to the payer. */
      customerPay?: boolean;
      /** Watch open checkouts, to capture a payment whose payer never came back. */
      closedTabRescue?: boolean;
      password: string;
    } | null;
    /** Leave it out to keep what is stored, or send null to remove it. A replaced or removed account is kept in `formerAccounts`. */
    spreedly?: {
      environmentKey: string;
      /** For Stripe's payment element, in offsite payments. */
      stripePublishableKey?: string;
      /** The token of the merchant's SCA provider, which switches 3-D Secure on. */
      scaProviderKey?: string;
      googlePay?: {
        /** From Google's console. */
        merchantId: string;
      };
      applePay?: {
        merchantIdentifier: string;
        countryCode?: string;
      };
      /** Needs Spreedly's Advanced Vault. With it, Dues also reads each day's updates, in case a callback was lost. */
      cardUpdates?: {
        /** Where the cards are processed. */
        region?: "NA" | "EU" | "LATAM";
        /** Ask for news of a saved Visa card before charging it. */
        beforeCharge?: boolean;
        /** Ask for news of a saved Visa card that was declined. */
        afterDecline?: boolean;
      };
      accessSecret: string;
      gatewayToken: string;
      /** Verifies callbacks. */
      signingSecret?: string;
      /** A Stripe Payment Intents gateway for offsite payments. The default is `gatewayToken`. */
      offsiteGatewayToken?: string;
      recover?: RecoverInput;
      /** By gateway type: Spreedly's gateway-specific fields, for every gateway that may be tried. */
      gatewayFields?: Record<string, Record<string, unknown>>;
      /** The certificate that was uploaded for secure tokenization, and that certificate's key. */
      tokenization?: {
        certificateToken: string;
        privateKey: string;
      };
    } | null;
    followUp?: {
      /** Days after a soft decline on which the instalment is tried again. */
      retryAfterDays?: Array<number>;
      /** What happens when the retries run out. `skip` removes the instalment and goes on with the rest. */
      finalAction?: "leave_past_due" | "skip" | "pause" | "cancel";
      /** When the payer is reminded of a due date. Null sends no reminders. */
      reminderDaysBefore?: number | null;
      /** How many days a raised, added or earlier charge waits after the payer has been told of it. */
      noticeDays?: number;
      /** Send a receipt for each payment and refund of a plan. */
      receipts?: boolean;
    };
  }, options?: RequestOptions) => Promise<Merchant>;
  /** Change some of a merchant's settings. Only the fields that it names change, nested ones too. Null removes a field, or brings back its default. A list is replaced whole. */
  updateMerchant: (input?: {
    name?: string;
    timeZone?: string | null;
    currency?: string | null;
    locale?: "en" | "fr" | null;
    allowedOrigins?: Array<string> | null;
    declineLimit?: number | null;
    contact?: {
      /** Payers' replies go here. */
      email?: string;
      phone?: string | null;
      address?: string | null;
    } | null;
    logoUrl?: string | null;
    refundPolicy?: string | null;
    signInUrl?: string | null;
    payerMail?: {
      oneOffReceipts?: boolean | null;
    } | null;
    accounts?: {
      clearing?: UpdateMerchantBodyAccountsClearing | null;
      undeposited?: UpdateMerchantBodyAccountsClearing | null;
      bank?: UpdateMerchantBodyAccountsClearing | null;
      income?: UpdateMerchantBodyAccountsClearing | null;
      refunds?: UpdateMerchantBodyAccountsClearing | null;
      platform_fees?: UpdateMerchantBodyAccountsClearing | null;
      splits?: UpdateMerchantBodyAccountsClearing | null;
      disputes?: UpdateMerchantBodyAccountsClearing | null;
      unexplained?: UpdateMerchantBodyAccountsClearing | null;
      spreedlyClearing?: UpdateMerchantBodyAccountsClearing | null;
      programs?: Record<string, UpdateMerchantBodyAccountsClearing | null> | null;
      xeroTaxRate?: string | null;
      xeroTracking?: string | null;
    } | null;
    sportspay?: {
      terminalId?: string;
      dynamicUrls?: boolean | null;
      customerPay?: boolean | null;
      closedTabRescue?: boolean | null;
      password?: string;
    } | null;
    spreedly?: {
      environmentKey?: string;
      stripePublishableKey?: string | null;
      scaProviderKey?: string | null;
      googlePay?: {
        /** From Google's console. */
        merchantId?: string;
      } | null;
      applePay?: {
        merchantIdentifier?: string;
        countryCode?: string | null;
      } | null;
      cardUpdates?: {
        region?: "NA" | "EU" | "LATAM" | null;
        beforeCharge?: boolean | null;
        afterDecline?: boolean | null;
      } | null;
      accessSecret?: string;
      gatewayToken?: string;
      signingSecret?: string | null;
      offsiteGatewayToken?: string | null;
      recover?: {
        /** The backups, in order. */
        gatewayTokens?: Array<string>;
        mode?: "standard" | "outage_only" | null;
        allowSecondBackup?: boolean | null;
        customErrors?: Record<string, {
          errorCodes?: Array<string> | null;
          messages?: Array<string> | null;
          declineCodes?: Array<string> | null;
          override?: boolean | null;
        } | null> | null;
      } | null;
      gatewayFields?: Record<string, Record<string, unknown> | null> | null;
      tokenization?: {
        certificateToken?: string;
        privateKey?: string;
      } | null;
    } | null;
    followUp?: {
      retryAfterDays?: Array<number> | null;
      finalAction?: "leave_past_due" | "skip" | "pause" | "cancel" | null;
      reminderDaysBefore?: number | null;
      noticeDays?: number | null;
      receipts?: boolean | null;
    } | null;
  }, options?: RequestOptions) => Promise<Merchant>;
  /** Read a merchant. */
  getMerchant: (input?: NoInput, options?: RequestOptions) => Promise<Merchant>;
  /** Rotate a merchant's notification and callback URLs. The old ones stop working within 30 seconds. Until the gateways have the new ones, the daily reconciliation covers for them. */
  rotateNotificationUrl: (input?: NoInput, options?: RequestOptions) => Promise<Merchant>;
  /** Forget the credentials of a former gateway account. Cancel its plans first. Afterwards Dues can neither stop nor refund what was made on it. */
  deleteFormerAccount: (account: string, input?: NoInput, options?: RequestOptions) => Promise<Merchant>;
  /** Open SportsPay's payment page for a payer. */
  createCheckout: (input: {
    /** Required, unless `planId` is given. */
    amount?: number;
    /** The page takes a card for this plan, in place of any that it has. */
    planId?: string;
    /** With `planId`: the page also charges this instalment. */
    instalmentId?: string;
    /** Required, unless `planId` is given. The default is the plan's. */
    customer?: CustomerInput;
    /** The payer ends up here, with `checkoutId` added. For an embedded checkout, the page around it. */
    returnUrl: string;
    /** Your own id for what is being paid. An order is paid at most once. */
    orderId?: string;
    /** SportsPay only: your own order number, which its portal shows as the invoice. The default is Dues's tag. */
    invoice?: string;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: ParticipantInput;
    mode?: "redirect" | "embedded";
    /** Parts of an embedded page to leave out. */
    hide?: Array<"wrapper" | "card_frame" | "header" | "info" | "amount" | "branding" | "partner">;
    /** The default is the plan's, or else the merchant's. */
    locale?: "en" | "fr";
    capture?: "automatic" | "manual";
    /** What happens at `captureBy` to a manual capture left undecided. */
    atDeadline?: "capture" | "release";
    expiresInSeconds?: number;
    /** Keep the card as one of the customer's saved cards. */
    saveCard?: boolean;
    platformFee?: PlatformFeeInput;
    /** The CustomerPay quote that the payer was shown. */
    processingFee?: number;
    reporting?: ReportingInput;
  }, options?: RequestOptions) => Promise<Checkout & {
    /** Lets a browser read this one checkout, until an hour after it expires. */
    clientToken: string;
  }>;
  /** List checkouts, newest first. */
  listCheckouts: (input?: (Paging) & ({
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    /** Only what was made on or after this date, in the merchant's time zone. */
    from?: string;
    /** Only what was made on or before this date. */
    to?: string;
    /** Only this address, in any letter case. It lags by a few seconds. */
    email?: string;
  }), options?: RequestOptions) => Pages<Checkout>;
  /** Read a checkout. A page on an allowed origin may call this with the `clientToken` in place of a key. */
  getCheckout: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Checkout>;
  /** Keep the money of an authorized checkout. */
  captureCheckout: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Checkout>;
  /** Decide by hand whether a checkout was captured. For a person who has checked the gateway's portal. `failed` frees its order. */
  resolveCheckout: (id: string, input: {
    outcome: "succeeded" | "failed";
    note: string;
  }, options?: RequestOptions) => Promise<Checkout>;
  /** End a checkout without keeping any money. The gateway releases an approved amount within three minutes. */
  cancelCheckout: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Checkout>;
  /** Go on with a payment after a step of 3-D Secure. Safe to repeat. Dues believes only Spreedly, and waits up to 5 seconds for the charge. */
  continuePayment: (id: string, input?: {
    /** `check` after `onSuccess` or `onError`; `complete` after `onTriggerCompletion` or `onFinalizationTimeout`; `cancel` if the payer gives up. */
    step?: "check" | "complete" | "cancel";
  }, options?: RequestOptions) => Promise<Payment>;
  /** Charge or authorize a card or wallet, or start an offsite payment. */
  createPayment: (input: {
    /** In minor units: 1250 is $12.50. */
    amount: number;
    /** The default is the merchant's. */
    currency?: string;
    customer: CustomerInput;
    source: PaymentSourceInput;
    /** Your own id for what is being paid. An order is paid at most once. */
    orderId?: string;
    /** SportsPay only: your own order number, which its portal shows as the invoice. The default is Dues's tag. */
    invoice?: string;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: ParticipantInput;
    /** `manual` only authorizes. */
    capture?: "automatic" | "manual";
    /** Keep a new card as one of the customer's saved cards. */
    saveCard?: boolean;
    platformFee?: PlatformFeeInput;
    /** The CustomerPay quote that the payer was shown. */
    processingFee?: number;
    reporting?: ReportingInput;
    /** Spreedly only. Replaces the merchant's backups; null sends none. */
    recover?: RecoverInput | null;
    /** By gateway type: Spreedly's gateway-specific fields, for every gateway that may be tried. */
    gatewayFields?: Record<string, Record<string, unknown>>;
    storedCredential?: StoredCredentialInput;
    /** Spreedly only. From its `serializeBrowserInfo`. If the merchant has an SCA provider, 3-D Secure then comes first. */
    browserInfo?: string;
    /** The payer's. Declines are counted by it, against card testing. Spreedly gets it with a payment. */
    ip?: string;
  }, options?: RequestOptions) => Promise<Payment>;
  /** List payments, newest first. */
  listPayments: (input?: (Paging) & ({
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    /** Only what was made on or after this date, in the merchant's time zone. */
    from?: string;
    /** Only what was made on or before this date. */
    to?: string;
    /** Only this address, in any letter case. It lags by a few seconds. */
    email?: string;
    status?: "processing" | "unknown" | "authorized" | "succeeded" | "declined" | "failed" | "voided";
  }), options?: RequestOptions) => Pages<Payment>;
  /** Read a payment. */
  getPayment: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Payment>;
  /** Take all or part of an authorized amount. */
  capturePayment: (id: string, input?: {
    /** In minor units: 1250 is $12.50. */
    amount?: number;
    reporting?: ReportingInput;
  }, options?: RequestOptions) => Promise<Payment>;
  /** Release an authorization, or undo a charge that has not settled. Undoing a charge gives money back, so it also needs the `refund` scope. */
  voidPayment: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Payment>;
  /** Refund all or part of a payment. */
  createRefund: (id: string, input?: {
    /** The default is all that is left. */
    amount?: number;
    /** How much of the platform's fee to give back too. The default is none. */
    platformFee?: number;
    /** Parts to take back from other terminals. */
    reporting?: {
      /** Parts of the amount that go on to other terminals. */
      splits?: Array<ReportingSplitInput>;
    };
    reason?: string;
  }, options?: RequestOptions) => Promise<Refund>;
  /** Decide an unknown payment or refund by hand. For a person who has checked the gateway's portal. If the gateway gives an answer after all, that wins. It also ends an offsite payment that its payer has left. */
  resolvePayment: (id: string, input: {
    outcome: "succeeded" | "failed";
    note: string;
    /** Decides this refund instead of the payment itself. */
    refundId?: string;
  }, options?: RequestOptions) => Promise<Payment>;
  /** Record a chargeback that the club has heard of. It lowers `refundableAmount`, and stops every plan on this card until `release-card`. Dues sends the gateway no answer to it. */
  createDispute: (id: string, input?: {
    /** As in the letter. The default is `refundableAmount`. */
    amount?: number;
    reason?: string;
  }, options?: RequestOptions) => Promise<Dispute>;
  /** Record a chargeback's outcome. `won` gives the money back to the club. Either way the card stays stopped until `release-card`. */
  resolveDispute: (id: string, disputeId: string, input: {
    outcome: "won" | "lost";
  }, options?: RequestOptions) => Promise<Dispute>;
  /** Let a disputed payment's card be charged again. Each plan's payer is told first. A chargeback on another of the card's payments still stops it. */
  releaseCard: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Payment>;
  /** Work out what a payer would pay, fees included. */
  quoteSportsPayFees: (input: {
    /** In minor units: 1250 is $12.50. */
    amount: number;
    platformFee?: PlatformFeeInput;
  }, options?: RequestOptions) => Promise<Breakdown>;
  /** Save a card without charging it. */
  createPaymentMethod: (input: {
    customer: CustomerInput;
    source: {
      /** From SportsPay's browser library. */
      oneTimeToken?: string;
      /** The payment method's token, from one of Spreedly's libraries. */
      spreedlyToken?: string;
      googlePay?: WalletInput;
      applePay?: WalletInput;
    };
    /** The payer's. Declines are counted by it, against card testing. Spreedly gets it with a payment. */
    ip?: string;
    /** The card is to pay a plan, so Spreedly verifies it for instalments. */
    forPlan?: boolean;
    /** From `serializeBrowserInfo`. With an SCA provider, 3-D Secure then comes before a Spreedly card is kept. */
    browserInfo?: string;
    /** After `authentication_required`: its `ticket`, and the step that the page has reached. */
    authentication?: CreatePaymentMethodBodyAuthentication;
  }, options?: RequestOptions) => Promise<PaymentMethod>;
  /** List a customer's saved cards. */
  listPaymentMethods: (input?: (Paging) & ({
    customerId?: string;
    email?: string;
  }), options?: RequestOptions) => Pages<PaymentMethod>;
  /** Ask the issuer whether a saved Spreedly card is still good. */
  verifyPaymentMethod: (id: string, input?: NoInput, options?: RequestOptions) => Promise<PaymentMethod>;
  /** Read a saved card. */
  getPaymentMethod: (id: string, input?: NoInput, options?: RequestOptions) => Promise<PaymentMethod>;
  /** Delete a saved card. Plans that it pays stop, and their payers are asked for another card. Earlier payments can still be refunded. A Spreedly card is redacted at Spreedly too. */
  deletePaymentMethod: (id: string, input?: NoInput, options?: RequestOptions) => Promise<PaymentMethod>;
  /** Ask Visa for news of a saved Spreedly card. */
  refreshPaymentMethod: (id: string, input?: {
    /** The default is the merchant's, or else `NA`. */
    region?: "NA" | "EU" | "LATAM";
  }, options?: RequestOptions) => Promise<{
    result: "replaced" | "closed" | "contact_cardholder" | "invalid_replacement" | "no_update" | "not_participating" | "opted_out" | "unknown_to_network" | "rejected" | "not_eligible";
    /** Why it was `rejected` or `not_eligible`. */
    gatewayCode: string | null;
    paymentMethod: PaymentMethod;
  }>;
  /** Create an instalment plan. Answers 202 if the gateway has not confirmed it yet. A plan that the gateway refuses is canceled. */
  createPlan: (input: {
    customer: CustomerInput;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: ParticipantInput;
    /** Of the payer's mail and pages. The default is the merchant's. */
    locale?: "en" | "fr";
    /** One of the customer's saved cards. Without it the plan needs a card. */
    paymentMethodId?: string;
    /** The default is the card's, or else SportsPay if the merchant has it. */
    provider?: "sportspay" | "spreedly";
    /** With `false` no card is kept or charged unattended. With one instalment, that is a request for money. */
    autopay?: boolean;
    /** Mail the payer the plan's terms and their link. */
    invite?: boolean;
    instalments?: Array<ImportPreviewRowsInstalments>;
    split?: ImportPreviewRowsSplit;
  }, options?: RequestOptions) => Promise<Plan>;
  /** List plans, newest first. */
  listPlans: (input?: (Paging) & ({
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    /** Only what was made on or after this date, in the merchant's time zone. */
    from?: string;
    /** Only what was made on or before this date. */
    to?: string;
    /** Only this address, in any letter case. It lags by a few seconds. */
    email?: string;
    status?: "needs_card" | "active" | "past_due" | "paused" | "canceled" | "completed";
    /** Only plans that are `past_due`, and after them the others with something `overdue`. */
    overdue?: "true";
  }), options?: RequestOptions) => Pages<Plan>;
  /** Take over a schedule that exists at SportsPay. Answers 200 with its plan if the schedule already has one. */
  adoptPlan: (input: {
    /** The `SCHEDID` at SportsPay. */
    scheduleId: string;
    /** The default is the schedule's card holder. */
    customer?: CustomerInput;
    description?: string;
    /** Your own notes on the object. They come back in every reply and event. */
    metadata?: Record<string, string>;
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
    participant?: ParticipantInput;
    /** Of the payer's mail and pages. The default is the merchant's. */
    locale?: "en" | "fr";
  }, options?: RequestOptions) => Promise<Plan>;
  /** Read a plan. */
  getPlan: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Correct a plan's payer, language or labels. Only the fields that it names change, and null removes one. A new address ends the plan's links, takes its payments along, and is mailed the terms. */
  updatePlan: (id: string, input?: {
    customer?: {
      email?: string;
      name?: string | null;
      id?: string | null;
    };
    description?: string | null;
    metadata?: Record<string, string | null> | null;
    program?: string | null;
    participant?: {
      name?: string;
    } | null;
    locale?: "en" | "fr" | null;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Read what was agreed, when and by whom. One for each card that was attached and each rise of `agreedTotal`, oldest first. The first and the latest 9 are kept. */
  listPlanAgreements: (id: string, input?: NoInput, options?: RequestOptions) => Promise<{
    data: Array<Agreement>;
  }>;
  /** Set or replace a plan's card. This charges nothing. The payer is mailed the terms, and what is overdue is charged from the next day. A card that its issuer has barred is refused. */
  attachPlanCard: (id: string, input: {
    /** One of the customer's saved cards. */
    paymentMethodId?: string;
    /** From SportsPay's browser library. */
    oneTimeToken?: string;
    /** The payment method's token, from one of Spreedly's libraries. */
    spreedlyToken?: string;
    googlePay?: WalletInput;
    applePay?: WalletInput;
    source?: {
      /** One of the customer's saved cards. */
      paymentMethodId?: string;
      /** From SportsPay's browser library. */
      oneTimeToken?: string;
      /** The payment method's token, from one of Spreedly's libraries. */
      spreedlyToken?: string;
      googlePay?: WalletInput;
      applePay?: WalletInput;
    };
    /** From `serializeBrowserInfo`. With an SCA provider, 3-D Secure then comes before a Spreedly card is kept. */
    browserInfo?: string;
    /** After `authentication_required`: its `ticket`, and the step that the page has reached. */
    authentication?: CreatePaymentMethodBodyAuthentication;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Take an amount off what is unpaid. Each unpaid instalment falls by its share. The payer is mailed the new amounts, and never the reason. */
  discountPlan: (id: string, input: {
    /** In minor units: 1250 is $12.50. */
    amount: number;
    /** For staff. The payer is not shown it. */
    reason: string;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Cancel a plan, and give back what was paid beyond `keep`. Answers the plan, with 202 while its `withdrawal` is running. A dry run answers only the amounts. Repeating it gives nothing back twice, with any key. */
  withdrawPlan: (id: string, input: ({
    /** What the club keeps of all that was paid. No more is collected to reach it. */
    keep: number;
    /** For staff. The payer is not shown it. */
    reason?: string;
  }) & ({
    /** Only say what would happen. */
    dryRun?: boolean;
  }), options?: RequestOptions) => Promise<Plan | WithdrawalPreview>;
  /** Remind, postpone or withdraw many plans. `withdraw` also needs the `refund` scope. A dry run answers 200 with what would happen. */
  createBulkAction: (input: ({
    action: "remind" | "postpone" | "withdraw";
    /** All its plans. `withdraw` also refunds its payments outside plans. */
    program?: string;
    planIds?: Array<string>;
    /** `remind`: only plans that are behind. It is the default without `planIds`, and by itself takes the whole club. */
    overdue?: boolean;
    /** `postpone`: how far scheduled instalments move. */
    days?: number;
    /** `postpone`: only instalments due on or after this date. */
    from?: string;
    /** `withdraw`: what the club keeps of each plan, and of each other payment. */
    keep?: number;
    /** For staff. The payer is not shown it. */
    reason?: string;
  }) & ({
    /** Only say what would happen. */
    dryRun?: boolean;
  }), options?: RequestOptions) => Promise<BulkPreview | BulkActionSummary>;
  /** List bulk actions, newest first. */
  listBulkActions: (input?: Paging, options?: RequestOptions) => Pages<BulkActionSummary>;
  /** Read a bulk action's progress, and each object's outcome. */
  getBulkAction: (id: string, input?: {
    limit?: number;
    /** The `nextCursor` of the page before. */
    cursor?: string;
  }, options?: RequestOptions) => Promise<BulkAction>;
  /** Pause a plan. Nothing is charged or chased until it is resumed. */
  pausePlan: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Resume a paused plan. The payer is told, and missed instalments are then charged, one a night. One that is 90 days late or more is first moved to today. */
  resumePlan: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Cancel a plan for good. Unpaid instalments are removed. Nothing is refunded. */
  cancelPlan: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Charge all that is still owed, now. Each instalment is a charge of its own. The first decline stops the rest. */
  payOffPlan: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Move the scheduled instalments of many plans. Each plan has its own outcome. Repeating the request with its key moves no plan twice. */
  postponePlans: (input: {
    planIds: Array<string>;
    days: number;
    /** Only instalments due on or after this date. */
    from?: string;
  }, options?: RequestOptions) => Promise<{
    data: Array<{
      planId: string;
      outcome: "postponed" | "pending" | "refused";
      problem: {
        code: string;
        detail: string;
      } | null;
    }>;
  }>;
  /** Record a cheque, or another payment made without the card. Cash the cheque only once the instalment shows `paid_offline`. Until then the card may be charged. */
  recordOfflinePayment: (id: string, instalmentId: string, input?: {
    /** An e-Transfer is a `transfer`. */
    method?: "cheque" | "cash" | "transfer" | "other" | "grant";
    /** When the club received it. The default is today. */
    paidOn?: string;
    /** Such as the number of the cheque. */
    note?: string;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Record any amount that was paid without the card. It pays the oldest instalments first, and splits one that it pays in part. Cash a cheque only once it shows in `offlinePayments`. */
  createOfflinePayment: (id: string, input: {
    /** In minor units: 1250 is $12.50. */
    amount: number;
    /** An e-Transfer is a `transfer`. */
    method?: "cheque" | "cash" | "transfer" | "other" | "grant";
    /** When the club received it. The default is today. */
    paidOn?: string;
    /** Such as the number of the cheque. */
    note?: string;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Undo an offline payment, such as a cheque that bounced. Its instalments are owed again. The payer is told, and the card is not charged for them for two full days, or `followUp.noticeDays` if that is longer. */
  reverseOfflinePayment: (id: string, offlinePaymentId: string, input?: {
    /** Such as the number of the cheque. */
    note?: string;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Add an instalment. */
  addInstalment: (id: string, input: {
    dueOn: string;
    /** In minor units: 1250 is $12.50. */
    amount: number;
    /** The payer has agreed to a total above `agreedTotal`. */
    allowIncrease?: boolean;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Change an instalment's date or amount. A declined instalment becomes scheduled again. */
  updateInstalment: (id: string, instalmentId: string, input: {
    dueOn?: string;
    /** In minor units: 1250 is $12.50. */
    amount?: number;
    /** The payer has agreed to a total above `agreedTotal`. */
    allowIncrease?: boolean;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Remove an instalment. */
  removeInstalment: (id: string, instalmentId: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Charge an instalment to the plan's card now. */
  collectInstalment: (id: string, instalmentId: string, input?: NoInput, options?: RequestOptions) => Promise<Plan>;
  /** Give up on an instalment. */
  writeOffInstalment: (id: string, instalmentId: string, input?: {
    /** Such as the number of the cheque. */
    note?: string;
  }, options?: RequestOptions) => Promise<Plan>;
  /** Mail the payer about what is past due, or else what is due next. At most once an hour. Outside the merchant's daytime the mail waits for the morning. */
  remindPayer: (id: string, input?: NoInput, options?: RequestOptions) => Promise<{
    sendAt: string;
  }>;
  /** Get a link to the payer's page. Whoever has the link can see the plan, pay it and change its card. */
  createPayerLink: (id: string, input?: NoInput, options?: RequestOptions) => Promise<CreatePayerLinkResult>;
  /** Read what one address owes in all. The lists of plans, payments, saved cards and mail take the same `email`. */
  getFamily: (input: {
    email: string;
  }, options?: RequestOptions) => Promise<Family>;
  /** Get a link to a family's page. Whoever has it can see every plan, payment and receipt under that address, pay, and change the card. */
  createFamilyLink: (input: {
    email: string;
  }, options?: RequestOptions) => Promise<CreatePayerLinkResult>;
  /** Check this merchant against the gateway's books now. It updates today's report, and takes in today's payments so far. A run that is under way simply goes on, unless `from` starts it again. */
  startReconciliation: (input?: {
    /** Compares again from this day. */
    from?: string;
  }, options?: RequestOptions) => Promise<Reconciliation>;
  /** List reconciliation reports, newest first. */
  listReconciliations: (input?: Paging, options?: RequestOptions) => Pages<Reconciliation>;
  /** Read one day's report. */
  getReconciliation: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Reconciliation>;
  /** List what a reconciliation found. */
  listDifferences: (id: string, input?: Paging, options?: RequestOptions) => Pages<Difference>;
  /** List review items. */
  listReviewItems: (input?: (Paging) & ({
    status?: "open" | "resolved";
  }), options?: RequestOptions) => Pages<ReviewItem>;
  /** Read a review item. */
  getReviewItem: (id: string, input?: NoInput, options?: RequestOptions) => Promise<ReviewItem>;
  /** Resolve a review item with a note. This moves no money and changes no other object. */
  resolveReviewItem: (id: string, input: {
    note: string;
  }, options?: RequestOptions) => Promise<ReviewItem>;
  /** List mail to payers, newest first. */
  listMail: (input?: (Paging) & ({
    /** Only the mail about this object. */
    objectId?: string;
    /** Only the mail to this address, in any letter case. */
    email?: string;
    /** Only what is unconfirmed, failed, bounced or complained of. */
    status?: "undelivered";
  }), options?: RequestOptions) => Pages<Mail>;
  /** Read what became of a mail. */
  getMail: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Mail>;
  /** Let mail go to this mail's address again. Do it once the mailbox works, or its owner wants the mail. Nothing is sent again. */
  unblockMailAddress: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Mail>;
  /** Read the event log. Each merchant has a log. The platform's own log holds only events of platform-wide objects. */
  listEvents: (input?: ({
    limit?: number;
  }) & (ListEventsQuery), options?: RequestOptions) => Promise<EventPage>;
  /** Append an event of your own. */
  appendEvent: (input: CustomEventInput, options?: RequestOptions) => Promise<LoggedEvent>;
  /** Append up to 100 events of your own. All are appended, in the order given, or none is. */
  appendEventBatch: (input: {
    events: Array<{
      type: string;
      /** What it is about: an id of yours, or of Dues. The feed can filter by it. */
      objectId?: string;
      data?: Record<string, unknown>;
    }>;
  }, options?: RequestOptions) => Promise<{
    data: Array<LoggedEvent>;
  }>;
  /** List consumers with their lag. */
  listConsumers: (input?: Paging, options?: RequestOptions) => Pages<Consumer>;
  /** Read a consumer. */
  getConsumer: (name: string, input?: NoInput, options?: RequestOptions) => Promise<Consumer>;
  /** Delete a consumer. */
  deleteConsumer: (name: string, input?: NoInput, options?: RequestOptions) => Promise<Consumer>;
  /** Commit a consumer's offset. The first commit creates the consumer. A commit never moves it back, so a late one is harmless. */
  commitConsumer: (name: string, input: {
    /** The `nextOffset` of the last page that you dealt with. */
    offset: number;
  }, options?: RequestOptions) => Promise<Consumer>;
  /** Move a consumer back or forward. One that Dues runs, such as `dues.kafka`, takes a platform-wide admin key, and sends again from there. */
  resetConsumer: (name: string, input: {
    /** An offset, `-n` for the last n events, `earliest`, `latest`, or a time. */
    offset: number | string;
  }, options?: RequestOptions) => Promise<Consumer>;
  /** Add a webhook endpoint. It gets the events from now on. One of the platform's gets those of every merchant. */
  createWebhookEndpoint: (input: CreateWebhookEndpointBody, options?: RequestOptions) => Promise<CreateWebhookEndpointResult>;
  /** List webhook endpoints. Only an admin key sees more of a URL than its origin. */
  listWebhookEndpoints: (input?: Paging, options?: RequestOptions) => Pages<WebhookEndpoint>;
  /** Read an endpoint. */
  getWebhookEndpoint: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookEndpoint>;
  /** Change, disable or enable an endpoint. Once enabled again, it gets the events that were logged while it was disabled. */
  updateWebhookEndpoint: (id: string, input?: UpdateWebhookEndpointBody, options?: RequestOptions) => Promise<UpdateWebhookEndpointResult>;
  /** Delete an endpoint. */
  deleteWebhookEndpoint: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookEndpoint>;
  /** Replace an endpoint's secret. */
  rotateWebhookSecret: (id: string, input?: {
    /** How long messages are signed with the old secret too. */
    overlapSeconds?: number;
  }, options?: RequestOptions) => Promise<RotateWebhookSecretResult>;
  /** List an endpoint's deliveries with their attempts. Newest first. A delivery is kept for 30 days. */
  listWebhookDeliveries: (id: string, input?: (Paging) & ({
    status?: "pending" | "succeeded" | "failed";
  }), options?: RequestOptions) => Pages<WebhookDelivery>;
  /** Read a delivery. */
  getWebhookDelivery: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookDelivery>;
  /** Send one event again. It goes at once, and its three days of retries start afresh. */
  resendWebhookDelivery: (id: string, input?: NoInput, options?: RequestOptions) => Promise<WebhookDelivery>;
  /** Send every event from an offset again. The reply is the endpoint's consumer, whose lag shows the progress. */
  replayWebhookEndpoint: (id: string, input: ReplayWebhookEndpointBody, options?: RequestOptions) => Promise<Consumer>;
  /** Get a key for SportsPay's browser library. Each key serves one checkout and is never cached, so a repeated request gets a new one. */
  createSportsPayTokenizationKey: (input?: {
    /** In minor units: 1250 is $12.50. */
    amount?: number;
    platformFee?: PlatformFeeInput;
  }, options?: RequestOptions) => Promise<{
    apiKey: string;
    host: string;
    scriptUrl: string;
    /** Present when an amount was given. */
    quote: Breakdown | null;
  }>;
  /** Sign the values that Spreedly's card forms need. A set serves one try, even one that fails. Every call gives a new set, whatever its `Idempotency-Key`. */
  createSpreedlyTokenization: (input?: {
    /** To ask for the security code of this saved card again. */
    paymentMethodId?: string;
  }, options?: RequestOptions) => Promise<Tokenization>;
  /** Read what a page needs to offer Google Pay and Apple Pay. */
  getSpreedlyWallets: (input?: NoInput, options?: RequestOptions) => Promise<Wallets>;
  /** Add up what backup gateways have taken. Before refunds, by the day of each payment in the merchant's time zone. Both days count. */
  getSpreedlyRecoveries: (input?: {
    /** The default makes 30 days. */
    from?: string;
    /** The default is today. */
    to?: string;
  }, options?: RequestOptions) => Promise<{
    from: string;
    to: string;
    totals: Array<{
      currency: string;
      count: number;
      amount: number;
    }>;
  }>;
  /** Add an SFTP server to export cards to. */
  createSpreedlyReceiver: (input: {
    /** A receiver type that Spreedly has approved, or `test`, which sends nothing. */
    type: string;
    /** Only for the type `test`. Spreedly fixes the hosts of the others. */
    hostnames?: Array<string>;
    user: string;
    /** Passed on to Spreedly, and not kept. */
    password: string;
  }, options?: RequestOptions) => Promise<Receiver>;
  /** List receivers, newest first. */
  listSpreedlyReceivers: (input?: Paging, options?: RequestOptions) => Pages<Receiver>;
  /** Delete a receiver, and its password at Spreedly. */
  deleteSpreedlyReceiver: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Receiver>;
  /** Have Spreedly write saved cards to a receiver's server. */
  createCardExport: (input: {
    receiverId: string;
    /** If several files are needed, each gets a number before its extension. */
    url: string;
    /** A whole file, in Spreedly's template language. Neither Dues nor Spreedly encrypts it, so put no secret in it. */
    template: string;
    /** The default is all the merchant's Spreedly cards. */
    paymentMethodIds?: Array<string>;
  }, options?: RequestOptions) => Promise<CardExport>;
  /** List exports, newest first. */
  listCardExports: (input?: Paging, options?: RequestOptions) => Pages<CardExportSummary>;
  /** Read an export, with each card that was left out. */
  getCardExport: (id: string, input?: NoInput, options?: RequestOptions) => Promise<CardExport>;
  /** Create or adopt plans from a workbook or a CSV file. Up to 10000 rows, with the columns `email`, `name`, `total`, `count`, `first due` and `every`, or `schedule id`. A row that has its plan makes no second one, and one whose payer has a different plan needs `onDifferent`. A dry run answers 200. */
  createImport: (file: Uint8Array | string, input?: {
    /** Only read the file, and answer with what would become of each row. */
    dryRun?: boolean;
    /** Import the good rows of a file that has bad ones. The default refuses it whole. */
    skipBadRows?: boolean;
    /** Settles dates such as 03/04/2027, if neither the header nor another date does. */
    dateOrder?: "day_first" | "month_first" | "year_first";
    /** For a file that is not in UTF-8, UTF-16 or Windows-1252. */
    encoding?: string;
    /** The name of the sheet to read, if a workbook has several tables. */
    sheet?: string;
    /** What columns hold, each by its letter or header: `email:B,total:Owing,ignore:F`. */
    columns?: string;
    /** If it is not found. 0 for a file with no header. */
    headerRow?: number;
    /** For a row whose payer has a different plan: `skip` the row, `add` a second plan, or cancel that plan and `replace` it. */
    onDifferent?: "skip" | "add" | "replace";
    /** The same for single rows, before `onDifferent`: `4:add,7:replace`. */
    choices?: string;
    /** Mail the payer of each plan that is created its terms and their link. */
    invite?: boolean;
  }, options?: RequestOptions) => Promise<ImportPreview | Import>;
  /** List imports, newest first. */
  listImports: (input?: Paging, options?: RequestOptions) => Pages<Import>;
  /** Get an empty workbook to fill in and import. */
  getImportTemplate: (input?: {
    /** The default is the merchant's. */
    locale?: "en" | "fr";
  }, options?: RequestOptions) => Promise<Uint8Array>;
  /** Read an import's progress. */
  getImport: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Import>;
  /** Export card and offline payments, oldest first, as CSV. A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts. */
  exportPayments: (input?: ({
    /** Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportPaymentsQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export card and offline payments, oldest first, as a workbook. A list too long for one workbook is refused with `export_too_large`. */
  exportPaymentsXlsx: (input?: ExportPaymentsQuery, options?: RequestOptions) => Promise<Uint8Array>;
  /** Export instalments, plan by plan, as CSV. A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts. */
  exportInstalments: (input?: ({
    /** Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportPaymentsQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export instalments, plan by plan, as a workbook. A list too long for one workbook is refused with `export_too_large`. */
  exportInstalmentsXlsx: (input?: ExportPaymentsQuery, options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the plans that are past due or have something overdue, as CSV. A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts. */
  exportPastDue: (input?: ({
    /** Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportPastDueQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the plans that are past due or have something overdue, as a workbook. A list too long for one workbook is refused with `export_too_large`. */
  exportPastDueXlsx: (input?: ExportPastDueQuery, options?: RequestOptions) => Promise<Uint8Array>;
  /** List the entries of the journal, oldest first. An entry shows a few seconds after its money has moved, and never changes. */
  listJournal: (input?: (Paging) & (ListJournalQuery), options?: RequestOptions) => Pages<JournalEntry>;
  /** List the offline payments of all plans, the latest paid first. */
  listOfflinePayments: (input?: (Paging) & (ListJournalQuery), options?: RequestOptions) => Pages<ListedOfflinePayment>;
  /** List the payments and refunds of a deposit, oldest first. */
  listDepositItems: (id: string, input?: Paging, options?: RequestOptions) => Pages<DepositItem>;
  /** List SportsPay's deposits, newest first. They are read after each reconciliation. */
  listDeposits: (input?: (Paging) & (ListDepositsQuery), options?: RequestOptions) => Pages<Deposit>;
  /** Read a deposit, with the payments and refunds that make it up. */
  getDeposit: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Deposit & {
    /** The first 100. */
    items: Array<DepositItem>;
    /** The `cursor` with which `/items` gives the rest. */
    itemsCursor: string | null;
  }>;
  /** Read what each program collected and refunded, and is still owed. */
  getProgramReport: (input?: ListDepositsQuery, options?: RequestOptions) => Promise<{
    data: Array<ProgramReport>;
  }>;
  /** List each family's overdue money by age, the largest first. A family is an email address. Paused plans, and plans with no card, count too. */
  listReceivables: (input?: (Paging) & ({
    /** A label for the team, season or event, such as `U11`. */
    program?: string;
  }), options?: RequestOptions) => Pages<Receivable>;
  /** Export the journal, a row for each line of each entry, as CSV. A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts. */
  exportJournal: (input?: ({
    /** Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportJournalQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the journal, a row for each line of each entry, as a workbook. A list too long for one workbook is refused with `export_too_large`. */
  exportJournalXlsx: (input?: ExportJournalQuery, options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the journal for hledger. */
  exportLedger: (input?: ({
    /** Asks for it in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ListJournalQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the journal for QuickBooks Online, summed by month and program. Each part is a file of its own. It has not been tried on QuickBooks Online itself. */
  exportQuickBooks: (input?: ({
    /** Asks for it in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportQuickBooksQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** Export the journal for Xero, summed by month and program. Each part is a file of its own. It has not been tried on Xero itself. */
  exportXero: (input?: ({
    /** Asks for it in parts: `start`, and then each `Dues-Next-Cursor` header until there is none. */
    cursor?: string;
  }) & (ExportQuickBooksQuery), options?: RequestOptions) => Promise<Uint8Array>;
  /** List the people who have signed in under a name. An event's `actor` ends in one of these ids. A name is kept for 400 days after its last sign-in. */
  listStaff: (input?: Paging, options?: RequestOptions) => Pages<StaffMember>;
  /** Make a single-use link that signs a person in to the console. The session ends early if your key expires or is revoked. Links made with one `Idempotency-Key` share their one use. */
  createConsoleLink: (input?: {
    /** None that your own key lacks. `read` is always given. */
    scopes?: Array<"read" | "write" | "refund">;
    user?: {
      /** Your own id for the person. It stays in the `actor` of events, which is never erased. */
      id: string;
      /** Shown in the console, and beside what the person does. */
      name?: string;
    };
    /** The default is the browser's language. */
    locale?: "en" | "fr";
    /** How long the link can be used. */
    expiresInSeconds?: number;
    /** How long the person then stays signed in. */
    sessionSeconds?: number;
  }, options?: RequestOptions) => Promise<ConsoleLink>;
  /** Read what was collected, is due, is past due and was recovered. The totals follow the event log, so a change shows a few seconds after it is made. */
  getOverview: (input?: NoInput, options?: RequestOptions) => Promise<Overview>;
  /** Read any object's events and gateway exchanges. A payment's timeline takes in that of its checkout, and any object's that of its mail. An object keeps its latest 40 exchanges. */
  getTimeline: (id: string, input?: {
    /** The language of the explanations. */
    locale?: "en" | "fr";
  }, options?: RequestOptions) => Promise<Timeline>;
  /** Find payments and plans. Results come customer by customer, each one's newest first. The payments of an order with that exact id, and the plans with a cheque of that number, lead the first page, beyond `limit`. A new object can be found a few seconds after it is made. */
  search: (input: (Paging) & ({
    /** A whole email address, the beginnings of the words of a payer, a player or a program, an order id, a card's last four digits, a cheque's number, or a payment's or plan's id. Case and accents count only in ids. */
    q: string;
    type?: "payment" | "plan";
  }), options?: RequestOptions) => Pages<SearchResult>;
  /** Erase a customer's personal details. Their payments, checkouts and plans keep every amount and date, in the event log too. Their saved cards are deleted. A live plan is erased once it has ended. This cannot be undone. */
  createErasure: (input: {
    email: string;
  }, options?: RequestOptions) => Promise<Erasure>;
  /** Read how far an erasure has got. */
  getErasure: (id: string, input?: NoInput, options?: RequestOptions) => Promise<Erasure>;
  /** Try a merchant's credentials, and see whether its notifications arrive. It asks each gateway one question, and moves no money. */
  getDiagnosis: (input?: NoInput, options?: RequestOptions) => Promise<Diagnosis>;
}

export const MERCHANT_OPERATIONS: Record<keyof MerchantOperations, OperationSpec> = {
  putMerchant: {"method":"PUT","path":""},
  updateMerchant: {"method":"PATCH","path":""},
  getMerchant: {"method":"GET","path":""},
  rotateNotificationUrl: {"method":"POST","path":"/rotate-notification-url"},
  deleteFormerAccount: {"method":"DELETE","path":"/former-accounts/{account}"},
  createCheckout: {"method":"POST","path":"/checkouts"},
  listCheckouts: {"method":"GET","path":"/checkouts","query":["limit","cursor","program","from","to","email"],"reply":"pages"},
  getCheckout: {"method":"GET","path":"/checkouts/{id}"},
  captureCheckout: {"method":"POST","path":"/checkouts/{id}/capture"},
  resolveCheckout: {"method":"POST","path":"/checkouts/{id}/resolve"},
  cancelCheckout: {"method":"POST","path":"/checkouts/{id}/cancel"},
  continuePayment: {"method":"POST","path":"/payments/{id}/continue"},
  createPayment: {"method":"POST","path":"/payments"},
  listPayments: {"method":"GET","path":"/payments","query":["limit","cursor","program","from","to","email","status"],"reply":"pages"},
  getPayment: {"method":"GET","path":"/payments/{id}"},
  capturePayment: {"method":"POST","path":"/payments/{id}/capture"},
  voidPayment: {"method":"POST","path":"/payments/{id}/void"},
  createRefund: {"method":"POST","path":"/payments/{id}/refunds"},
  resolvePayment: {"method":"POST","path":"/payments/{id}/resolve"},
  createDispute: {"method":"POST","path":"/payments/{id}/disputes"},
  resolveDispute: {"method":"POST","path":"/payments/{id}/disputes/{disputeId}/resolve"},
  releaseCard: {"method":"POST","path":"/payments/{id}/release-card"},
  quoteSportsPayFees: {"method":"POST","path":"/sportspay/fee-quotes"},
  createPaymentMethod: {"method":"POST","path":"/payment-methods"},
  listPaymentMethods: {"method":"GET","path":"/payment-methods","query":["limit","cursor","customerId","email"],"reply":"pages"},
  verifyPaymentMethod: {"method":"POST","path":"/payment-methods/{id}/verify"},
  getPaymentMethod: {"method":"GET","path":"/payment-methods/{id}"},
  deletePaymentMethod: {"method":"DELETE","path":"/payment-methods/{id}"},
  refreshPaymentMethod: {"method":"POST","path":"/payment-methods/{id}/refresh"},
  createPlan: {"method":"POST","path":"/plans"},
  listPlans: {"method":"GET","path":"/plans","query":["limit","cursor","program","from","to","email","status","overdue"],"reply":"pages"},
  adoptPlan: {"method":"POST","path":"/plans/adopt"},
  getPlan: {"method":"GET","path":"/plans/{id}"},
  updatePlan: {"method":"PATCH","path":"/plans/{id}"},
  listPlanAgreements: {"method":"GET","path":"/plans/{id}/agreements"},
  attachPlanCard: {"method":"POST","path":"/plans/{id}/card"},
  discountPlan: {"method":"POST","path":"/plans/{id}/discount"},
  withdrawPlan: {"method":"POST","path":"/plans/{id}/withdraw","query":["dryRun"]},
  createBulkAction: {"method":"POST","path":"/bulk-actions","query":["dryRun"]},
  listBulkActions: {"method":"GET","path":"/bulk-actions","query":["limit","cursor"],"reply":"pages"},
  getBulkAction: {"method":"GET","path":"/bulk-actions/{id}","query":["limit","cursor"]},
  pausePlan: {"method":"POST","path":"/plans/{id}/pause"},
  resumePlan: {"method":"POST","path":"/plans/{id}/resume"},
  cancelPlan: {"method":"POST","path":"/plans/{id}/cancel"},
  payOffPlan: {"method":"POST","path":"/plans/{id}/pay-off"},
  postponePlans: {"method":"POST","path":"/plans/postpone"},
  recordOfflinePayment: {"method":"POST","path":"/plans/{id}/instalments/{instalmentId}/offline-payment"},
  createOfflinePayment: {"method":"POST","path":"/plans/{id}/offline-payments"},
  reverseOfflinePayment: {"method":"POST","path":"/plans/{id}/offline-payments/{offlinePaymentId}/reverse"},
  addInstalment: {"method":"POST","path":"/plans/{id}/instalments"},
  updateInstalment: {"method":"PATCH","path":"/plans/{id}/instalments/{instalmentId}"},
  removeInstalment: {"method":"DELETE","path":"/plans/{id}/instalments/{instalmentId}"},
  collectInstalment: {"method":"POST","path":"/plans/{id}/instalments/{instalmentId}/collect"},
  writeOffInstalment: {"method":"POST","path":"/plans/{id}/instalments/{instalmentId}/write-off"},
  remindPayer: {"method":"POST","path":"/plans/{id}/remind"},
  createPayerLink: {"method":"POST","path":"/plans/{id}/payer-link"},
  getFamily: {"method":"GET","path":"/family","query":["email"]},
  createFamilyLink: {"method":"POST","path":"/family-links"},
  startReconciliation: {"method":"POST","path":"/reconciliations"},
  listReconciliations: {"method":"GET","path":"/reconciliations","query":["limit","cursor"],"reply":"pages"},
  getReconciliation: {"method":"GET","path":"/reconciliations/{id}"},
  listDifferences: {"method":"GET","path":"/reconciliations/{id}/differences","query":["limit","cursor"],"reply":"pages"},
  listReviewItems: {"method":"GET","path":"/review-items","query":["limit","cursor","status"],"reply":"pages"},
  getReviewItem: {"method":"GET","path":"/review-items/{id}"},
  resolveReviewItem: {"method":"POST","path":"/review-items/{id}/resolve"},
  listMail: {"method":"GET","path":"/mail","query":["limit","cursor","objectId","email","status"],"reply":"pages"},
  getMail: {"method":"GET","path":"/mail/{id}"},
  unblockMailAddress: {"method":"POST","path":"/mail/{id}/unblock"},
  listEvents: {"method":"GET","path":"/events","query":["offset","limit","type","objectId","waitSeconds"]},
  appendEvent: {"method":"POST","path":"/events"},
  appendEventBatch: {"method":"POST","path":"/events/batch"},
  listConsumers: {"method":"GET","path":"/consumers","query":["limit","cursor"],"reply":"pages"},
  getConsumer: {"method":"GET","path":"/consumers/{name}"},
  deleteConsumer: {"method":"DELETE","path":"/consumers/{name}"},
  commitConsumer: {"method":"POST","path":"/consumers/{name}/commit"},
  resetConsumer: {"method":"POST","path":"/consumers/{name}/reset"},
  createWebhookEndpoint: {"method":"POST","path":"/webhook-endpoints"},
  listWebhookEndpoints: {"method":"GET","path":"/webhook-endpoints","query":["limit","cursor"],"reply":"pages"},
  getWebhookEndpoint: {"method":"GET","path":"/webhook-endpoints/{id}"},
  updateWebhookEndpoint: {"method":"PATCH","path":"/webhook-endpoints/{id}"},
  deleteWebhookEndpoint: {"method":"DELETE","path":"/webhook-endpoints/{id}"},
  rotateWebhookSecret: {"method":"POST","path":"/webhook-endpoints/{id}/rotate-secret"},
  listWebhookDeliveries: {"method":"GET","path":"/webhook-endpoints/{id}/deliveries","query":["limit","cursor","status"],"reply":"pages"},
  getWebhookDelivery: {"method":"GET","path":"/webhook-deliveries/{id}"},
  resendWebhookDelivery: {"method":"POST","path":"/webhook-deliveries/{id}/resend"},
  replayWebhookEndpoint: {"method":"POST","path":"/webhook-endpoints/{id}/replay"},
  createSportsPayTokenizationKey: {"method":"POST","path":"/sportspay/tokenization-keys"},
  createSpreedlyTokenization: {"method":"POST","path":"/spreedly/tokenizations"},
  getSpreedlyWallets: {"method":"GET","path":"/spreedly/wallets"},
  getSpreedlyRecoveries: {"method":"GET","path":"/spreedly/recoveries","query":["from","to"]},
  createSpreedlyReceiver: {"method":"POST","path":"/spreedly/receivers"},
  listSpreedlyReceivers: {"method":"GET","path":"/spreedly/receivers","query":["limit","cursor"],"reply":"pages"},
  deleteSpreedlyReceiver: {"method":"DELETE","path":"/spreedly/receivers/{id}"},
  createCardExport: {"method":"POST","path":"/card-exports"},
  listCardExports: {"method":"GET","path":"/card-exports","query":["limit","cursor"],"reply":"pages"},
  getCardExport: {"method":"GET","path":"/card-exports/{id}"},
  createImport: {"method":"POST","path":"/imports","query":["dryRun","skipBadRows","dateOrder","encoding","sheet","columns","headerRow","onDifferent","choices","invite"],"upload":"application/octet-stream"},
  listImports: {"method":"GET","path":"/imports","query":["limit","cursor"],"reply":"pages"},
  getImportTemplate: {"method":"GET","path":"/import-template.xlsx","query":["locale"],"reply":"file"},
  getImport: {"method":"GET","path":"/imports/{id}"},
  exportPayments: {"method":"GET","path":"/exports/payments.csv","query":["locale","cursor","from","to","program","email"],"reply":"file"},
  exportPaymentsXlsx: {"method":"GET","path":"/exports/payments.xlsx","query":["locale","from","to","program","email"],"reply":"file"},
  exportInstalments: {"method":"GET","path":"/exports/instalments.csv","query":["locale","cursor","from","to","program","email"],"reply":"file"},
  exportInstalmentsXlsx: {"method":"GET","path":"/exports/instalments.xlsx","query":["locale","from","to","program","email"],"reply":"file"},
  exportPastDue: {"method":"GET","path":"/exports/past-due.csv","query":["locale","cursor","program","email"],"reply":"file"},
  exportPastDueXlsx: {"method":"GET","path":"/exports/past-due.xlsx","query":["locale","program","email"],"reply":"file"},
  listJournal: {"method":"GET","path":"/journal","query":["limit","cursor","from","to","program"],"reply":"pages"},
  listOfflinePayments: {"method":"GET","path":"/offline-payments","query":["limit","cursor","from","to","program"],"reply":"pages"},
  listDepositItems: {"method":"GET","path":"/deposits/{id}/items","query":["limit","cursor"],"reply":"pages"},
  listDeposits: {"method":"GET","path":"/deposits","query":["limit","cursor","from","to"],"reply":"pages"},
  getDeposit: {"method":"GET","path":"/deposits/{id}"},
  getProgramReport: {"method":"GET","path":"/reports/programs","query":["from","to"]},
  listReceivables: {"method":"GET","path":"/reports/receivables","query":["limit","cursor","program"],"reply":"pages"},
  exportJournal: {"method":"GET","path":"/exports/journal.csv","query":["locale","cursor","from","to","program"],"reply":"file"},
  exportJournalXlsx: {"method":"GET","path":"/exports/journal.xlsx","query":["locale","from","to","program"],"reply":"file"},
  exportLedger: {"method":"GET","path":"/exports/journal.ledger","query":["from","to","program","cursor"],"reply":"file"},
  exportQuickBooks: {"method":"GET","path":"/exports/quickbooks.csv","query":["from","to","program","currency","cursor"],"reply":"file"},
  exportXero: {"method":"GET","path":"/exports/xero.csv","query":["from","to","program","currency","cursor"],"reply":"file"},
  listStaff: {"method":"GET","path":"/staff","query":["limit","cursor"],"reply":"pages"},
  createConsoleLink: {"method":"POST","path":"/console-links"},
  getOverview: {"method":"GET","path":"/overview"},
  getTimeline: {"method":"GET","path":"/timelines/{id}","query":["locale"]},
  search: {"method":"GET","path":"/search","query":["q","type","limit","cursor"],"reply":"pages"},
  createErasure: {"method":"POST","path":"/erasures"},
  getErasure: {"method":"GET","path":"/erasures/{id}"},
  getDiagnosis: {"method":"GET","path":"/diagnosis"},
};
