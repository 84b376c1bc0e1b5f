import { loadMerchant } from '../merchants/merchant.js';
import { forgetAtGateway } from '../payment-methods/forget.js';
import { paymentMethodKind } from '../payment-methods/record.js';
import { onDue } from '../records/wake.js';
import { syncCard } from './steps.js';

/** Brings a saved card and its gateway's copy back in step, in whichever direction is due. */
export const paymentMethodWaker = onDue(paymentMethodKind, async (ctx, record) => {
  const merchant = await loadMerchant(ctx, record.state.merchantId);
  return record.state.toForget ? forgetAtGateway(ctx, merchant, record) : syncCard(ctx, merchant, record.state);
});
