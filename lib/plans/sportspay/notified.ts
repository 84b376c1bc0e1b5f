// A notification only says which schedule to read. What it can make Dues ask of the gateway is bounded.

import * as z from 'zod';
import { onEachAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { HOUR, instant, MINUTE } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { read, readRecords, update, upsert } from '#lib/base/records/store.js';
import { readNotification } from '#lib/gateways/sportspay/notifications.js';
import type { NotificationReader } from '#lib/payments/notifications/consumer.js';
import { openReview } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { engineOf } from '../engines.js';
import { planKind } from '../record.js';
import type { Plan } from '../state.js';
import { adoptPlan } from './adopt.js';
import { instalmentWithReference, planIdOfSchedule } from './references.js';
import { linked, withLink } from './state.js';

/** A notification that the schedule does not bear out may be ahead of the server that was asked. */
const SECOND_LOOK_MS = 2 * MINUTE;
const MISSES_AN_HOUR_MAX = 20;

const missesSchema = z.object({ merchantId: z.string(), id: z.string(), hour: z.int(), count: z.int() });

/** Counts the notifications that named a schedule which could not be adopted. */
export const adoptionMissesKind: Kind<z.infer<typeof missesSchema>> = { name: 'adoption-misses', schema: missesSchema };

async function adoptNamed(ctx: Context, merchant: Merchant, scheduleId: string): Promise<void> {
  const ref = { merchantId: merchant.id, id: 'hourly' };
  const hour = Math.floor(ctx.now() / HOUR);
  const flag = (type: ReviewType, subject: string, summary: string): Promise<string> =>
    openReview(ctx, { merchantId: merchant.id, type, subject, summary });
  const misses = (await read(ctx, adoptionMissesKind, ref))?.state;
  if (misses?.hour === hour && misses.count >= MISSES_AN_HOUR_MAX) {
    const summary =
      'Many notifications named schedules that could not be adopted, so some were ignored. Adopt any real ones by their id.';
    await flag('notifications_ignored', instant(ctx.now()).slice(0, 10), summary);
    return;
  }
  try {
    await adoptPlan(ctx, merchant, { scheduleId });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    await upsert(ctx, adoptionMissesKind, ref, (state) => ({
      state: { ...ref, hour, count: state?.hour === hour ? state.count + 1 : 1 },
    }));
    // The queue tries again later.
    if (error.status === 503) throw error;
    if (error.code !== 'schedule_not_found')
      await flag('schedule_not_adopted', scheduleId, `Schedule ${scheduleId} could not be adopted: ${error.message}`);
  }
}

export const readScheduleNotification: NotificationReader = async (ctx, club, body) => {
  const claim = readNotification(body);
  const terminals = onEachAccount(club, 'sportspay').filter(
    ({ sportspay }) => claim?.terminalId === undefined || claim.terminalId === sportspay?.terminalId,
  );
  const [merchant] = terminals;
  if (claim === undefined || merchant === undefined) {
    ctx.log.warn('A notification named no schedule of this merchant', { merchantId: club.id });
    return;
  }
  const ids = new Set(terminals.map((terminal) => planIdOfSchedule(terminal, claim.scheduleId)));
  const [record] = await readRecords(
    ctx,
    planKind,
    [...ids].map((id) => ({ merchantId: club.id, id })),
  );
  if (record === undefined) return adoptNamed(ctx, merchant, claim.scheduleId);

  const plan = record.state;
  const isKnown = instalmentWithReference(plan, claim.approvedReference ?? '')?.status === 'paid';
  const willLook = ({ schedule }: Plan, now: number): boolean =>
    (schedule?.checkAt ?? Infinity) <= now + SECOND_LOOK_MS;
  if (plan.schedule === undefined || isKnown || willLook(plan, ctx.now())) return;

  const driven = await engineOf('sportspay').drive(ctx, merchant, record);
  const newsOf = ({ instalments }: Plan): unknown => instalments.map(({ unpaidAt, ...rest }) => rest);
  if (!isSame(newsOf(driven.record.state), newsOf(plan))) return;
  await update(ctx, planKind, driven.record, (state, now) => {
    const checkAt = now + SECOND_LOOK_MS;
    const workAt = Math.min(checkAt, state.workAt ?? checkAt);
    return willLook(state, now) ? undefined : { state: { ...withLink(linked(state), { checkAt }), workAt } };
  });
};
