import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { unlessOnHold } from '#lib/base/records/hold.js';
import { onDue } from '#lib/base/records/wake.js';
import { engineOf } from './engines.js';
import { followUp } from './follow-ups/steps.js';
import { planKind } from './record.js';
import { sharingDueAt } from './sharing/due.js';
import { shareCard } from './sharing/steps.js';
import { advanceWithdrawal } from './withdrawals/steps.js';

export const planWaker = onDue(
  planKind,
  unlessOnHold(async (ctx, record) => {
    const { merchantId, provider, workAt, withdrawal } = record.state;
    const merchant = await loadMerchant(ctx, merchantId);
    // Whatever of the other is due as well wakes the plan again.
    const isDue = (at = Infinity): boolean => at <= ctx.now();
    if (isDue(workAt)) return engineOf(provider).drive(ctx, merchant, record);
    if (isDue(withdrawal?.dueAt)) return advanceWithdrawal(ctx, merchant, record);
    return (isDue(sharingDueAt(record.state)) ? shareCard : followUp)(ctx, merchant, record);
  }),
);
