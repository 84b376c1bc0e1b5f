// A file that comes a second time, changed or not.
import { expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { load, writeFinished } from '#lib/base/records/store.js';
import { createPlan } from '#lib/plans/create.js';
import { planKind } from '#lib/plans/record.js';
import { useWorld } from '#test/support/world.js';
import { fixture, HEADER, importAll, preview } from './support.js';

const world = useWorld();
const [BEFORE, AFTER, LEO, MIA] = ['edit-before', 'edit-after', 'sibling-u11', 'sibling-u13'].map((name) =>
  fixture(`${name}.csv`),
);
const TERMS = { total: 60_000, count: 3, firstDueOn: '2027-02-15', every: 'month' };

const run = (club, bytes, query = '') => importAll(world, club, bytes, query);
const statuses = async (club, bytes) => (await preview(club, bytes)).outcomes.map(({ status }) => status);
const livePlans = async (club) => (await club.get('/plans')).data.filter(({ status }) => status !== 'canceled');
const liveTotals = async (club) => (await livePlans(club)).map(({ total }) => total).sort();

/** Makes the plan under the id that the first release gave a row. */
async function importedBefore(club, customer, foldedName = '') {
  const merchant = await loadMerchant(world.ctx, club.id);
  const identity = `1 ${JSON.stringify([customer.email, foldedName, '', 60_000, 3, '2027-02-15', 'month'])}`;
  const id = merchant.vault.id('plan', 'import', merchant.vault.derive('import row', identity).slice(0, 32), '0');
  await createPlan(world.ctx, merchant, id, { customer, split: TERMS });
  return id;
}

it('needs a choice for a payer who has a different plan, and carries out each', async () => {
  const club = await world.club();
  await run(club, BEFORE);
  const [old] = await livePlans(club);
  expect(await preview(club, AFTER)).toMatchObject({
    outcomes: [{ row: 2, status: 'different', planId: old.id, planTotal: 60_000, canReplace: true }],
    warnings: [{ row: 2, message: expect.stringContaining('different plan') }],
    total: 0,
  });
  expect((await club.call('POST', '/imports', AFTER)).body).toMatchObject({
    code: 'invalid_rows',
    rowErrors: [{ row: 2 }],
  });
  expect(await run(club, AFTER, 'onDifferent=skip')).toMatchObject({ status: 'completed', created: 0, skipped: 1 });
  expect(await liveTotals(club)).toEqual([60_000]);

  expect(await run(club, AFTER, 'onDifferent=skip&choices=2:replace')).toMatchObject({ created: 1 });
  expect(await liveTotals(club)).toEqual([55_000]);
  expect(await run(club, AFTER, 'onDifferent=replace')).toMatchObject({ created: 0, existing: 1 });

  expect(await run(club, String(AFTER).replace('550', '100'), 'onDifferent=add')).toMatchObject({ created: 1 });
  expect(await liveTotals(club)).toEqual([10_000, 55_000]);
});

it('lets a replaced row be changed back, any number of times, and makes no canceled plan again', async () => {
  const club = await world.club();
  await run(club, BEFORE);
  for (const [file, total] of [
    [AFTER, 55_000],
    [BEFORE, 60_000],
    [AFTER, 55_000],
    [BEFORE, 60_000],
  ]) {
    expect(await statuses(club, file)).toEqual(['different']);
    expect(await run(club, file, 'onDifferent=replace')).toMatchObject({ created: 1 });
    expect(await run(club, file, 'onDifferent=replace')).toMatchObject({ created: 0, existing: 1 });
    expect(await liveTotals(club)).toEqual([total]);
  }
  await club.post(`/plans/${(await livePlans(club))[0].id}/cancel`);
  await run(club, String(LEO).replace('roy@', 'pat@'));
  expect((await preview(club, BEFORE)).warnings[0].message).toContain('canceled');
  expect(await run(club, BEFORE, 'onDifferent=add')).toMatchObject({ created: 0, existing: 1 });
});

it('knows a player whose last name now comes first', async () => {
  const club = await world.club();
  await run(club, LEO);
  expect(await run(club, String(LEO).replace('Leo Roy', '"Roy, Leo"'))).toMatchObject({ created: 0, existing: 1 });
});

it('never charges both a replaced plan and its replacement, whatever the gateway loses', async () => {
  const club = await world.club();
  await run(club, BEFORE);
  const [old] = await livePlans(club);
  await club.post(`/plans/${old.id}/card`, { oneTimeToken: await club.oneTimeToken() });
  await world.fault('GS', 'outage', 6);
  await world.fault('CS', 'lose_reply');
  const { id } = await club.post('/imports?onDifferent=replace', AFTER);
  await world.advance({ minutes: 40 });
  expect(await club.get(`/imports/${id}`)).toMatchObject({ status: 'completed', created: 1 });
  expect(await liveTotals(club)).toEqual([55_000]);
  expect(world.sandbox.sportspay.schedules(club.terminalId)).toHaveLength(2);
});

it('replaces no plan that has a payment, even one made after the check', async () => {
  const club = await world.club();
  await run(club, BEFORE);
  const [old] = await livePlans(club);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  world.intercept = (services, name) => {
    const get = async (key) => (key.pk.startsWith('import-chunk') && (await held), services.table.get(key));
    const table = new Proxy(services.table, { get: (real, field) => (field === 'get' ? get : real[field].bind(real)) });
    return name === 'worker' ? { ...services, table } : services;
  };
  const { id } = await club.post('/imports?onDifferent=replace', AFTER);
  await club.post(`/plans/${old.id}/instalments/${old.instalments[0].id}/offline-payment`, {});
  release();
  await world.advance();
  expect(await club.get(`/imports/${id}`)).toMatchObject({ created: 0, failed: 1 });
  expect((await preview(club, AFTER, 'onDifferent=replace')).errors[0].message).toContain('has a payment');
  expect(await liveTotals(club)).toEqual([60_000]);
});

it('sees a change of any value, a plan made by hand, and one that is still being imported', async () => {
  const club = await world.club();
  await club.post('/plans', { customer: { email: 'Pat@example.com', name: 'Pat Morgan' }, split: TERMS });
  expect(await run(club, BEFORE)).toMatchObject({ created: 0, existing: 1 });
  for (const [from, to] of [
    ['Morgan', 'Morgen'],
    [',3,', ',4,'],
    ['02-15', '03-15'],
    [',month', ',week'],
  ])
    expect(await statuses(club, String(BEFORE).replace(from, to))).toEqual(['different']);
  expect(await statuses(club, `${BEFORE}${String(AFTER).split('\n')[1]}`)).toEqual(['existing', 'new']);
  expect((await preview(club, String(BEFORE).replace('pat@', 'patt@'))).warnings[0].message).toContain('much like it');

  const busy = await world.club();
  await world.fault('CS', 'outage', 1_000);
  const others = Array.from({ length: 20 }, (_, i) => `p${i}@example.com,P${i},50,1,2027-02-15,`);
  await busy.post('/imports', Buffer.from([HEADER, ...others, String(BEFORE).split('\n')[1]].join('\n')));
  expect(await statuses(busy, AFTER)).toEqual(['different']);
});

it("finds a payer's plan behind more newer ones than it reads", async () => {
  const club = await world.club();
  await run(club, BEFORE);
  const [{ id }] = await livePlans(club);
  const { state } = await load(world.ctx, planKind, { merchantId: club.id, id });
  const idle = {
    ...state,
    customer: { email: 'other@example.com' },
    workAt: undefined,
    followUp: {},
    createdAt: state.createdAt + 1,
  };
  await writeFinished(
    world.ctx,
    planKind,
    Array.from({ length: 1_001 }, (_, i) => ({ ...idle, id: `plan_${String(i).padStart(24, '0')}` })),
  );
  expect((await preview(club, AFTER)).outcomes).toMatchObject([{ status: 'different', planId: id }]);
});

it('mails an address that was stored with litter at its clean form', async () => {
  const club = await world.club();
  const body = { customer: { email: 'litter@example.com;' }, split: TERMS, invite: true };
  await createPlan(world.ctx, await loadMerchant(world.ctx, club.id), `plan_${'a'.repeat(24)}`, body);
  await world.advance({ hours: 1 });
  expect(JSON.stringify(await world.must('GET', '/sandbox/mail'))).toContain('"litter@example.com"');
});

it('bills each sibling once, and asks when a player has moved team', async () => {
  const club = await world.club();
  for (const created of [1, 0]) for (const file of [LEO, MIA]) expect(await run(club, file)).toMatchObject({ created });
  expect((await livePlans(club)).map(({ participant, program }) => `${participant.name} ${program}`).sort()).toEqual([
    'Leo Roy U11',
    'Mia Roy U13',
  ]);
  expect(await statuses(club, String(LEO).replace('U11', 'U12'))).toEqual(['different']);
});

it("knows the first release's rows, and gives such a plan to one sibling only", async () => {
  const club = await world.club();
  const id = await importedBefore(club, { email: 'roy@example.com' });
  const { instalments } = await club.get(`/plans/${id}`);
  await club.must('PATCH', `/plans/${id}/instalments/${instalments[2].id}`, { dueOn: '2027-08-01' });
  expect(await run(club, LEO)).toMatchObject({ created: 0, existing: 1 });
  expect(await club.get(`/plans/${id}`)).toMatchObject({ participant: { name: 'Leo Roy' }, program: 'U11' });
  expect(await run(club, MIA)).toMatchObject({ created: 1 });
  expect(await run(club, LEO)).toMatchObject({ existing: 1 });

  await importedBefore(club, { email: 'pat@example.com', name: 'Pat Pat Morgan' }, 'patpatmorgan');
  expect(await statuses(club, fixture('name-and-first-name.csv'))).toEqual(['existing']);
  await importedBefore(club, { email: 'a@example.com;', name: 'Pat Morgan' }, 'patmorgan');
  expect((await statuses(club, fixture('email-litter.csv')))[0]).toBe('existing');
});

it('invites the payers of new plans only', async () => {
  const club = await world.club();
  await run(club, LEO);
  await run(club, `${LEO}Ann,U9,ann@example.com,90,3,2027-02-15,month`, 'invite=true');
  await world.advance({ hours: 1 });
  const notices = (await club.events()).filter(({ type }) => type === 'plan.notice');
  expect(notices.map(({ data }) => data.customer.email)).toEqual(['ann@example.com']);
});
