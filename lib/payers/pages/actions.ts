// What the buttons of the payer's page do. Each counts toward a limit, so that a link is no use for testing cards.

import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { digest } from '#lib/base/core/ids.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import { DAY, HOUR } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import { checkoutRequestSchema, openCheckout } from '#lib/checkouts/open.js';
import { payerUrlOf } from '#lib/checkouts/view.js';
import { sealOptions } from '#lib/payments/sealed.js';
import type { Outcome } from '#lib/plans/changes.js';
import { chargePlan } from '#lib/plans/changes.js';
import { type Edit, payOff } from '#lib/plans/edits.js';
import { planKind } from '#lib/plans/record.js';
import { mayShare, shareWhenGiven } from '#lib/plans/sharing/steps.js';
import { payAfterPage } from '#lib/plans/sportspay/hosted-page.js';
import { type Instalment, instalmentIdOf, isOpen, type Plan } from '#lib/plans/state.js';
import { readFamily } from '../families/family.js';
import type { Visit } from './plan-page.js';
import type { Note } from './texts.js';

const LIMITS = [
  { actions: 5, withinMs: HOUR },
  { actions: 10, withinMs: DAY },
];

/** The link's token stays out of it, because a checkout's return URL shows in events. */
export const returnPathOf = ({ merchantId, id }: Plan): string => `/plan/back/${merchantId}/${id}`;

export async function countAction(ctx: Context, plan: Plan): Promise<void> {
  await update(ctx, planKind, plan, (state, now) => {
    const recent = (state.followUp.payerActions ?? []).filter((at) => at > now - DAY);
    if (LIMITS.some(({ actions, withinMs }) => recent.filter((at) => at > now - withinMs).length >= actions))
      return new Problem(429, 'too_many_tries', 'This link has been used too often.');
    return { state: { ...state, followUp: { ...state.followUp, payerActions: [...recent, now] } } };
  });
}

/** The plans that a new card may serve too: from the family's page all, and from a plan's own link those on its card. */
export async function othersOf(ctx: Context, { merchant, plan, familyUrl }: Visit): Promise<Plan[]> {
  if (plan.autopay === false || plan.endedAt !== undefined) return [];
  const { plans } = await readFamily(ctx, merchant, emailKey(plan.customer.email), false);
  const last4 = plan.card?.card.last4 ?? undefined;
  const isOnItsCard = (other: Plan): boolean => last4 !== undefined && other.card?.card.last4 === last4;
  return plans.filter((other) => mayShare(plan, other) && (familyUrl !== undefined || isOnItsCard(other)));
}

/** `cardId` is the checkout that will bring the card, or the saved card. */
export async function shareIfAsked(ctx: Context, visit: Visit, cardId: string | undefined): Promise<void> {
  if (visit.shares && cardId !== undefined) await shareWhenGiven(ctx, visit.plan, cardId, await othersOf(ctx, visit));
}

/** Returns where the payer enters a card. That page pays the first of these instalments, and the others follow it. */
export async function openCardPage(ctx: Context, visit: Visit, [first, ...rest]: Instalment[]): Promise<string> {
  const { merchant, plan, locale } = visit;
  const returnUrl = `${ctx.config.publicUrl}${returnPathOf(plan)}`;
  const instalmentId = first && instalmentIdOf(plan.id, first.number);
  const body = checkoutRequestSchema.parse({ planId: plan.id, instalmentId, locale, returnUrl });
  const id = merchant.vault.id('chk', ctx.randomBytes(16).toString('hex'));
  const checkout = await openCheckout(ctx, merchant, id, body);
  if (rest.length > 0) await payAfterPage(ctx, plan, id, rest);
  await shareIfAsked(ctx, visit, id);
  return payerUrlOf(ctx, merchant, checkout);
}

/** The charge carries the payer's address, which a gateway's fraud checks ask for. */
export function fromPayer({ merchant, plan, ip }: Visit, edit: Edit): Edit {
  if (plan.provider !== 'spreedly' || ip === undefined) return edit;
  const sealedOptions = sealOptions(merchant.vault, { ip });
  return (...given) => {
    const proposal = edit(...given);
    return proposal instanceof Problem ? proposal : { ...proposal, sealedOptions };
  };
}

/** Charges only the amount that the payer was shown. */
export async function payOffShown(ctx: Context, visit: Visit, amount: number, key: string): Promise<Note> {
  const edit: Edit = (state, now, today) =>
    sumAmounts(state.instalments.filter(isOpen)) === amount
      ? payOff(state, now, today)
      : wrongState('The balance has changed.');
  const request = { key: digest('payer', key).slice(0, 24), fingerprint: String(amount) };
  return noteOfCharge(await chargePlan(ctx, visit.merchant, visit.plan.id, fromPayer(visit, edit), request));
}

export function noteOfCharge({ isPending, failure }: Outcome): Note {
  if (failure) return failure.code === 'declined' ? 'declined' : 'not_finished';
  return isPending ? 'confirming' : 'paid';
}
