// The demo's second club, which takes euros and has an SCA provider. It is made when first wanted.
import * as z from 'zod';
import { DuesError, type MerchantClient, type Payment } from '#lib/client/index.js';

export const EUROPEAN_MERCHANT_ID = 'demo-europe';

const SETTINGS = {
  name: 'Riverside Soccer Club (Europe)',
  currency: 'EUR',
  spreedly: {
    environmentKey: 'demo-europe-environment',
    accessSecret: 'sandbox',
    signingSecret: 'sandbox',
    gatewayToken: 'demo-gateway',
    offsiteGatewayToken: 'demo-offsite-gateway',
    stripePublishableKey: 'pk_test_demo',
    scaProviderKey: 'demo-sca-provider',
  },
};

export const europeanFields = {
  browserInfo: z.string().optional(),
  paymentId: z.string().default(''),
  step: z.enum(['check', 'complete', 'cancel']).optional(),
};

interface Order extends z.infer<z.ZodObject<typeof europeanFields>> {
  amount: number;
  customer: { name: string; email: string };
  description: string;
  returnUrl: string;
  source?: Record<string, string>;
}

/** A declined payment is an answer too. */
export function orDeclined(error: unknown): Payment | undefined {
  if (error instanceof DuesError && error.status === 402) return error.payment;
  throw error;
}

export const EUROPEAN_WAYS: Record<string, (club: MerchantClient, order: Order) => Promise<unknown>> = {
  async tokenization(club) {
    await club.putMerchant(SETTINGS);
    return club.createSpreedlyTokenization();
  },
  charge: (club, { amount, customer, description, source = {}, browserInfo }) =>
    club.createPayment({ amount, customer, description, source, browserInfo }).catch(orDeclined),
  offsite(club, { amount, customer, description, returnUrl }) {
    const offsite = { methods: ['ideal', 'sepa_debit'], returnUrl: `${returnUrl}?club=europe` };
    return club.createPayment({ amount, customer, description, source: { offsite } }).catch(orDeclined);
  },
  read: (club, { paymentId }) => club.getPayment(paymentId),
  continue: (club, { paymentId, step }) => club.continuePayment(paymentId, { step }),
};
