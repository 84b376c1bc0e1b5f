import * as z from 'zod';
import { checkCurrency, sportspayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { type Customer, customerSchema } from '#lib/base/core/fields.js';
import { invalid, unavailable } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { create, isReplay, read } from '#lib/base/records/store.js';
import { invoiceFor, UNLISTED_EMAIL } from '#lib/gateways/sportspay/formats.js';
import { gatewayDown, refusedBy } from '#lib/gateways/sportspay/quotes.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { getSchedule, scheduleIdSchema } from '#lib/gateways/sportspay/schedules.js';
import { planDetailFields } from '../create.js';
import { asOf } from '../overdue.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { INSTALMENTS_MAX, type Plan, totalOf } from '../state.js';
import { pointToPlan, tagOf } from './invoices.js';
import { mirrored } from './mirror.js';
import { newCharges, recordCharges } from './payments.js';
import { planIdOfSchedule } from './references.js';
import { type LinkedPlan, momentOf } from './state.js';

export const adoptRequestSchema = z.strictObject({
  scheduleId: scheduleIdSchema.describe('The `SCHEDID` at SportsPay.'),
  customer: customerSchema.optional().describe("The default is the schedule's card holder."),
  ...planDetailFields,
});

function holderOf({ holder }: Schedule): Customer {
  const name = holder.name?.slice(0, 200);
  return customerSchema.safeParse({ email: holder.email, name }).data ?? { email: UNLISTED_EMAIL, name };
}

/** The plan's id comes from the schedule's, so adopting a schedule again returns the plan that it already has. */
export async function adoptPlan(
  ctx: Context,
  merchant: Merchant,
  { scheduleId, customer, locale = merchant.locale, ...details }: z.infer<typeof adoptRequestSchema>,
  request?: RequestMark,
): Promise<{ plan: Plan; isNew: boolean }> {
  const line = sportspayOf(ctx, merchant);
  checkCurrency(merchant, 'sportspay');
  const ref = { merchantId: merchant.id, id: planIdOfSchedule(merchant, scheduleId) };
  const earlier = await read(ctx, planKind, ref);
  if (earlier) return { plan: earlier.state, isNew: isReplay(earlier, request) };

  const reading = await getSchedule(line, scheduleId, { server: 0, only: false });
  if (reading.kind === 'unreachable') throw reading.refusal ? refusedBy(reading.refusal) : gatewayDown();
  if (reading.kind === 'bad_credentials')
    throw unavailable('gateway_credentials', "SportsPay refused this merchant's credentials.");
  if (reading.kind === 'missing')
    throw invalid('scheduleId', 'SportsPay has no such schedule on this terminal', 'schedule_not_found');
  const { schedule, server } = reading;
  if (schedule.entries.filter(({ result }) => result !== 'removed').length > INSTALMENTS_MAX)
    throw invalid('scheduleId', `This schedule has more than ${INSTALMENTS_MAX} payments`, 'too_many_instalments');

  const now = ctx.now();
  const empty: LinkedPlan = {
    ...ref,
    ...details,
    createdAt: now,
    provider: 'sportspay',
    account: line.terminalId,
    locale,
    currency: merchant.currency,
    customer: customer ?? holderOf(schedule),
    stage: 'running',
    agreedTotal: 0,
    instalments: [],
    lastNumber: 0,
    followUp: {},
    invoice: tagOf(schedule) ?? invoiceFor(ref.id),
    schedule: { id: scheduleId, exists: true, server, touchedAt: now, archived: schedule.archived },
  };
  const mirror = mirrored(empty, schedule, momentOf(merchant, now));
  if (mirror.schedule.unreadable)
    throw invalid(
      'scheduleId',
      'SportsPay lists an unpaid payment of this schedule with no reference',
      'schedule_unreadable',
    );
  await pointToPlan(ctx, mirror);
  await recordCharges(ctx, mirror, newCharges(empty, mirror, schedule, momentOf(merchant, now)));
  // Compared with itself, its history raises no events and mails no receipts. Its first wake does any upkeep.
  const plan = asOf({ ...mirror, agreedTotal: totalOf(mirror), workAt: now }, merchant, now);
  const known = { ...plan, instalments: plan.instalments.map((instalment) => ({ ...instalment, arrears: undefined })) };
  const state = revised(known, plan, { merchant, now })?.state ?? plan;
  const written = await create(ctx, planKind, { state, events: ['plan.created'] }, { request });
  return { plan: written.state, isNew: written.changed };
}
