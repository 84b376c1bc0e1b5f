import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { unlessOnHold } from '#lib/base/records/hold.js';
import { onDue } from '#lib/base/records/wake.js';
import { engineOf } from './engines.js';
import { followUp } from './follow-ups/steps.js';
import { planKind } from './record.js';

export const planWaker = onDue(
  planKind,
  unlessOnHold(async (ctx, record) => {
    const { merchantId, provider, workAt = Infinity } = record.state;
    const merchant = await loadMerchant(ctx, merchantId);
    // Whatever of the other is due as well wakes the plan again.
    return workAt <= ctx.now() ? engineOf(provider).drive(ctx, merchant, record) : followUp(ctx, merchant, record);
  }),
);
