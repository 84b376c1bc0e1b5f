// What staff do around a plan that its payer does not expect: to its card, to the payer, and in the gateway's portal.
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { PortalRefusal } from '#sandbox/simulators/sportspay/portal.js';
import { tagOf } from './club.js';
import { sourceOf } from './payer.js';
import type { PlanActors } from './plan-actors.js';

export function deleteCard({ club, plan }: PlanActors) {
  return plan.paymentMethodId && club.call('DELETE', `/payment-methods/${plan.paymentMethodId}`);
}

/** A second child's plan, on the same saved card. */
export async function addSibling(actors: PlanActors) {
  const { club, customer, plan } = actors;
  if (!plan.paymentMethodId || club.hasMoved) return;
  const instalments = [actors.newInstalment(), actors.newInstalment()];
  await club.call('POST', '/plans', { customer, instalments, paymentMethodId: plan.paymentMethodId });
}

/** The card has no funds just when staff try to take the last instalment ahead of its date. */
export async function failEarly(actors: PlanActors) {
  actors.setCard('no_funds');
  await actors.call('POST', `/instalments/${actors.plan.instalments.at(-1).id}/collect`);
  actors.setCard('approve');
}

/** The issuer cries fraud once. Staff then do what would get the plan going again on that very card. */
export async function fraudAndAfter(actors: PlanActors) {
  const { random, scheduler } = actors.world;
  const { card } = actors;
  if (card === undefined) return;
  actors.setCard('fraud');
  await (random.chance(0.6) ? actors.onInstalment('POST', '/collect') : scheduler.sleep(DAY));
  actors.card = card;
  actors.setCard('approve');
  await scheduler.sleep(random.span(MINUTE, HOUR));
  await actors.call('GET', '');
  if (random.chance(0.6))
    return actors.call('POST', `/instalments/${actors.instalment('declined').id}/offline-payment`);
  actors.club.cardsGivenAgain.add(card.slice(-4));
  return actors.call('POST', '/card', sourceOf(actors.club, actors.provider, card));
}

export async function eraseAndAdd(actors: PlanActors) {
  const { club, world, customer } = actors;
  if (world.random.chance(0.8)) await actors.call('POST', '/pay-off');
  await club.call('POST', '/erasures', { email: customer.email });
  await world.scheduler.sleep(world.random.pick([MINUTE, DAY, DAY]));
  await actors.call('GET', '');
  await actors.call('POST', '/instalments', { ...actors.newInstalment(), allowIncrease: true });
}

/** The same for every withdrawal of a plan, so that the checks know what the club must be left with. */
export const keptOf = (planId: string) => [0, 3_000, 12_000][Number.parseInt(planId.slice(-2), 16) % 3];
export const WITHDRAWN = 'Withdrawn';

export function withdraw({ club, plan, world }: PlanActors) {
  const asked = { keep: keptOf(plan.id), reason: WITHDRAWN };
  return world.random.chance(0.5)
    ? club.call('POST', `/plans/${plan.id}/withdraw`, asked)
    : club.call('POST', '/bulk-actions', { action: 'withdraw', planIds: [plan.id], ...asked });
}

/** Minutes before the nightly run, perhaps with the gateway down until after it. */
export async function atTheLastMinute(actors: PlanActors, act: () => unknown) {
  const { random, scheduler, faults } = actors.world;
  const waitMs = actors.runAt() - scheduler.now - random.span(MINUTE, 25 * MINUTE);
  if (waitMs < 0 || waitMs > actors.days * DAY) return;
  await scheduler.sleep(waitMs);
  faults.mayCloseSportsPay(30 * MINUTE);
  await act();
}

export async function resolveItems({ club }: PlanActors) {
  const { data = [] } = (await club.call('GET', '/review-items?status=open')).body;
  for (const { id, paymentId } of data.filter((item) => item.paymentId)) {
    await club.call('POST', `/payments/${paymentId}/refunds`, {});
    await club.call('POST', `/review-items/${id}/resolve`, { note: 'Refunded' });
  }
}

export function usePortal(actors: PlanActors) {
  const { club, world, plan } = actors;
  const { random, faults, gateways, scheduler } = world;
  if (actors.provider !== 'sportspay' || !faults.allows('portal_use', 'a plan')) return;
  const { reference, amount } = actors.instalment('scheduled');
  const paid = gateways.sportspay
    .ledger(club.terminalId)
    .find((line) => line.status === 'captured' && line.scheduleId === plan.scheduleId);
  if (paid && random.chance(0.4) && !club.portalLines.some(({ kind }) => kind === 'refund'))
    return club.portalLines.push(gateways.sportspay.portalRefund(club.terminalId, paid.reference, random.int(1, 999)));
  const edit = random.pick([
    { action: 'update', reference, amount: club.resized(amount) },
    { action: 'update', reference, date: actors.someDate() },
    { action: random.pick(['remove', 'collect']), reference },
    { action: random.pick(['suspend', 'restore', 'cancel']) },
  ]);
  world.trace?.('portal', JSON.stringify(edit));
  try {
    gateways.sportspay.portalEdit(club.terminalId, plan.scheduleId, edit);
    club.portalEdits.push({ ...edit, planId: plan.id, tag: tagOf(amount), sentAt: scheduler.now });
  } catch (error) {
    if (!(error instanceof PortalRefusal)) throw error;
  }
}
