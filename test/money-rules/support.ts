// Records written out by hand, for rules that need no sandbox.
import { referenceFor } from '#lib/payments/state.js';

export const DIGITS = '0123456789abcdef01234567';
export const PAYMENT_ID = `pay_${DIGITS}`;
/** Ten in the morning in Toronto. */
export const NOW = Date.parse('2027-01-11T15:00:00Z');

/** Each attempt is an approved sale of $100 that was sent at `NOW`, unless it says otherwise. */
export function paymentWith(attempts: object[], fields = {}) {
  const base = { kind: 'sale', amount: 10_000, status: 'approved', createdAt: NOW, sentAt: NOW };
  return {
    merchantId: 'club',
    id: PAYMENT_ID,
    createdAt: NOW,
    provider: 'sportspay',
    account: 'TEST0001',
    invoice: 'INV1',
    currency: 'CAD',
    customer: { email: 'parent@example.com' },
    attempts: attempts.map((attempt, i) => ({ ...base, reference: referenceFor(PAYMENT_ID, i), ...attempt })),
    ...fields,
  };
}

export const refund = (amount: number, status = 'approved', fields = {}) => ({
  kind: 'refund',
  amount,
  status,
  ...fields,
});
export const dispute = (amount: number, outcome?: string, fields = {}) => ({
  amount,
  outcome,
  createdAt: NOW,
  ...fields,
});
export const platformFee = (amount: number, paidBy = 'merchant') => ({ fees: { platform: { amount, paidBy } } });
