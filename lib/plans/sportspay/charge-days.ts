// A charged entry may go on showing the day that it was scheduled for. The list of transactions has the day it ran.

import { terminalFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { type CalendarDate, dateIn, instantAt } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import type { SportsPay } from '#lib/gateways/sportspay/connection.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { recordsUnder } from '#lib/gateways/sportspay/query.js';
import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { instalmentWithReference } from './references.js';
import type { LinkedPlan } from './state.js';

/** Those forms of query that name the reference or the invoice. The others page through everyone's payments. */
const NARROW_FORMS = 6;
/** The most that asking may take, and the least that it must leave for the schedule. */
const TIME_MS = 10 * SECOND;

/** By reference. */
export type ChargeDays = Map<string, CalendarDate>;

/** The charges that are news, are not Dues's own, and bear another date than today's. */
function undatedCharges(plan: LinkedPlan, { entries }: Schedule, today: CalendarDate): Entry[] {
  const { message } = plan.schedule.sending ?? {};
  return entries.filter(
    ({ result, reference, date, amount }) =>
      result === 'approved' &&
      amount > 0 &&
      date !== today &&
      instalmentWithReference(plan, reference)?.status !== 'paid' &&
      !(message?.type === 'collect' && message.reference === reference),
  );
}

async function findChargeDay(line: SportsPay, plan: LinkedPlan, entry: Entry): Promise<CalendarDate> {
  const { reference, date } = entry;
  const { touchedAt } = plan.schedule;
  const today = dateIn(GATEWAY_TIME_ZONE, line.ctx.now());
  const since = Math.min(instantAt(GATEWAY_TIME_ZONE, date), Math.max(touchedAt, plan.createdAt));
  const rows = await recordsUnder(line, { reference, invoice: plan.invoice, since }, NARROW_FORMS);
  if (typeof rows !== 'string') {
    // The list lags by a minute or so, and so lacks only what has just been charged.
    if (rows.length === 0) return today;
    // Any earlier line is an approval on the hosted page that was reversed.
    const listed = rows
      .flatMap((row) => (row.kind === 'sale' && row.date) || [])
      .sort()
      .at(-1);
    if (listed !== undefined && listed <= today) return listed;
  }
  // It was still unpaid when Dues last worked on the schedule, unless a page has been open since.
  const lastUnpaid = dateIn(GATEWAY_TIME_ZONE, touchedAt);
  return instalmentWithReference(plan, reference)?.pages === undefined && lastUnpaid > date ? lastUnpaid : date;
}

/** Adds to `days` those that it lacks, and says whether there were any. */
export async function learnChargeDays(
  ctx: Context,
  merchant: Merchant,
  { plan, schedule }: { plan: LinkedPlan; schedule: Schedule },
  days: ChargeDays,
): Promise<boolean> {
  const today = dateIn(GATEWAY_TIME_ZONE, ctx.now());
  const lacking = undatedCharges(plan, schedule, today).filter(({ reference }) => !days.has(reference));
  const deadline = Math.min(ctx.now() + TIME_MS, ctx.deadline - TIME_MS);
  const line = lacking.length > 0 ? terminalFor({ ...ctx, deadline }, merchant, plan.account) : undefined;
  if (line === undefined) return false;
  for (const entry of lacking) days.set(entry.reference, await findChargeDay(line, plan, entry));
  return true;
}

export function withChargeDays(schedule: Schedule, days: ChargeDays): Schedule {
  if (days.size === 0) return schedule;
  const dated = (entry: Entry): Entry =>
    entry.result === 'approved' ? { ...entry, date: days.get(entry.reference) ?? entry.date } : entry;
  return { ...schedule, entries: schedule.entries.map(dated) };
}
