import { chooseReadings, type ReadingsOf } from '../readings.js';

/** The default comes first, then the value of `ALTERNATIVE_READINGS`, then any others. */
export const READING_CHOICES = {
  listLagSeconds: [0, 60],
  secondsInFlightAfterDisconnect: [0, 60],
  listsShowInFlight: [true, false],
  sinceTokenWhenDescending: ['older', 'newer'],
  narrowListsAcceptCount: [true, false],
  narrowListsShareRateLimit: [false, true],
  creditsInCardList: [true, false],
  throttledReplyHasBody: [true, false],

  successStatus: [200, 201],
  pendingStatus: [200, 202],
  declineStatus: [422, 402],
  unknownResultStatus: [422, 200],
  unknownResultState: ['gateway_processing_result_unknown', 'gateway_processing_unknown'],
  unknownResultResolvesItself: [false, true],
  syncOnUnsupportedGateway: ['unchanged', 'refused', 'resolves'],
  errorRoot: ['wrapped', 'bare'],
  creditReplyRoot: ['transaction', 'transactions'],
  recacheReplyRoot: ['transaction', 'payment_method'],
  fieldTypes: ['recorded', 'strings'],
  apiUrlsShape: ['array', 'object'],
  braintreeCodeIn: ['message', 'error_code'],

  overRefunds: ['declined', 'allowed', 'refused'],
  repeatedCaptures: ['declined', 'allowed', 'refused'],
  repeatedVoids: ['declined', 'allowed', 'refused'],
  authorizationDays: [30, 7],

  cachedCardHours: [12, 3],
  chargedCachedCard: ['stays_cached', 'used_once', 'used'],
  chargingRedactedCard: ['failed_transaction', 'errors'],
  failedChargeWipesCvv: [false, true],
  retainAndRedactRepeatable: [true, false],
  tokenizationSkewSeconds: [60, 5],
  badSignatureStatus: [401, 422],

  standardModeRetries: ['soft_and_outage', 'any_failure'],
  // With this, or with the next and two backups, one call can charge twice.
  primaryTimeoutTriesNext: [false, true],
  backupTimeoutTriesNext: [true, false],
  customErrorsInOutageOnly: [false, true],
  customMessagesMatch: ['whole', 'part'],
  thirdBackup: ['refused', 'ignored'],
  simulateDeclineHitsBackups: [false, true],
  unsupportedPrimary: ['falls_back', 'refused'],
  snapshotNames: ['current', 'beta'],

  offsiteOnTestGateway: [true, false],
  clientSecretPlace: ['nested', 'direct'],
  abandonedOffsiteExpires: [false, true],

  bankTakesFingerprint: [false, true],
  requiredActionPlace: ['direct', 'nested'],
  failedAuthenticationStatus: [201, 422],
  abandonedAuthenticationFails: [false, true],
  authenticationReusable: [true, false],
  authenticationMinutes: [1_440, 20],
  googlePayType: ['TOKENIZED_CARD', 'NON_TOKENIZED_CARD'],

  callbackSignedFields: ['full', 'short'],
  callbacksRepeated: [false, true],
  callbackRetries: [5, 0],
  oldSigningSecretMinutes: [0, 60],
  exportCallbacksSigned: [false, true],
  updaterCallbacksSigned: [true, false],

  refresherReply: ['guide', 'openapi'],
  noUpdateSpelling: ['NoUpdate', 'No Update'],
  nonVisaInquiry: ['error_status', 'refused'],

  finishedExportState: ['completed', 'succeeded'],
  excludedCardsShape: ['array', 'object'],
  oversizeExport: ['fails_later', 'refused'],
  exportOverwritesFile: [true, false],
} as const;
export type Readings = ReadingsOf<typeof READING_CHOICES>;

export const DEFAULT_READINGS = chooseReadings(READING_CHOICES, ([first]) => first);

/** Offsite payments stay possible on a test gateway: that switch is a convenience, and no reading of the vendor. */
export const ALTERNATIVE_READINGS: Readonly<Readings> = {
  ...chooseReadings(READING_CHOICES, ([, second]) => second),
  offsiteOnTestGateway: true,
};
