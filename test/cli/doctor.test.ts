import { describe, expect, it, onTestFinished } from 'vitest';
import { newPlan } from '#test/plans/support.js';
import { spreedlyClub } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';
import { dues } from './run.js';

const world = useWorld({ withDemo: true });

async function doctor(args: string[], io = {}) {
  const { code, json } = await dues(world, ['doctor', '--json', ...args], io);
  const troubles = json.findings.filter(({ status }) => status === 'trouble');
  expect(troubles.filter(({ mend }) => !mend)).toEqual([]);
  expect(code).toBe(troubles.length > 0 ? 3 : 0);
  return { troubles: troubles.map(({ check }) => check), checks: json.findings.map(({ check }) => check) };
}

describe('before deploying', () => {
  const before = (...args) => {
    const account = ['--region', 'us-east-1', '--endpoint', world.sandbox.account.endpoints.ses];
    return doctor([...account, '--mail-sender', 'payments@mail.dues.example', ...args], {
      env: { DUES_URL: undefined },
    });
  };

  it.each([
    [[], {}, {}, []],
    [['lambda-concurrency'], { concurrency: 10 }, {}, []],
    [['lambda-reservations'], {}, {}, ['--reserving', '950']],
    [['ses-access', 'ses-rate'], {}, { isInProduction: false, perSecond: 1 }, []],
    [['ses-standing'], {}, { enforcement: 'PROBATION' }, []],
    [['ses-standing'], {}, { enforcement: 'SHUTDOWN' }, []],
    [['ses-sender'], {}, { identities: {} }, []],
    [['ses-sender'], {}, { identities: { 'payments@mail.dues.example': 'NOT_STARTED' } }, []],
  ])('finds %j', async (expected, lambda, mail, args) => {
    const { standIns } = world.sandbox;
    const [quotas, account] = [standIns.lambda, standIns.ses.account];
    onTestFinished(() => void ([standIns.lambda, standIns.ses.account] = [quotas, account]));
    [standIns.lambda, standIns.ses.account] = [
      { ...quotas, ...lambda },
      { ...account, ...mail },
    ];
    expect((await before(...args)).troubles).toEqual(expected);
  });
});

describe('after deploying', () => {
  it('follows a record every way, tries the credentials, and moves no money', async () => {
    const club = await world.club();
    const { troubles, checks } = await doctor([]);
    expect(troubles).toEqual([]);
    const ways = ['table', 'work', 'acks', 'charges', 'reconciliation', 'sweep', 'notifications', 'log', 'bus'];
    expect(checks).toEqual(expect.arrayContaining([...ways, `${club.id}/sportspay`, 'demo/spreedly']));
    expect(await club.ledger()).toEqual([]);
  });

  const down = () => Promise.reject(new Error('Planted'));
  const noTable = (services) => ({
    ...services,
    table: { ...services.table, get: down, getMany: down, put: down, query: down },
  });

  it.each([
    ['table', 'api', noTable],
    ['work', 'worker', noTable],
    ['acks', 'acknowledger', noTable],
    ['mail', 'mailer', noTable],
    ['webhooks', 'webhook-sender', noTable],
    ['redeliveries', 'webhook-retrier', noTable],
    ['followers', 'follower', noTable],
    ['sweep', 'sweeper', noTable],
    ['log', 'publisher', noTable],
    ['notifications', 'notification-consumer', noTable],
    ['bus', undefined, (services) => ({ ...services, bus: { put: down } })],
  ])('finds a broken %s, and blames nothing else', async (check, broken, breakIt) => {
    world.intercept = (services, name) => ((broken ?? name) === name ? breakIt(services) : services);
    expect((await doctor(['--merchant', 'demo'])).troubles).toEqual([check]);
    world.intercept = undefined;
    await world.advance({ minutes: 10 });
    world.takeErrors();
  });

  it("finds each merchant's wrong credentials", async () => {
    const [club, other] = [await world.club(), await spreedlyClub(world)];
    await club.must('PATCH', '', { sportspay: { password: 'wrong' } });
    await other.must('PATCH', '', { spreedly: { accessSecret: 'wrong' } });
    expect((await doctor([])).troubles.sort()).toEqual([`${club.id}/sportspay`, `${other.id}/spreedly`].sort());
  });

  it('finds that notifications do not arrive, until one does', async () => {
    const club = await world.club();
    await newPlan(club, [1, 3]);
    await world.fault('Notification', 'lose_request', 1_000);
    await world.advance({ days: 1 });
    expect((await doctor(['--merchant', club.id])).troubles).toEqual([`${club.id}/notifications`]);
    world.sandbox.faults.clear();
    await world.advance({ days: 2 });
    expect((await doctor(['--merchant', club.id])).troubles).toEqual([]);
  });
});
