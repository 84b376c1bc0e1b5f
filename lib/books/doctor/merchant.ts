// Tries a merchant's credentials with questions that move no money.
import * as z from 'zod';
import { sportspayOf, spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instantOrNull } from '#lib/base/core/time.js';
import { list } from '#lib/base/records/list.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { getSchedule } from '#lib/gateways/sportspay/schedules.js';
import { lastHeardAt } from '#lib/payments/notifications/heard.js';
import { reportKind } from '../reconciliation/record.js';

const REPORTS_READ = 31;

const accessSchema = z.enum(['accepted', 'refused', 'unreachable', 'no_such_gateway']);
type Access = z.infer<typeof accessSchema>;

export const diagnosisSchema = z
  .object({
    sportspay: accessSchema.nullable(),
    spreedly: accessSchema.nullable(),
    lastNotificationAt: instantSchema.nullable().describe('From SportsPay, to within an hour.'),
    missesNotifications: z.boolean().describe('Since then a reconciliation has had to find what one should have told.'),
  })
  .meta({ id: 'Diagnosis' });

async function trySportsPay(ctx: Context, merchant: Merchant): Promise<Access | null> {
  if (merchant.sportspay === undefined) return null;
  const { kind } = await getSchedule(sportspayOf(ctx, merchant), 'DUES-DOCTOR-NO-SCHEDULE', { server: 0, only: false });
  return ({ found: 'accepted', missing: 'accepted', bad_credentials: 'refused', unreachable: 'unreachable' } as const)[
    kind
  ];
}

async function trySpreedly(ctx: Context, merchant: Merchant): Promise<Access | null> {
  const { gatewayToken } = merchant.secrets.spreedly ?? {};
  if (gatewayToken === undefined) return null;
  const answer = await spreedlyOf(ctx, merchant).call('Gateway', 'GET', ['gateways', gatewayToken]);
  const meanings: Record<number, Access> = {
    200: 'accepted',
    401: 'refused',
    402: 'refused',
    403: 'refused',
    404: 'no_such_gateway',
  };
  return (answer.kind === 'reply' ? meanings[answer.status] : undefined) ?? 'unreachable';
}

export async function diagnose(ctx: Context, merchant: Merchant): Promise<z.infer<typeof diagnosisSchema>> {
  const [sportspay, spreedly, heardAt, reports, restore] = await Promise.all([
    trySportsPay(ctx, merchant),
    trySpreedly(ctx, merchant),
    lastHeardAt(ctx, merchant.id, 'sportspay'),
    list(ctx, reportKind, { merchantId: merchant.id, limit: REPORTS_READ }),
    latestRestore(ctx),
  ]);
  // A restore forgets notifications that did come.
  const knownUntil = Math.max(heardAt ?? 0, restore?.noticedAt ?? 0);
  const missesNotifications =
    sportspay !== null &&
    reports.data.some(({ plans, startedAt }) => plans.repaired > 0 && startedAt - DAY > knownUntil);
  return { sportspay, spreedly, lastNotificationAt: instantOrNull(heardAt), missesNotifications };
}
