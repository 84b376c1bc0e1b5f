// Judges each charge that a schedule newly shows by what Dues wanted before it knew of that charge.
import { dateIn } from '#lib/base/core/calendar.js';
import { SECOND } from '#lib/base/core/time.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { isErased, waitOf } from '../charging-rule.js';
import { type Instalment, isOpen, numbered } from '../state.js';
import { withInstalment } from '../transitions.js';
import { isForestalled, type Unwanted } from '../unwanted.js';
import { entriesOf } from './mirror.js';
import type { LinkedPlan, Moment } from './state.js';

/** A charge that the first reading after a request shows came before that request, whose answer then shows it too. */
const FIRST_LOOK_MS = 20 * SECOND;

/** The gateway gives only the day of a charge, so one of the same day may have come first after all. */
function mayBeAfter(
  { schedule, change }: LinkedPlan,
  { date }: Entry,
  since: number,
  { now, merchant }: Moment,
): boolean {
  const hasLooked = schedule.sending ?? schedule.failingSince ?? change?.announced ?? change?.advancedAt;
  // An entry may go on showing the club's day, although it was charged after the gateway's midnight.
  const isLateEnough = [GATEWAY_TIME_ZONE, merchant.timeZone].some((zone) => date >= dateIn(zone, since));
  return isLateEnough && (hasLooked !== undefined || now - since > FIRST_LOOK_MS);
}

function whyUnwanted(
  plan: LinkedPlan,
  known: Instalment | undefined,
  entry: Entry,
  moment: Moment,
): Unwanted | undefined {
  const { now, clubToday } = moment;
  const { change, card, schedule } = plan;
  if (isErased(plan)) return 'erased';
  if (known === undefined) return 'not_told';
  const isAsked =
    change?.type !== 'retry' && change?.steps.some((step) => step.do === 'collect' && step.number === known.number);
  if (isAsked) return undefined;
  if (change && isForestalled(plan, known) && mayBeAfter(plan, entry, change.at, moment)) return 'changed';
  if (plan.autopay === false) return known.pages ? undefined : 'card_unusable';
  const isOnThatCard = (entry.last4 ?? card?.card.last4) === card?.card.last4;
  if (card?.unusable && isOnThatCard && mayBeAfter(plan, entry, card.unusable.since, moment)) return 'card_unusable';
  // Without `keepStage` it was staff who restarted it, in the portal.
  if (plan.stage === 'paused' && schedule.keepStage) return 'plan_stopped';
  // The payer may have paid it by hand, with the amount before them.
  if (known.pages && now < known.pages.until) return undefined;
  const wait =
    entry.amount > known.amount
      ? 'not_told'
      : waitOf(plan, known, now, entry.date < clubToday ? entry.date : clubToday);
  if (wait === 'not_told' || wait === 'notice_period') return 'not_told';
  return wait === 'not_due' ? wait : undefined;
}

export function withUnwanted(before: LinkedPlan, mirror: LinkedPlan, schedule: Schedule, moment: Moment): LinkedPlan {
  let plan = mirror;
  for (const instalment of mirror.instalments) {
    const known = numbered(before, instalment.number);
    // An approval that was reversed is forgotten.
    if (isOpen(instalment) && instalment.unwanted) plan = withInstalment(plan, { ...instalment, unwanted: undefined });
    if (isOpen(instalment) || (known !== undefined && !isOpen(known))) continue;
    const entry = entriesOf(mirror, schedule, instalment.number).find(({ result }) => result === 'approved');
    const unwanted = entry && whyUnwanted(before, known, entry, moment);
    if (unwanted) plan = withInstalment(plan, { ...instalment, unwanted });
  }
  return plan;
}
