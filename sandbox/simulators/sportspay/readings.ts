import { chooseReadings, type ReadingsOf } from '../readings.js';

/** The default comes first, then the value of `ALTERNATIVE_READINGS`, then any others. */
export const READING_CHOICES = {
  /** How long a used reference is refused. */
  referenceGuard: ['batch', 'forever'],
  /** Whether a decline uses up its reference. */
  declineUsesReference: [true, false],
  /** Whether a resend with a spent token gets `1035` or `1032`. */
  resendChecksFirst: ['reference', 'token'],
  /** How long the other server misses new references, sessions and schedule changes. */
  serverLagSeconds: [0, 5, 30],
  /** The names of the record list and its fields. */
  queryFieldNames: ['assumed', 'other', 'unguessable'],
  /** How a record names its type. */
  queryTypes: ['letters', 'words', 'numbers'],
  /** How a record gives its outcome: as `APPR`, as `STATUS`, or only as `DISPOSITION`. */
  queryOutcome: ['flag', 'word', 'number'],
  /** Whether the list lies under `DATA`. */
  queryList: ['flat', 'nested'],
  /** How a query says that it found nothing. */
  queryEmpty: ['8340', 'empty_list'],
  /** What the dates of a query do. */
  queryDates: ['heeded', 'ignored', 'match_nothing'],
  /** Whether `APPR` keeps the approved and the declined apart. */
  queryOutcomeFilter: ['heeded', 'ignored'],
  /** Which filter name a query reads; the other is ignored. */
  queryReferenceFilter: ['either', 'REF', 'REFNUM', 'neither'],
  /** How late records appear in queries. */
  queryDelaySeconds: [0, 5, 60],
  /** Whether a record has the card's token. */
  queryReturnsToken: [false, true],
  /** Whether voided, reversed and unacknowledged payments show as approved. */
  queryShowsUncaptured: [false, true],
  /** What a repeated `GetResult` answers. */
  getResultAfterCapture: ['repeats', 'unknown_session'],
  /** What a repeated `Ack` answers. */
  ackAfterCapture: ['repeats', 'unknown_session', 'cancelled', 'not_captured'],
  /** What `Ack` with `ACK=N` does. */
  negativeAck: ['reverses', 'ignored'],
  /** Whether `Ack` may come first. */
  ackBeforeGetResult: ['allowed', 'refused'],
  /** Which early `GetResult` cancels the session. */
  earlyGetResultCancels: ['second', 'first'],
  /** The time to fill in the hosted page. */
  sessionPaySeconds: [1200, 7200, 300],
  /** When a session is forgotten. */
  sessionMemorySeconds: [86_400, 10_800, 604_800],
  /** Whether the payer may try another card. */
  hostedDecline: ['ends_session', 'retry_in_place'],
  /** The code that `GetResult` gives for a decline. */
  hostedDeclineCode: ['0205', '9007'],
  /** Whether a failure's return URL has `SecureID`. */
  failureReturnsSecureId: [true, false],
  /** How parameters join a return URL that has a query. */
  returnUrlJoiner: ['&', '?'],
  /** What becomes of an instalment paid on the page and never acknowledged. */
  unacknowledgedInstalment: ['reversed', 'notified_then_reversed', 'stands'],
  /** Whether an open page refuses an instalment that has been paid meanwhile. */
  pageRechecksInstalment: [true, false],
  /** Whether a session without a charge returns the token. */
  savedCardResultHasToken: [true, false],
  /** How often a notification arrives. */
  notificationDelivery: ['once', 'twice', 'never'],
  /** Which of the three documented forms it has. */
  notificationShape: ['nested_json', 'tag_value', 'code_and_text'],
  /** The Eastern hour of the run, which starts a quarter past. */
  nightlyRunHour: [0, 4, 14, 23],
  /** How many due payments of one schedule a run takes. */
  nightlyRunCharges: ['one', 'all_due'],
  /** Whether a declined instalment is retried the day after a new card. */
  retriesAfterNewCard: [false, true],
  /** Whether a declined `PP` returns the schedule. */
  declinedProcessHasBlock: [true, false],
  /** Whether `PU` accepts a declined payment. */
  declinedPaymentEditable: [false, true],
  /** What happens to a payment with a used reference. */
  repeatedPaymentReference: ['refused', 'added'],
  /** Whether instalments carry the CustomerPay fee. */
  userFeeOnSchedules: [false, true],
  /** The name read and written; the other is ignored. */
  scheduleReferenceField: ['REFNUM', 'REF'],
  /** Whether JSON puts the schedule under `SCHEDULEDATA`. */
  scheduleBlock: ['flat', 'nested'],
  /** The form of `PYMTS` in JSON. */
  paymentList: ['array', 'brackets'],
  /** What happens to `PYMTS` sent as an array, and not in brackets. */
  paymentArraySent: ['read', 'refused', 'ignored'],
  /** Where an invoice tag such as `REG-12345` is taken. */
  looseInvoices: ['nowhere', 'on_schedules', 'everywhere'],
  /** The `DATE` of a payment that has been processed. */
  processedDate: ['run', 'scheduled'],
  /** Whether a sale on a stored token must be `TYPE=E`. */
  storedTokenSale: ['either', 'E'],
  /** The `RESULT` of a payment not yet processed. */
  unprocessedLetter: ['N', 'W'],
  /** Whether archived, removed and completed read `S`, `R` and `W`. */
  oldStatusLetters: [false, true],
  /** Whether edits of a completed or suspended schedule get `8311`. */
  locksIdleSchedules: [false, true],
  /** Whether `SC` works on a suspended schedule, or gets `8311`. */
  cancelsSuspendedSchedule: [true, false],
  /** Which form of `PA` is read. */
  addPaymentForm: ['either', 'top_level', 'list'],
  /** What happens to an undocumented field. */
  unknownFields: ['ignored', 'refused'],
  /** What happens to accents in `CUSTNAME`. */
  accentedNames: ['refused', 'accepted'],
  /** What happens to `USERFEE` without CustomerPay. */
  needlessUserFee: ['refused', 'ignored'],
  /** The code for a wrong password. */
  wrongPasswordCode: ['9128', '9022'],
  /** `YYYY-MM-DD` or `YYYYMMDD`. */
  replyDate: ['dashed', 'compact'],
  /** Whether `NSF` and `CLOSED` follow `DECLINE: `. */
  declineTextPrefix: [false, true],
  /** Which date puts a payment in a week, and so whether Sunday's wait for the next. */
  depositWeek: ['payment_date', 'batch_date'],
  /** Refunds lower the deposit, are a negative one, or are not in the list. */
  depositRefunds: ['netted', 'listed_apart', 'debited_apart'],
  /** Whether splits lower the deposit. */
  depositSplits: ['netted', 'debited_apart'],
  /** What becomes of a week that comes to less than nothing. */
  negativeDeposit: ['carried', 'listed', 'debited_apart'],
  /** Days after Tuesday, as after a holiday. */
  depositDelayDays: [0, 1, 3],
  /** `0005` or `DEP12345`. */
  depositNumbers: ['digits', 'prefixed'],
  /** The field that asks for later deposits only. */
  lastDepositField: ['LASTDEP', 'DEPNUM'],
  /** The largest amount. */
  amountCeilingCents: [9_999_999, 2_500_000],
  /** The CustomerPay fee, rounded up to the cent. */
  userFeeBasisPoints: [260, 300],
} as const;
export type Readings = ReadingsOf<typeof READING_CHOICES>;

export const DEFAULT_READINGS = chooseReadings(READING_CHOICES, ([first]) => first);
export const ALTERNATIVE_READINGS = chooseReadings(READING_CHOICES, ([, second]) => second);
