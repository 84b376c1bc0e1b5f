// Transactions that SportsPay is known to hold. A query that cannot find one of these proves nothing by finding no other.
import * as z from 'zod';
import { terminalFor } from '#lib/accounts/merchants/gateways.js';
import { findMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { type Kind, PLATFORM, timeOrder } from '#lib/base/records/kind.js';
import { list, readRefs } from '#lib/base/records/list.js';
import { read, upsert } from '#lib/base/records/store.js';
import type { Control, Controls } from '#lib/gateways/sportspay/control.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { AMENDED_GROUP, paymentKind } from './record.js';
import { type Attempt, type Payment, statusOf } from './state.js';

const LATELY_MS = 30 * DAY;
/** A younger one may not be listed yet. */
const LISTED_AFTER_MS = 10 * MINUTE;
const OWN_SEARCHED = 25;
const GROUP_MAX = 3;
/** This many are noted an hour, so all but a few payments cost nothing here. */
const NOTED_MAX = 5;
const KNOWN_FOR_MS = 5 * MINUTE;

type Sort = 'sale' | 'refund';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  payments: z.array(z.object({ merchantId: z.string(), id: z.string(), at: z.number() })),
});
type Noted = z.infer<typeof stateSchema>['payments'];

/** The platform's latest sales, and its latest refunds, for a merchant that has none of its own. */
export const controlsKind: Kind<z.infer<typeof stateSchema>> = { name: 'query-controls', schema: stateSchema };

const noted = async (ctx: Context, id: Sort): Promise<Noted> =>
  (await read(ctx, controlsKind, { merchantId: PLATFORM, id }))?.state.payments ?? [];

/** For an attempt that has just been recorded as approved. It never throws. */
export async function noteControl(
  ctx: Context,
  { merchantId, id, provider }: Payment,
  { kind }: Attempt,
): Promise<void> {
  if (provider !== 'sportspay' || (kind !== 'sale' && kind !== 'refund')) return;
  const isWanted = (known: Noted): boolean => {
    const fresh = known.filter(({ at }) => ctx.now() - at < HOUR);
    return fresh.length < NOTED_MAX && !fresh.some((one) => one.merchantId === merchantId);
  };
  const [key, ref] = [`controls ${kind}`, { merchantId: PLATFORM, id: kind }];
  try {
    if (!isWanted(await ctx.cache.get(key, () => noted(ctx, kind), KNOWN_FOR_MS))) return;
    await upsert(ctx, controlsKind, ref, (state, at) => {
      const payments = state?.payments ?? [];
      return isWanted(payments)
        ? { state: { ...ref, payments: [{ merchantId, id, at }, ...payments].slice(0, NOTED_MAX) } }
        : undefined;
    });
    ctx.cache.forget(key);
  } catch (error) {
    ctx.log.warn('A payment was not noted as a control', { paymentId: id, ...errorFields(error) });
  }
}

interface Known {
  payment: Payment;
  attempt: Attempt;
}

interface Wanted {
  account: string;
  reference?: string;
  since: number;
}

const dayOf = ({ attempt }: Known): string => dateIn(GATEWAY_TIME_ZONE, attempt.createdAt);

/** Only those of the latest day, since a list that shows settled batches would find older ones and miss today's. */
function latest(payments: Payment[], sort: Sort, { reference, since }: Wanted, now: number): Known[] {
  const all = payments
    .filter((payment) => payment.provider === 'sportspay' && statusOf(payment) === 'succeeded')
    .flatMap((payment) => payment.attempts.map((attempt) => ({ payment, attempt })))
    // One with a note rests on a person's word, or was made past Dues.
    .filter(({ attempt: one }) => one.kind === sort && one.status === 'approved' && one.note === undefined)
    .filter(({ attempt }) => attempt.reference !== reference && now - attempt.createdAt <= LATELY_MS)
    .sort((a, b) => b.attempt.createdAt - a.attempt.createdAt);
  const listed = all.filter(({ attempt }) => attempt.createdAt <= Math.max(since, now - LISTED_AFTER_MS));
  const usable = listed.length > 0 ? listed : all.reverse();
  return usable.filter((one) => usable[0] && dayOf(one) === dayOf(usable[0])).slice(0, GROUP_MAX);
}

async function own(ctx: Context, merchantId: string, sort: Sort, wanted: Wanted): Promise<Known[]> {
  const group = sort === 'refund' ? AMENDED_GROUP : undefined;
  const read = async (to?: string): Promise<Payment[]> =>
    (await list(ctx, paymentKind, { merchantId, group, to, limit: OWN_SEARCHED })).data;
  const newest = await read();
  // In a rush, all of the newest are too young.
  const older = newest.length < OWN_SEARCHED ? [] : await read(timeOrder(ctx.now() - LISTED_AFTER_MS));
  const payments = [...new Map([...newest, ...older].map((payment) => [payment.id, payment])).values()];
  return latest(
    payments.filter(({ account }) => account === wanted.account),
    sort,
    wanted,
    ctx.now(),
  );
}

/** A day on which the terminal has a sale that is old enough to be listed. */
export async function dayWithSale(ctx: Context, merchantId: string, account: string): Promise<string | undefined> {
  const [known] = await own(ctx, merchantId, 'sale', { account, since: 0 });
  return known && ctx.now() - known.attempt.createdAt >= LISTED_AFTER_MS ? dayOf(known) : undefined;
}

async function asControls(ctx: Context, group: Known[]): Promise<Control[]> {
  const controls: Control[] = [];
  for (const { payment, attempt } of group) {
    const merchant = await findMerchant(ctx, payment.merchantId);
    // Another payment's exchanges have no place in this one's timeline.
    const line = merchant && terminalFor(branch(ctx), merchant, payment.account);
    const sought = { reference: attempt.reference, invoice: payment.invoice, since: attempt.createdAt };
    if (line) controls.push({ line, sought });
  }
  return controls;
}

/** The terminal's own, and other merchants' if they are of a later day. A refund is controlled by refunds, if any. */
export function controlsFor(ctx: Context, { id }: Merchant, wanted: Wanted & { kind?: Attempt['kind'] }): Controls {
  const groupsOf = async (sort: Sort): Promise<Control[][]> => {
    const ours = await own(ctx, id, sort, wanted);
    const theirs = latest(await readRefs(ctx, paymentKind, await noted(ctx, sort)), sort, wanted, ctx.now());
    const isLater = theirs[0] !== undefined && (ours[0] === undefined || dayOf(theirs[0]) > dayOf(ours[0]));
    const groups = [await asControls(ctx, ours), isLater ? await asControls(ctx, theirs) : []];
    return groups.filter((group) => group.length > 0);
  };
  return async () => {
    const refunds = wanted.kind === 'refund' ? await groupsOf('refund') : [];
    return refunds.length > 0 ? refunds : groupsOf('sale');
  };
}
