// One plan over a season: its card fails and recovers, staff edit and collect, and the payer pays by hand.

import { addDays } from '#lib/base/core/calendar.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import type { Club } from './club.js';
import { giveBack } from './orders.js';
import { PlanActors } from './plan-actors.js';
import { several } from './several.js';
import {
  addSibling,
  atTheLastMinute,
  deleteCard,
  eraseAndAdd,
  failEarly,
  fraudAndAfter,
  resolveItems,
  usePortal,
  withdraw,
} from './staff.js';

/** What can happen to a plan, and how often. */
const ACTS: Record<string, [weight: number, act: (actors: PlanActors) => unknown]> = {
  collect: [4, (actors) => actors.onInstalment('POST', '/collect')],
  payOff: [1, (actors) => actors.call('POST', '/pay-off')],
  payOnPage: [3, (actors) => actors.byCheckout(actors.instalment('declined', 'scheduled').id)],
  followLink: [3, (actors) => actors.followLink()],
  giveCard: [2, (actors) => actors.giveCard()],
  resize: [
    2,
    (actors) =>
      actors.onInstalment('PATCH', '', ({ amount }) => ({ amount: actors.club.resized(amount), allowIncrease: true })),
  ],
  move: [2, (actors) => actors.onInstalment('PATCH', '', () => ({ dueOn: actors.someDate() }))],
  add: [2, (actors) => actors.call('POST', '/instalments', { ...actors.newInstalment(), allowIncrease: true })],
  remove: [1, (actors) => actors.onInstalment('DELETE', '')],
  payOffline: [2, (actors) => actors.onInstalment('POST', '/offline-payment')],
  writeOff: [0.5, (actors) => actors.onInstalment('POST', '/write-off')],
  postpone: [1, ({ club, plan }) => club.call('POST', '/plans/postpone', { planIds: [plan.id], days: 3 })],
  pause: [1.5, (actors) => actors.call('POST', '/pause')],
  resume: [2, (actors) => actors.call('POST', '/resume')],
  cancel: [0.6, (actors) => actors.call('POST', '/cancel')],
  withdraw: [1.2, withdraw],
  remindInBulk: [0.4, ({ club, plan }) => club.call('POST', '/bulk-actions', { action: 'remind', planIds: [plan.id] })],
  cardFails: [2, (actors) => actors.setCard(actors.world.random.chance(0.8) ? 'no_funds' : 'expired')],
  cardRecovers: [2, (actors) => actors.setCard('approve')],
  earlyTry: [1, failEarly],
  raise: [
    1,
    (actors) => actors.onInstalment('PATCH', '', ({ amount }) => ({ amount: amount + 5_000, allowIncrease: true })),
  ],
  deleteCard: [1.5, deleteCard],
  addSibling: [1, addSibling],
  fraud: [1.5, fraudAndAfter],
  erase: [0.7, eraseAndAdd],
  moveAccounts: [0.5, ({ club, world }) => world.scenario.shape === 'plan' && club.moveAccounts()],
  lastMinute: [1.5, (actors) => atTheLastMinute(actors, () => ACTS[actors.world.random.pick(URGENT)][1](actors))],
  resolveItems: [0.5, resolveItems],
  usePortal: [2, usePortal],
  forgeNotification: [1, (actors) => actors.forgeNotification()],
  refund: [
    1.5,
    (actors) => {
      const { paymentId: id, amount } = actors.instalment('paid');
      return id && giveBack(actors.club, { id, amount });
    },
  ],
};
const URGENT = ['cancel', 'pause', 'deleteCard', 'resize', 'move', 'payOffline'];
const WEIGHTS = Object.fromEntries(Object.entries(ACTS).map(([name, [weight]]) => [name, weight]));

export async function planStory(club: Club, number: number, days: number) {
  const { random, scheduler, faults } = club.world;
  const { theme } = club.world.scenario;
  const actors = new PlanActors(club, `plan-${number}`, days);
  const paymentMethodId = actors.provider === 'spreedly' || random.chance(0.5) ? await actors.saveCard() : undefined;
  const instalments = Array.from({ length: random.int(1, 5) }, () => actors.newInstalment());
  // A long plan goes on weekly, well past the end of the run.
  for (let weeks = random.chance(0.02) ? random.int(20, 70) : 0; weeks > 0; weeks -= 1)
    instalments.push({ ...actors.newInstalment(), dueOn: addDays(actors.someDate(), 30 + days + 7 * weeks) });
  faults.mayStartOutage();
  const created = await club.call('POST', '/plans', { customer: actors.customer, instalments, paymentMethodId });
  if (created.status >= 300) return;
  actors.plan = created.body;
  actors.path = `/plans/${actors.plan.id}`;
  if (paymentMethodId === undefined) await actors.giveCard();
  if (random.chance(0.25)) actors.setCard('insufficient_funds');

  const scene = async () => {
    await scheduler.sleep(actors.waitMs());
    if (random.chance(0.7)) await actors.call('GET', '');
    faults.mayStartOutage();
    const act = async () => ACTS[theme && random.chance(0.5) ? theme : random.weighted(WEIGHTS)][1](actors);
    await several(club, random.pick([1, 1, 2, 3]), random.pick([100, MINUTE, HOUR]), act);
  };
  await Promise.all([scheduler.sleep(days * DAY), ...Array.from({ length: random.int(1, 6) }, scene)]);
}
