// One card change for several plans: the plan that took the card hands it on to the others.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { isSameEmail } from '#lib/base/core/email.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { DAY, MINUTE, SECOND } from '#lib/base/core/time.js';
import { isFromBackup } from '#lib/base/records/hold.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { listPlanUnder } from '../card-plans.js';
import { changePlan } from '../changes.js';
import { attach } from '../edits.js';
import { storedCardOf } from '../plan-card.js';
import { planKind } from '../record.js';
import type { Plan } from '../state.js';

export const SHARED_PLANS_MAX = 30;
/** After that the payer no longer expects it. Each plan then goes on asking for a card by itself. */
const GIVE_UP_MS = 2 * DAY;
const TRY_AGAIN_MS = 5 * MINUTE;
const ATTACH_TIME_MS = 10 * SECOND;

/** A card's token is good only on the gateway account that made it. */
export const mayShare = (from: Plan, to: Plan): boolean =>
  to.id !== from.id &&
  to.endedAt === undefined &&
  [from, to].every(({ autopay }) => autopay !== false) &&
  to.provider === from.provider &&
  to.account === from.account &&
  isSameEmail(to.customer.email, from.customer.email);

/** Comes before the card does. `cardId` is the checkout that will bring it, or the saved card. */
export async function shareWhenGiven(ctx: Context, plan: Plan, cardId: string, others: Plan[]): Promise<void> {
  const planIds = others.slice(0, SHARED_PLANS_MAX).map(({ id }) => id);
  if (planIds.length === 0) return;
  await update(ctx, planKind, plan, (state, now) => ({
    state: { ...state, sharing: { cardId, planIds, since: now, dueAt: now } },
  }));
}

/** False if it has to be tried again. */
async function handOn(ctx: Context, merchant: Merchant, from: Plan, planId: string): Promise<boolean> {
  const { card, sharing, merchantId } = from;
  const stored = storedCardOf(card);
  const record = await read(ctx, planKind, { merchantId, id: planId });
  if (!stored || !sharing || !record || !mayShare(from, record.state)) return true;
  // The payer has given that plan a card of its own since.
  if (record.state.agreements?.some(({ at, by }) => at > sharing.since && by === 'payer')) return true;
  const paymentMethodId = card?.paymentMethodId;
  if (paymentMethodId !== undefined) await listPlanUnder(ctx, record.state, [paymentMethodId]);
  const request = { key: digest('share', sharing.cardId).slice(0, 24), fingerprint: 'share' };
  try {
    await changePlan(ctx, merchant, record, attach([{ do: 'card', card: { ...stored, paymentMethodId } }]), request);
    return true;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return error.status !== 503 && error.code !== 'change_in_progress';
  }
}

export async function shareCard(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { sharing } = record.state;
  if (sharing === undefined) return;
  const isStale = ctx.now() - sharing.since > GIVE_UP_MS || (await isFromBackup(ctx, sharing.since));
  const planIds: string[] = [];
  for (const id of isStale ? [] : sharing.planIds) {
    const hasTime = ctx.deadline - ctx.now() > ATTACH_TIME_MS;
    if (!hasTime || !(await handOn(branch(ctx, 'payer'), merchant, record.state, id))) planIds.push(id);
  }
  await update(ctx, planKind, record, (plan, now) => {
    const left = planIds.length > 0 ? { ...sharing, planIds, dueAt: now + TRY_AGAIN_MS } : undefined;
    return isSame(plan.sharing, sharing) ? { state: { ...plan, sharing: left } } : undefined;
  });
}
