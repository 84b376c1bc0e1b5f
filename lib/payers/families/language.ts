import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Locale } from '#lib/base/core/fields.js';
import { update } from '#lib/base/records/store.js';
import { planKind } from '#lib/plans/record.js';
import { revised } from '#lib/plans/revise.js';
import type { Plan } from '#lib/plans/state.js';

/** Their pages and their mail are in this language from now on. */
export async function keepLanguage(ctx: Context, merchant: Merchant, plans: Plan[], locale: Locale): Promise<void> {
  for (const known of plans.filter((plan) => plan.locale !== locale))
    await update(ctx, planKind, known, (plan, now) => revised(plan, { ...plan, locale }, { merchant, now }));
}
