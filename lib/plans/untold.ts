// Which charges the payer has yet to hear of. The charging rule holds each back until they have.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { DAY } from '#lib/base/core/time.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { stopOf } from './charging-rule.js';
import { isReleased } from './plan-card.js';
import { type Instalment, isOwed, type Plan } from './state.js';

/** A date can begin at the gateway before it does at the club, and the other way round. */
export function latestDateAt({ timeZone }: MerchantState, at: number): CalendarDate {
  const [club, gateway] = [dateIn(timeZone, at), dateIn(GATEWAY_TIME_ZONE, at)];
  return club > gateway ? club : gateway;
}

/** A parent whose cheque has bounced needs time to pay another way, or to make room on the card. */
const REVERSAL_NOTICE_DAYS = 2;

/** A notice that is running is never cut short by a later one. */
function noticeEndsOn(instalment: Instalment, merchant: MerchantState, toldAt: number): CalendarDate | undefined {
  const noticeDays = Math.max(merchant.followUp.noticeDays, instalment.reopened ? REVERSAL_NOTICE_DAYS : 0);
  const end = noticeDays === 0 ? undefined : addDays(latestDateAt(merchant, toldAt + noticeDays * DAY), 1);
  return end === undefined || end < (instalment.noticeEndsOn ?? '') ? instalment.noticeEndsOn : end;
}

/** A payer who has heard nothing of the plan yet gets its terms whole, with their first card or their invitation. */
export const isInTouch = ({ card, followUp }: Plan): boolean => card !== undefined || followUp.contacted === true;

/** Its scheduled instalments are charged as they fall due. A decline holds them back until there is a new card. */
const isFlowing = (plan: Plan): boolean =>
  stopOf(plan) === undefined && plan.instalments.every(({ arrears }) => !arrears || arrears.newCard || arrears.early);

/** Marks an instalment that is new, owed again, or larger or sooner than it `was`. */
export function markedIfRaised(
  was: Instalment | undefined,
  next: Instalment,
  merchant: MerchantState,
  now: number,
): Instalment {
  const isRaised = was === undefined || !isOwed(was) || next.amount > was.amount || next.dueOn < was.dueOn;
  return isRaised ? { ...next, untold: 'raised', noticeEndsOn: noticeEndsOn(next, merchant, now) } : next;
}

/** Marks what this change of state raises, or lets loose after its date. Applying it twice changes nothing. */
export function withUntold<P extends Plan>(before: Plan, after: P, merchant: MerchantState, now: number): P {
  const isBeingMade = before.change?.type === 'create';
  const [wasFlowing, flows] = [isFlowing(before), isFlowing(after)];
  const wasReleased = isReleased(before.card, after.card);
  // The payer of a paused plan, or of a stopped card, expects no charge at all, not even one that is on time.
  const firstOnTime =
    before.stage === 'paused' || wasReleased ? addDays(latestDateAt(merchant, now), 2) : dateIn(merchant.timeZone, now);
  const earlier = new Map(before.instalments.map((one) => [one.number, one]));
  let isNews = false;
  const instalments = after.instalments.map((one): Instalment => {
    if (!isOwed(one)) return one;
    const was = earlier.get(one.number);
    // The platform shows the first terms itself. Only an edit in the portal can raise them meanwhile.
    if (isBeingMade && was === undefined) return one;
    const restarts = !isBeingMade && flows && !one.arrears && (!wasFlowing || was?.arrears !== undefined);
    const isLetLoose = (restarts || wasReleased) && one.dueOn < firstOnTime;
    const next = markedIfRaised(was, isLetLoose ? { ...one, untold: one.untold ?? 'restarted' } : one, merchant, now);
    isNews ||= next !== one;
    return next;
  });
  // A notice that is already on its way does not have this.
  return isNews ? { ...after, instalments, followUp: { ...after.followUp, telling: undefined } } : after;
}

/** The notice period counts from when the payer is told. */
export function withNoticeFrom<P extends Plan>(plan: P, merchant: MerchantState, at: number): P {
  const instalments = plan.instalments.map((one) =>
    one.untold === 'raised' ? { ...one, noticeEndsOn: noticeEndsOn(one, merchant, at) } : one,
  );
  return { ...plan, instalments };
}

/** For an engine that has just read its gateway, so that a charge from before the notice is still known as one. */
export function withTold<P extends Plan>(plan: P): P {
  if (!plan.followUp.telling?.isOver) return plan;
  const instalments = plan.instalments.map(({ untold, reopened, ...one }) => one);
  return { ...plan, instalments, followUp: { ...plan.followUp, telling: undefined } };
}
