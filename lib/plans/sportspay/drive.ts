// Read the schedule, mirror it, record the next message, send it; until there is nothing to send.

import { terminalFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { SECOND } from '#lib/base/core/time.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { sealToken, unsealToken } from '#lib/cards/saved/card-token.js';
import type { SportsPay } from '#lib/gateways/sportspay/connection.js';
import { invoiceFor, isPlainInvoice } from '#lib/gateways/sportspay/formats.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { changeSchedule, getSchedule, type Reading, type Receipt } from '#lib/gateways/sportspay/schedules.js';
import { basisOf, type CardNews, readCardNews } from '../card-standing.js';
import { cardStopOf } from '../charging-rule.js';
import { differencesBetween } from '../differences.js';
import type { Difference, Driven, PlanEngine } from '../engine.js';
import { withRoomForEvents } from '../outbox-room.js';
import { planKind } from '../record.js';
import { raiseReviews } from '../reviews.js';
import { revised } from '../revise.js';
import type { Plan } from '../state.js';
import { announced } from '../transitions.js';
import { withTold, withUntold } from '../untold.js';
import { type ChargeDays, learnChargeDays, withChargeDays } from './charge-days.js';
import { withTheirTag } from './invoices.js';
import type { Sending } from './link.js';
import { mirrored } from './mirror.js';
import { nextMessage, type Turn } from './next.js';
import { withOutcome } from './outcomes.js';
import { withUnwanted } from './overtaken.js';
import { newCharges, recordCharges } from './payments.js';
import { instalmentWithReference, scheduleIdFor } from './references.js';
import { LAG_MS } from './reversals.js';
import { type LinkedPlan, linked, momentOf, withLink } from './state.js';
import { retryAt, withTimer } from './timer.js';
import { reportUnheard, troublesOf } from './troubles.js';

/** Enough to add and collect every instalment of the longest plan. */
const ROUNDS_MAX = 500;
const ROUND_TIME_MS = 3 * SECOND;

interface Seen {
  server: number;
  schedule: Schedule | undefined;
}
interface Sent {
  id: string;
  receipt: Receipt;
}

function withReceipt(plan: LinkedPlan, sent: Sent | undefined, { vault }: Merchant): LinkedPlan {
  const { sending } = plan.schedule;
  if (sent === undefined || sending?.id !== sent.id) return plan;
  const { receipt } = sent;
  if (receipt.kind === 'not_sent') return withLink(plan, { sending: undefined });
  const token = receipt.kind === 'done' && sending.message.type === 'attach' ? receipt.token : undefined;
  const answer =
    receipt.kind === 'done' ? { kind: receipt.kind, sealedToken: token && sealToken(vault, token) } : receipt;
  const failingSince = receipt.kind === 'unknown' ? plan.schedule.failingSince : undefined;
  return withLink(plan, { sending: { ...sending, answer }, failingSince });
}

interface Round {
  plan: LinkedPlan;
  differences: Difference[];
  /** Set if this round's writer is to send it. */
  sending?: Sending;
}

function decide(before: LinkedPlan, mirror: LinkedPlan, seen: Seen, moment: Turn, sendingId: string): Round {
  const { now } = moment;
  const { schedule } = seen;
  const differences = before.schedule.sending ? [] : differencesBetween(before, mirror);
  const pending = (time: number | undefined): number | undefined =>
    time !== undefined && time > now ? time : undefined;
  const { checkAt, pagesEndAt } = mirror.schedule;
  const touch = { server: seen.server, touchedAt: now };
  const looked = withLink(withTold(mirror), {
    checkAt: pending(checkAt),
    pagesEndAt: pending(pagesEndAt),
    ...(isSame([before.instalments, before.schedule, before.stage], [mirror.instalments, mirror.schedule, mirror.stage])
      ? {}
      : touch),
  });

  const settled = withOutcome(looked, schedule, moment);
  const waiting = settled.schedule.sending;
  const marked = withUntold(moment.stored, settled, moment.merchant, now);
  if (waiting) return { plan: withTimer(waiting.answer ? announced(marked) : marked, moment), differences };
  const { plan, message, changeId } = nextMessage(marked, schedule, moment);
  if (message === undefined)
    return { plan: withTimer(announced(withLink(plan, { failingSince: undefined })), moment), differences };

  const collected = message.type === 'collect' ? instalmentWithReference(plan, message.reference) : undefined;
  const marks = { declines: collected?.declines, mark: plan.schedule.cardMark };
  const sending = { id: sendingId, at: now, message, changeId, before: marks };
  return { plan: withTimer(withLink(plan, { ...touch, sending, keepStage: true }), moment), differences, sending };
}

function send(
  line: SportsPay,
  { vault }: Merchant,
  plan: LinkedPlan,
  { message, changeId }: Sending,
): Promise<Receipt> {
  const { invoice, customer, description, schedule } = plan;
  const step = changeId === undefined ? undefined : plan.change?.steps[0];
  const sealed = message.type === 'attach' ? (step?.do === 'card' ? step.card : plan.card)?.sealedToken : undefined;
  const token = sealed && unsealToken(vault, sealed);
  return changeSchedule(line, message, {
    scheduleId: schedule.id,
    server: schedule.server,
    invoice: message.type === 'create' && !isPlainInvoice(invoice) ? invoiceFor(plan.id) : invoice,
    customer,
    description,
    token,
  });
}

/** Leaves what is due to the timer. A plan with nothing due is not written. */
async function giveUp(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Plan>,
  sent: Sent | undefined,
): Promise<Stored<Plan>> {
  const { applyTo } = await readCardNews(ctx, record.state);
  const rule = (state: Plan, now: number): ReturnType<typeof revised> => {
    const plan = applyTo(withReceipt(linked(state), sent, merchant));
    const hasLostCard = cardStopOf(plan) !== cardStopOf(state);
    const isDue =
      sent !== undefined || hasLostCard || (plan.workAt ?? Infinity) <= now || (plan.change && !plan.change.announced);
    if (!isDue) return undefined;
    const failing = withLink(plan, { failingSince: plan.schedule.failingSince ?? now });
    return revised(state, { ...announced(failing), workAt: retryAt(failing, now) }, { merchant, now });
  };
  const written = await update(ctx, planKind, record, rule);
  await raiseReviews(ctx, written.state, written.state);
  return written;
}

function read(line: SportsPay, { schedule }: LinkedPlan): Promise<Reading> {
  return getSchedule(line, schedule.id, {
    server: schedule.server,
    only: line.ctx.now() - schedule.touchedAt < LAG_MS,
  });
}

async function drive(ctx: Context, merchant: Merchant, known: Stored<Plan>): Promise<Driven> {
  let record = known;
  const line = terminalFor(ctx, merchant, record.state.account);
  if (line === undefined)
    return { record: await giveUp(ctx, merchant, record, undefined), result: { kind: 'bad_credentials' } };
  const differences: Difference[] = [];
  let sent: Sent | undefined;
  let block: Schedule | undefined;
  let news: CardNews | undefined;
  const chargeDays: ChargeDays = new Map();
  const withStanding = async (plan: LinkedPlan): Promise<LinkedPlan> => {
    if (news === undefined || basisOf(news.applyTo(plan)) !== news.basis) news = await readCardNews(ctx, plan);
    return news.applyTo(plan);
  };

  for (let round = 0; round < ROUNDS_MAX && ctx.deadline - ctx.now() > ROUND_TIME_MS; round += 1) {
    const roomy = await withRoomForEvents(ctx, record);
    if (!isSame(roomy.state, record.state)) block = undefined;
    record = roomy;
    const before = linked(record.state);
    const seen: Reading = block
      ? { kind: 'found', schedule: block, server: before.schedule.server }
      : await read(line, before);
    block = undefined;
    if (!('server' in seen)) return { record: await giveUp(ctx, merchant, record, sent), result: seen };

    const shown = seen.kind === 'found' ? seen.schedule : undefined;
    // Asking takes time, so the schedule is then read again.
    if (shown && (await learnChargeDays(ctx, merchant, { plan: before, schedule: shown }, chargeDays))) continue;
    const schedule = shown && withChargeDays(shown, chargeDays);
    const known = await withStanding(await withTheirTag(ctx, withReceipt(before, sent, merchant), schedule));
    const now = ctx.now();
    const moment = { ...momentOf(merchant, now), stored: before };
    const mirror = schedule ? withUnwanted(known, mirrored(known, schedule, moment), schedule, moment) : known;
    const next = decide(
      known,
      await withStanding(mirror),
      { ...seen, schedule },
      moment,
      ctx.randomBytes(4).toString('hex'),
    );
    const change = revised(before, next.plan, { merchant, now });
    const charges = schedule ? newCharges(before, next.plan, schedule, moment) : [];
    const troubles = troublesOf(next.plan, schedule);
    // If the plan has changed since before the schedule was read, that reading may be the older of the two.
    if (charges.length + troubles.length > 0 || before.change?.announced) {
      record = await load(ctx, planKind, before);
      if (!isSame(record.state, before)) continue;
    }
    await recordCharges(ctx, next.plan, charges);
    if (schedule) await reportUnheard(ctx, next.plan, schedule, moment.today);
    const reviewItemIds = await raiseReviews(ctx, before, next.plan, troubles);
    if (change) {
      const rule = (state: Plan): typeof change | undefined => (isSame(state, before) ? change : undefined);
      const written = await update(ctx, planKind, record, rule, { selfDriven: next.sending !== undefined });
      record = written;
      if (!written.changed) continue;
    }
    differences.push(...next.differences);
    // A card that has just been attached may have been deleted or barred on its way.
    if (next.sending === undefined && !isSame(await withStanding(next.plan), next.plan)) continue;
    if (next.sending === undefined) return { record, result: { kind: 'checked', differences, reviewItemIds } };

    sent = { id: next.sending.id, receipt: await send(line, merchant, next.plan, next.sending) };
    if (sent.receipt.kind === 'not_sent') break;
    if (sent.receipt.kind === 'done') block = sent.receipt.schedule;
  }
  return { record: await giveUp(ctx, merchant, record, sent), result: { kind: 'unreachable' } };
}

export const sportspayEngine: PlanEngine = {
  prepare: (plan) => ({
    ...plan,
    instalments: plan.instalments.map((instalment) => ({ ...instalment, held: true })),
    schedule: { id: scheduleIdFor(plan.id), exists: false, server: 0, touchedAt: 0, archived: 0 },
  }),
  drive,
};
