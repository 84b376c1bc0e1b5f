import * as z from 'zod';

const seconds = z.int().min(0).max(31_536_000);

/** One switch for each point on which the vendor's documentation is silent or contradicts itself. */
export const readingsSchema = z.strictObject({
  referenceGuard: z.enum(['batch', 'forever']),
  declineUsesReference: z.boolean(),
  resendChecksFirst: z.enum(['reference', 'token']),
  serverLagSeconds: seconds,
  queryFieldNames: z.enum(['assumed', 'other']),
  queryReferenceFilter: z.enum(['either', 'REFNUM', 'REF', 'neither']),
  queryDelaySeconds: seconds,
  queryReturnsToken: z.boolean(),
  queryShowsUncaptured: z.boolean(),
  getResultAfterCapture: z.enum(['repeats', 'unknown_session']),
  ackAfterCapture: z.enum(['repeats', 'unknown_session']),
  negativeAck: z.enum(['reverses', 'ignored']),
  ackBeforeGetResult: z.enum(['allowed', 'refused']),
  earlyGetResultCancels: z.enum(['second', 'first']),
  sessionPaySeconds: seconds,
  sessionMemorySeconds: seconds,
  hostedDecline: z.enum(['ends_session', 'retry_in_place']),
  hostedDeclineCode: z.enum(['0205', '9007']),
  failureReturnsSecureId: z.boolean(),
  returnUrlJoiner: z.enum(['&', '?']),
  unacknowledgedInstalment: z.enum(['reversed', 'notified_then_reversed', 'stands']),
  savedCardResultHasToken: z.boolean(),
  notificationDelivery: z.enum(['once', 'twice', 'never']),
  notificationShape: z.enum(['nested_json', 'tag_value', 'code_and_text']),
  nightlyRunHour: z.int().min(0).max(23),
  nightlyRunCharges: z.enum(['one', 'all_due']),
  retriesAfterNewCard: z.boolean(),
  declinedProcessHasBlock: z.boolean(),
  declinedPaymentEditable: z.boolean(),
  repeatedPaymentReference: z.enum(['refused', 'added']),
  userFeeOnSchedules: z.boolean(),
  scheduleReferenceField: z.enum(['REFNUM', 'REF']),
  scheduleBlock: z.enum(['flat', 'nested']),
  paymentList: z.enum(['array', 'brackets']),
  unprocessedLetter: z.enum(['N', 'W']),
  oldStatusLetters: z.boolean(),
  locksIdleSchedules: z.boolean(),
  addPaymentForm: z.enum(['either', 'top_level', 'list']),
  unknownFields: z.enum(['ignored', 'refused']),
  accentedNames: z.enum(['refused', 'accepted']),
  needlessUserFee: z.enum(['refused', 'ignored']),
  wrongPasswordCode: z.enum(['9128', '9022']),
  replyDate: z.enum(['dashed', 'compact']),
  declineTextPrefix: z.boolean(),
  amountCeilingCents: z.int().min(1),
  userFeeBasisPoints: z.int().min(0).max(10_000),
});
export type Readings = z.infer<typeof readingsSchema>;

/** The default comes first, then the value of `ALTERNATIVE_READINGS`, then any others. */
export const READING_CHOICES: {
  readonly [Name in keyof Readings]: readonly [Readings[Name], Readings[Name], ...Readings[Name][]];
} = {
  referenceGuard: ['batch', 'forever'],
  declineUsesReference: [true, false],
  resendChecksFirst: ['reference', 'token'],
  serverLagSeconds: [0, 5, 30],
  queryFieldNames: ['assumed', 'other'],
  queryReferenceFilter: ['either', 'REF', 'REFNUM', 'neither'],
  queryDelaySeconds: [0, 5, 60],
  queryReturnsToken: [false, true],
  queryShowsUncaptured: [false, true],
  getResultAfterCapture: ['repeats', 'unknown_session'],
  ackAfterCapture: ['repeats', 'unknown_session'],
  negativeAck: ['reverses', 'ignored'],
  ackBeforeGetResult: ['allowed', 'refused'],
  earlyGetResultCancels: ['second', 'first'],
  sessionPaySeconds: [1200, 7200, 300],
  sessionMemorySeconds: [86_400, 10_800, 604_800],
  hostedDecline: ['ends_session', 'retry_in_place'],
  hostedDeclineCode: ['0205', '9007'],
  failureReturnsSecureId: [true, false],
  returnUrlJoiner: ['&', '?'],
  unacknowledgedInstalment: ['reversed', 'notified_then_reversed', 'stands'],
  savedCardResultHasToken: [true, false],
  notificationDelivery: ['once', 'twice', 'never'],
  notificationShape: ['nested_json', 'tag_value', 'code_and_text'],
  nightlyRunHour: [0, 4, 14, 23],
  nightlyRunCharges: ['one', 'all_due'],
  retriesAfterNewCard: [false, true],
  declinedProcessHasBlock: [true, false],
  declinedPaymentEditable: [false, true],
  repeatedPaymentReference: ['refused', 'added'],
  userFeeOnSchedules: [false, true],
  scheduleReferenceField: ['REFNUM', 'REF'],
  scheduleBlock: ['flat', 'nested'],
  paymentList: ['array', 'brackets'],
  unprocessedLetter: ['N', 'W'],
  oldStatusLetters: [false, true],
  locksIdleSchedules: [false, true],
  addPaymentForm: ['either', 'top_level', 'list'],
  unknownFields: ['ignored', 'refused'],
  accentedNames: ['refused', 'accepted'],
  needlessUserFee: ['refused', 'ignored'],
  wrongPasswordCode: ['9128', '9022'],
  replyDate: ['dashed', 'compact'],
  declineTextPrefix: [false, true],
  amountCeilingCents: [9_999_999, 2_500_000],
  userFeeBasisPoints: [260, 300],
};

function column(index: 0 | 1): Readonly<Readings> {
  const entries = Object.entries(READING_CHOICES).map(([name, choices]) => [name, choices[index]]);
  return Object.freeze(readingsSchema.parse(Object.fromEntries(entries)));
}

export const DEFAULT_READINGS = column(0);
export const ALTERNATIVE_READINGS = column(1);
