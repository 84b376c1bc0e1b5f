// A charge that waits for its notice is let go once that mail has left, or once a person knows that it will not.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR, SECOND } from '#lib/base/core/time.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { mailKind } from '#lib/mail/record.js';
import { openReview } from '#lib/reviews/steps.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import type { Plan } from '../state.js';
import { withNoticeFrom } from '../untold.js';
import { statesTerms } from './change-notices.js';
import type { Notice } from './state.js';

const FIRST_CHECK_MS = 5 * SECOND;

/** Without a mail, the notice's event is all the telling that Dues can do. */
export function withTelling(plan: Plan, notice: Notice, mailId: string | undefined, now: number): Plan {
  if (!statesTerms(notice) || !plan.instalments.some(({ untold }) => untold)) return plan;
  const checkAt = mailId === undefined ? now : now + FIRST_CHECK_MS;
  return { ...plan, followUp: { ...plan.followUp, telling: { since: now, checkAt, mailId } } };
}

export async function checkTelling(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { merchantId, id: objectId, followUp } = record.state;
  const { mailId, since } = followUp.telling ?? {};
  const status = mailId && (await read(ctx, mailKind, { merchantId, id: mailId }))?.state.status;
  if (mailId !== undefined && (status === 'failed' || status === 'bounced' || status === 'unconfirmed')) {
    const summary =
      'The mail that tells the payer of a change to this plan may not have reached them, and their card will be charged. Tell them another way, or pause the plan.';
    await openReview(ctx, { merchantId, type: 'payer_not_told', subject: mailId, objectId, summary });
  }
  await update(ctx, planKind, record, (plan, now) => {
    const { telling } = plan.followUp;
    if (telling === undefined || telling.since !== since || telling.isOver) return undefined;
    const checkAt = now + Math.round(Math.min(Math.max(FIRST_CHECK_MS, (now - telling.since) / 2), HOUR / 4));
    const isOver = status !== 'queued' || undefined;
    const next = { ...plan, followUp: { ...plan.followUp, telling: { ...telling, checkAt, isOver } } };
    return revised(plan, isOver ? { ...withNoticeFrom(next, merchant, now), workAt: now } : next, { merchant, now });
  });
}
