// What the sample club's treasurer does in its last days: players and programs, a family of three, a request, a discount,
// a withdrawal and a round of reminders.
import assert from 'node:assert';
import { addDays, type CalendarDate } from '#lib/base/core/calendar.js';
import type { MerchantClient, Plan } from '#lib/client/index.js';

const PLAYERS = ['Léa', 'Max', 'Noé', 'Ava', 'Sam', 'Ivy', 'Eli'];

async function plansOf(dues: MerchantClient, payer: string): Promise<[Plan, ...Plan[]]> {
  const [first, ...rest] = (await dues.listPlans({ limit: 100 })).data.filter(
    ({ customer }) => customer.name === payer,
  );
  assert(first);
  return [first, ...rest];
}

export async function namePlayers(dues: MerchantClient): Promise<void> {
  const { data } = await dues.listPlans({ limit: 100 });
  for (const [i, { id, customer, description }] of data.filter(({ participant }) => participant === null).entries()) {
    const name = `${PLAYERS[i % PLAYERS.length]} ${customer.name?.split(' ').at(-1) ?? ''}`;
    await dues.updatePlan(id, { participant: { name }, program: description?.split(' ')[0] });
  }
}

export async function doTheRounds(dues: MerchantClient, today: CalendarDate): Promise<void> {
  const [{ customer, paymentMethodId }] = await plansOf(dues, 'Amélie Exemple');
  const split = { total: 74_000, count: 4, every: 'month', firstDueOn: addDays(today, 20) } as const;
  for (const name of ['Jules Exemple', 'Rose Exemple']) {
    const sibling = { customer, participant: { name }, program: 'U9', description: 'U9 house league', split };
    await dues.createPlan({ ...sibling, paymentMethodId: paymentMethodId ?? undefined });
  }
  const instalments = [{ dueOn: addDays(today, 10), amount: 8_500 }];
  for (const payer of ['Amélie Exemple', 'Kenji Mihon']) {
    const [plan] = await plansOf(dues, payer);
    const request = { customer: plan.customer, participant: plan.participant ?? undefined, instalments };
    await dues.createPlan({
      ...request,
      program: 'Spring Cup',
      description: 'Tournament fee',
      autopay: false,
      invite: true,
    });
  }
  await dues.discountPlan((await plansOf(dues, 'Zoé Fictive'))[0].id, { amount: 35_000, reason: 'Hardship fund' });
  await dues.withdrawPlan((await plansOf(dues, 'Ethan Mockford'))[0].id, { keep: 5_000, reason: 'Broke an ankle' });
  await dues.createBulkAction({ action: 'remind', overdue: true });
}
