import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dues, scratchDirectory } from '#test/cli/run.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const CLEAN = readFileSync('test/books/imports/fixtures/plans.csv', 'utf8');
const HEADER = 'email,name,total,count,first due,every';
const TWIN = 'roy@example.com,Roy,200,2,2027-02-01,month';

const file = (...rows) => Buffer.from([HEADER, ...rows].join('\n'));
const families = (count) =>
  file(...Array.from({ length: count }, (_, i) => `p${i}@example.com,P,${100 + i},1,2027-02-01,month`));
const schedules = (club) => world.sandbox.sportspay.schedules(club.terminalId);
const totals = (club) =>
  schedules(club)
    .map(({ payments }) => payments.reduce((sum, { amount }) => sum + amount, 0))
    .sort((a, b) => a - b);

async function importAll(club, bytes, query = '') {
  const { id } = await club.post(`/imports${query}`, bytes);
  await world.advance();
  return club.get(`/imports/${id}`);
}

/** Of each stored item of an import that holds an address. */
async function daysKept(club) {
  const items = [];
  for await (const item of world.sandbox.account.dynamo.scan())
    if (/^import/.test(item.pk) && item.pk.includes(`#${club.id}#`)) items.push(item);
  return items
    .filter(({ state }) => state.includes('@example.com'))
    .map(({ ttl }) => Math.round((ttl * 1000 - world.sandbox.now()) / 86_400_000));
}

it('answers a dry run with the requests that it would make, and makes none', async () => {
  const club = await world.club();
  const { status, body } = await club.call(
    'POST',
    '/imports?dryRun=true',
    Buffer.from(`${CLEAN}nobody,X,1,1,2027-02-01,week`),
  );
  expect(status).toBe(200);
  expect(body.rows[0]).toEqual({
    customer: { email: 'helene@example.com', name: 'Hélène Côté' },
    split: { total: 125_050, count: 5, firstDueOn: '2027-02-03', every: 'month' },
  });
  expect(body.errors).toMatchObject([{ row: 5, column: 'email' }]);
  await world.advance();
  expect(schedules(club)).toEqual([]);
  for (const row of body.rows) await club.post('/plans', row);
  expect(totals(club)).toEqual([9_995, 30_000, 125_050]);
});

it('makes each plan once, however often and in whatever form the file comes', async () => {
  const club = await world.club();
  const first = await importAll(club, Buffer.from(CLEAN));
  expect(first).toMatchObject({ status: 'completed', rowCount: 3, processed: 3, created: 3, existing: 0, errors: [] });
  expect(await club.eventTypes(first.id)).toEqual(['import.created', 'import.completed']);
  const [header, ...rows] = CLEAN.trim().replace('1250.50', '"$1,250.50"').replace('sam@', 'Sam@').split('\n');
  const resaved = Buffer.from(`\ufeff${[header, ...rows.reverse()].join('\r\n')}`, 'utf16le');
  expect(await importAll(club, resaved)).toMatchObject({ created: 0, existing: 3 });
  expect(totals(club)).toEqual([9_995, 30_000, 125_050]);
  expect((await club.get('/imports')).data).toHaveLength(2);
  expect(await importAll(await world.club(), resaved)).toMatchObject({ created: 3 });
});

it('refuses a file with a bad row whole, unless told to skip, and keeps twins apart when it is mended', async () => {
  const club = await world.club();
  const broken = file(TWIN.replace('200', '2OO'), TWIN);
  const { status, body } = await club.call('POST', '/imports', broken);
  expect([status, body.code, body.rowErrors]).toMatchObject([422, 'invalid_rows', [{ row: 2, column: 'total' }]]);
  expect((await club.get('/imports')).data).toEqual([]);
  expect(await importAll(club, broken, '?skipBadRows=true')).toMatchObject({
    created: 1,
    failed: 1,
    errors: [{ row: 2 }],
  });
  expect(await importAll(club, file(TWIN, TWIN))).toMatchObject({ created: 1, existing: 1, failed: 0 });
  expect(await importAll(club, file(TWIN, TWIN))).toMatchObject({ created: 0, existing: 2 });
  expect(totals(club)).toEqual([20_000, 20_000]);
});

it('makes no duplicates when one file is sent twice at once, and replays an Idempotency-Key', async () => {
  const club = await world.club();
  const send = (idempotencyKey, count = 25) => club.call('POST', '/imports', families(count), { idempotencyKey });
  const replies = await Promise.all([send('a'), send('b'), send('a')]);
  await world.advance({ minutes: 30 });
  const imports = (await club.get('/imports')).data;
  expect(replies[2].body.id).toBe(replies[0].body.id);
  expect(imports.map(({ processed }) => processed)).toEqual([25, 25]);
  expect(imports[0].created + imports[1].created).toBe(25);
  expect(schedules(club)).toHaveLength(25);
  expect((await send('a', 2)).body.code).toBe('idempotency_key_reused');
});

