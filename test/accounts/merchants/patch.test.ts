import { expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { dues } from '#test/cli/run.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const SETTINGS = {
  currency: 'USD',
  timeZone: 'America/Vancouver',
  locale: 'fr',
  contact: { email: 'club@example.com', phone: '604-555-0100' },
  followUp: { retryAfterDays: [3], finalAction: 'pause', reminderDaysBefore: null },
  sportspay: { customerPay: true },
  spreedly: {
    environmentKey: 'patch',
    accessSecret: 'first',
    gatewayToken: 'primary',
    recover: { gatewayTokens: ['backup'] },
    cardUpdates: { region: 'EU' },
  },
};
const secretsOf = async (club) => (await loadMerchant(world.ctx, club.id)).secrets;

it('changes a password and nothing else, by the route and by the command', async () => {
  const club = await world.club(SETTINGS);
  const before = await secretsOf(club);
  expect(await club.must('PATCH', '', { spreedly: { accessSecret: 'second' } })).toEqual(club.merchant);
  const env = { DUES_SPREEDLY_ACCESS_SECRET: 'left-in-the-shell' };
  const run = await dues(world, ['update-merchant', club.id, '--password', '-', '--json'], { stdin: 'new\n', env });
  expect(run.json).toEqual(club.merchant);
  expect(await secretsOf(club)).toEqual({
    sportspay: { password: 'new' },
    spreedly: { ...before.spreedly, accessSecret: 'second' },
  });
  await club.must('PATCH', '', {});
  expect(await club.eventTypes(club.id)).toEqual(['merchant.updated', 'merchant.updated']);
  expect((await dues(world, ['update-merchant', club.id])).code).toBe(2);
});

it('reaches nested fields, removes with null, and keeps both of two patches at once', async () => {
  const club = await world.club({ ...SETTINGS, followUp: { finalAction: 'pause' } });
  await Promise.all([
    club.must('PATCH', '', { followUp: { reminderDaysBefore: null }, contact: { phone: null }, locale: null }),
    club.must('PATCH', '', { followUp: { receipts: false }, spreedly: { cardUpdates: { beforeCharge: true } } }),
  ]);
  const merchant = await club.get('');
  expect(merchant).toMatchObject({
    locale: 'en',
    followUp: { finalAction: 'pause', reminderDaysBefore: null, receipts: false },
    spreedly: { cardUpdates: { region: 'EU', beforeCharge: true } },
  });
  expect(merchant.contact).toEqual({ email: 'club@example.com' });
  expect((await club.must('PUT', '', { name: 'Club' })).contact).toEqual(merchant.contact);
  expect(await club.must('PATCH', '', { contact: null, spreedly: null })).toMatchObject({
    contact: null,
    spreedly: null,
  });
});

it.each([
  [{ name: null }, 'name'],
  [{ followUp: { retries: 1 } }, 'followUp.retries'],
  [{ contact: { phone: '1' } }, 'contact.email'],
  [{ contact: { email: 'a,b@example.com' } }, 'contact.email'],
  [{ spreedly: { accessSecret: 'alone' } }, 'spreedly.environmentKey'],
])('refuses %j, and changes nothing', async (patch, path) => {
  const club = await world.club();
  const { status, body } = await club.call('PATCH', '', { currency: 'USD', ...patch });
  expect([status, body.errors[0].path]).toEqual([422, path]);
  expect(await club.get('')).toEqual(club.merchant);
});

it('makes no merchant', async () => {
  expect((await world.call('PATCH', '/v1/merchants/nobody', { name: 'Nobody' })).status).toBe(404);
});
