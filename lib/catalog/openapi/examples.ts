const customer = { email: 'parent@example.com' };
const event = { type: 'custom.registration.completed' };

/** Request bodies by operation, for those whose required fields alone make no valid request. */
export const EXAMPLES: Record<string, object> = {
  createCheckout: {
    amount: 24_000,
    customer,
    orderId: 'registration-1042',
    returnUrl: 'https://example.com/registered',
  },
  createPlan: { customer, split: { total: 24_000, count: 3, firstDueOn: '2027-03-01', every: 'month' } },
  appendEvent: event,
  appendEventBatch: { events: [event] },
};
