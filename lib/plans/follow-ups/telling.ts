// A charge that waits for its notice is let go once that mail has left, or once a person has told the payer instead.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { DAY, HOUR, SECOND } from '#lib/base/core/time.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { reportNotTold } from '#lib/mail/not-told.js';
import { mailKind } from '#lib/mail/record.js';
import { reviewKind } from '#lib/reviews/record.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { isOwed, type Plan } from '../state.js';
import { withNoticeFrom } from '../untold.js';
import { statesTerms } from './change-notices.js';
import type { Notice } from './state.js';

const FIRST_CHECK_MS = 5 * SECOND;

export const announcesCharge = (plan: Plan, notice: Notice): boolean =>
  statesTerms(notice) && plan.instalments.some(({ untold }) => untold);

/** Without a mail, the notice's event is all the telling that Dues can do. */
export function withTelling(plan: Plan, notice: Notice, mailId: string | undefined, now: number): Plan {
  if (!announcesCharge(plan, notice)) return plan;
  const checkAt = mailId === undefined ? now : now + FIRST_CHECK_MS;
  return { ...plan, followUp: { ...plan.followUp, telling: { since: now, checkAt, mailId } } };
}

async function isTold(ctx: Context, { merchantId, id: objectId, instalments }: Plan, id: string): Promise<boolean> {
  if (!instalments.some((one) => one.untold && isOwed(one))) return true;
  const status = (await read(ctx, mailKind, { merchantId, id }))?.state.status;
  if (status === 'queued') return false;
  if (status === 'sent' || status === 'complained') return true;
  const itemId = await reportNotTold(ctx, { merchantId, id, objectId });
  return (await read(ctx, reviewKind, { merchantId, id: itemId }))?.state.status === 'resolved';
}

export async function checkTelling(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { mailId, since } = record.state.followUp.telling ?? {};
  const isOver = mailId === undefined || (await isTold(ctx, record.state, mailId)) || undefined;
  await update(ctx, planKind, record, (plan, now) => {
    const { telling } = plan.followUp;
    if (telling === undefined || telling.since !== since || telling.isOver) return undefined;
    const waitedMs = now - telling.since;
    const longestMs = waitedMs < DAY ? HOUR / 4 : 6 * HOUR;
    const checkAt = now + Math.round(Math.min(Math.max(FIRST_CHECK_MS, waitedMs / 2), longestMs));
    const next = { ...plan, followUp: { ...plan.followUp, telling: { ...telling, checkAt, isOver } } };
    return revised(plan, isOver ? { ...withNoticeFrom(next, merchant, now), workAt: now } : next, { merchant, now });
  });
}
