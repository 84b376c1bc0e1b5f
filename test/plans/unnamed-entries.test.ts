// One edition of the vendor's documentation shows a schedule's entries without their references.
import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { atGateway, day, mirrored, newPlan, pathOf, read, returnUrl, scheduleOf, statuses } from './support.js';

const world = useWorld();

/** The gateway's replies lose the references that match. */
function hideReferences(pattern: RegExp) {
  const hidden = (body) =>
    body.replace(/"REFNUM":"([^"]*)"/g, (field, value) => (pattern.test(value) ? '"REFNUM":""' : field));
  world.intercept = (services) => ({
    ...services,
    async transport(request) {
      const reply = await services.transport(request);
      return reply.kind === 'reply' ? { ...reply, body: hidden(reply.body) } : reply;
    },
  });
}

async function withPortalEntry() {
  const club = await world.club();
  const plan = await newPlan(club, [1, 200]);
  hideReferences(/^PORTAL/);
  const entry = { SCHEDID: plan.scheduleId, REFNUM: 'PORTAL-0001' };
  await atGateway(club, 'PA', { ...entry, DATE: day(club, 100).replaceAll('-', ''), AMT: '5.00' });
  return { club, plan, entry };
}

it('books the other instalments, refuses edits while the entry is unpaid, and tells a person', async () => {
  const { club, plan, entry } = await withPortalEntry();
  await world.advance({ days: 1 });
  expect([statuses(await read(club, plan)), await club.captured()]).toEqual([['paid', 'scheduled'], [1000]]);
  expect(await club.openReviews()).toMatchObject([
    { type: 'schedule_entry_unmatched', objectId: plan.id, amount: 500 },
  ]);
  const cheque = () => club.call('POST', `${pathOf(plan, 1)}/offline-payment`, {});
  expect(await cheque()).toMatchObject({ status: 409, body: { code: 'schedule_unreadable' } });

  await atGateway(club, 'PR', entry);
  expect((await cheque()).status).toBe(200);
  expect(statuses(await mirrored(club, plan))).toEqual(['paid', 'paid_offline']);
});

it('carries on past one that has been charged, since every instalment has its own entry', async () => {
  const { club, plan, entry } = await withPortalEntry();
  await atGateway(club, 'PP', entry);
  await club.post(`/plans/${plan.id}/pay-off`);
  expect(await club.captured()).toEqual([500, 1000, 1001]);
  expect(await club.openReviews()).toMatchObject([{ type: 'schedule_entry_unmatched', amount: 500 }]);
});

it('adds nothing twice and attaches no card if no entry has a reference, but can still stop the schedule', async () => {
  const club = await world.club();
  world.sandbox.sportspay.readings.repeatedPaymentReference = 'added';
  hideReferences(/./);
  const plan = await newPlan(club, [1, 2]);
  expect((await club.call('POST', '/checkouts', { planId: plan.id, returnUrl })).body.code).toBe('schedule_unreadable');
  await world.advance({ days: 3 });
  expect([plan.status, scheduleOf(club, plan).payments.length, await club.ledger()]).toEqual(['needs_card', 2, []]);
  expect(await club.openReviews()).toMatchObject([{ type: 'schedule_entry_unmatched', amount: 2001 }]);

  expect([(await club.post(`/plans/${plan.id}/pause`)).status, scheduleOf(club, plan).status]).toEqual(['paused', 'S']);
  expect((await club.call('POST', `/plans/${plan.id}/resume`)).body.code).toBe('schedule_unreadable');
  expect([(await club.post(`/plans/${plan.id}/cancel`)).status, scheduleOf(club, plan).status]).toEqual([
    'canceled',
    'X',
  ]);
});

it('does not adopt a schedule whose unpaid entry has no reference', async () => {
  const club = await world.club();
  const PYMTS = [{ DATE: day(club, 9).replaceAll('-', ''), AMT: '40.00' }];
  await atGateway(club, 'CS', { SCHEDID: 'LEGACY-000042', INVOICE: 'ORD42', PYMTS });
  hideReferences(/./);
  const reply = await club.call('POST', '/plans/adopt', { scheduleId: 'LEGACY-000042' });
  expect([reply.status, reply.body.code, (await club.get('/plans')).data]).toEqual([422, 'schedule_unreadable', []]);
});
