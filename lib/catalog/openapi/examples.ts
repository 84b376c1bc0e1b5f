/** These stand for something of the reader's own. The reference page shows a variable of that name in their place. */
export const OWN = {
  DUES_MERCHANT: 'riverside',
  ONE_TIME_TOKEN: '4111SAMPLETK1111',
  PAYMENT_METHOD_ID: 'pm_0123456789abcdef01234567',
  PLAN_ID: 'plan_0123456789abcdef01234567',
  RECEIVER_ID: 'rcv_0123456789abcdef01234567',
  SCHEDULE_ID: 'SCHEDULE-1042',
  WEBHOOK_URL: 'https://example.com/webhooks',
};

const customer = { email: 'parent@example.com' };
const event = { type: 'custom.registration.completed' };
const source = { oneTimeToken: OWN.ONE_TIME_TOKEN };
const webhook = { url: OWN.WEBHOOK_URL, types: ['payment.*'] };
const resolution = { outcome: 'succeeded', note: "Seen in the gateway's portal" };

/** The reference page shows a date some weeks ahead in its place. */
export const EXAMPLE_DATE = '2027-03-01';

/** Request bodies by operation, for those whose required fields alone make no good request. */
export const EXAMPLES: Record<string, object> = {
  putMerchant: { name: 'Riverside Soccer Club', sportspay: { terminalId: 'TEST0001', password: 'password' } },
  updateMerchant: { contact: { email: 'treasurer@example.com' } },
  createKey: { name: 'Reports', scopes: ['read'] },
  createCheckout: { amount: 24_000, customer, returnUrl: 'https://example.com/registered' },
  resolveCheckout: resolution,
  createPayment: { amount: 24_000, customer, source },
  createRefund: { amount: 2_500, reason: 'Missed two weeks' },
  resolvePayment: resolution,
  setSportsPayServer: { inService: true },
  createPaymentMethod: { customer, source },
  createPlan: { customer, split: { total: 24_000, count: 3, firstDueOn: EXAMPLE_DATE, every: 'month' } },
  adoptPlan: { scheduleId: OWN.SCHEDULE_ID, customer },
  attachPlanCard: { paymentMethodId: OWN.PAYMENT_METHOD_ID },
  postponePlans: { planIds: [OWN.PLAN_ID], days: 7 },
  addInstalment: { dueOn: EXAMPLE_DATE, amount: 2_500, allowIncrease: true },
  updateInstalment: { amount: 2_500 },
  recordOfflinePayment: { method: 'cheque', note: 'Cheque 0412' },
  createOfflinePayment: { amount: 5_000, method: 'cheque', note: 'Cheque 0412' },
  reverseOfflinePayment: { note: 'The cheque bounced' },
  updatePlan: { description: 'U12 spring season' },
  discountPlan: { amount: 2_500, reason: 'Second child' },
  createBulkAction: { action: 'remind', planIds: [OWN.PLAN_ID] },
  writeOffInstalment: { note: 'Hardship fund' },
  startReconciliation: {},
  resolveReviewItem: { note: 'A sale at the canteen' },
  appendEvent: event,
  appendEventBatch: { events: [event] },
  resetConsumer: { offset: 0 },
  resetPlatformConsumer: { offset: 0 },
  createWebhookEndpoint: webhook,
  createPlatformWebhookEndpoint: webhook,
  updateWebhookEndpoint: { types: ['payment.*', 'plan.*'] },
  updatePlatformWebhookEndpoint: { types: ['payment.*', 'plan.*'] },
  replayWebhookEndpoint: { offset: 0 },
  replayPlatformWebhookEndpoint: { offset: 0, merchantId: OWN.DUES_MERCHANT },
  createSpreedlyTokenization: {},
  createSpreedlyReceiver: { type: 'test', hostnames: ['sftp://files.example.com'], user: 'dues', password: 'password' },
  createCardExport: {
    receiverId: OWN.RECEIVER_ID,
    url: 'sftp://files.example.com/cards.csv',
    template: '{{#payment_methods}}{{credit_card_number}}{{/payment_methods}}',
  },
};