it('goes on across chunks after lost replies and a crash, and keeps no row afterwards', async () => {
  const club = await world.club();
  await world.fault('CS', 'lose_reply', 3);
  let crashes = 1;
  world.intercept = (services) => ({
    ...services,
    table: new Proxy(services.table, {
      get:
        (table, name) =>
        async (...args) => {
          const isProgress =
            name === 'put' && args[0].pk.startsWith('import#') && JSON.parse(args[0].state).created > 40;
          if (isProgress && crashes-- > 0) throw new Error('Killed');
          return table[name](...args);
        },
    }),
  });
  const { id } = await club.post('/imports', families(105));
  expect(await daysKept(club)).toContain(7);
  await world.advance({ minutes: 45 });
  expect(world.takeErrors()).toHaveLength(1);
  expect(await club.get(`/imports/${id}`)).toMatchObject({ status: 'completed', created: 105, existing: 0 });
  expect(totals(club)).toEqual(Array.from({ length: 105 }, (_, i) => (100 + i) * 100));
  expect(await daysKept(club)).toEqual([]);
});

it('adopts schedules, waits out an outage, and reports one that does not exist', async () => {
  const club = await world.club();
  const { terminalId: TERMID, password: PASS } = club.settings.sportspay;
  const schedule = {
    TYPE: 'L',
    SUBTYPE: 'CS',
    SCHEDID: 'LEGACY-0001',
    INVOICE: 'OLD01',
    PYMTS: [{ DATE: '20270301', AMT: '40.00' }],
  };
  await fetch(world.sandbox.sportspay.origins[0], {
    method: 'POST',
    body: JSON.stringify({ TERMID, PASS, ...schedule }),
  });
  const bytes = Buffer.from('Schedule ID\nLEGACY-0001\nLEGACY-0002\n');
  await world.fault('GS', 'outage', 1_000);
  const { id, ...waiting } = await importAll(club, bytes);
  expect(waiting).toMatchObject({ status: 'running', processed: 0 });
  world.sandbox.faults.clear();
  await world.advance({ minutes: 2 });
  expect(await club.get(`/imports/${id}`)).toMatchObject({
    created: 1,
    failed: 1,
    errors: [{ row: 3, message: expect.stringContaining('no such schedule') }],
  });
  expect(await importAll(club, bytes)).toMatchObject({ created: 0, existing: 1 });
  expect((await club.get('/plans')).data).toMatchObject([{ scheduleId: 'LEGACY-0001', total: 4_000 }]);
});

it('stops after an hour without the gateway, and finishes when the file is sent again', async () => {
  const club = await world.club();
  await world.fault('CS', 'outage', 10_000);
  const { id } = await club.post('/imports', file(TWIN));
  await world.advance({ minutes: 80 });
  expect(await club.get(`/imports/${id}`)).toMatchObject({ status: 'stopped', processed: 0, errors: [{ row: 2 }] });
  world.sandbox.faults.clear();
  await world.advance({ hours: 3 });
  expect(await importAll(club, file(TWIN))).toMatchObject({ status: 'completed', processed: 1, failed: 0 });
  expect(totals(club)).toEqual([20_000]);
});

it('tries a row again that the gateway refused before', async () => {
  const club = await world.club();
  world.sandbox.sportspay.readings.amountCeilingCents = 5_000;
  expect(await importAll(club, file(TWIN))).toMatchObject({
    created: 0,
    failed: 1,
    errors: [{ message: expect.stringContaining('refused') }],
  });
  world.sandbox.sportspay.readings.amountCeilingCents = 500_000;
  expect(await importAll(club, file(TWIN))).toMatchObject({ created: 1 });
  expect(await importAll(club, file(TWIN))).toMatchObject({ existing: 1 });
  expect(totals(club)).toEqual([20_000]);
});

it('refuses a mistyped dryRun, too large a file, and a merchant without SportsPay', async () => {
  const club = await world.club();
  for (const query of ['dryrun=true', 'dryRun', 'dryRun=yes'])
    expect((await club.call('POST', `/imports?${query}`, file(TWIN))).status).toBe(422);
  expect((await club.call('POST', '/imports', Buffer.alloc(4_000_001, 'a'))).status).toBe(413);
  expect((await (await world.club({ sportspay: null })).call('POST', '/imports', file(TWIN))).body.code).toBe(
    'gateway_not_configured',
  );
});

it('imports from the command line with a progress bar, and names its own flags', async () => {
  const club = await world.club();
  const path = join(scratchDirectory(), 'plans.csv');
  writeFileSync(path, file(TWIN.replace('2027-02-01', '03/04/2027')));
  const run = (...args) => dues(world, ['import', path, '--merchant', club.id, ...args]);
  expect(await run('--dry-run')).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/Row 2, first due: .* Set --date-order to day_first/),
  });
  expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining('Nothing was imported') });
  const done = await run('--date-order', 'day_first', '--json');
  expect(done).toMatchObject({
    code: 0,
    json: { created: 1 },
    stderr: expect.stringMatching(/\[\.+\] 0\/1\n\[#+\] 1\/1/),
  });
  expect(schedules(club)[0].payments[0].date).toBe('2027-04-03');
});
