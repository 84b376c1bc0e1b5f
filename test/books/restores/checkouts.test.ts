import { beforeAll, expect, it } from 'vitest';
import { customer } from '#test/support/club.js';
import { restorable } from './support.js';

const { world, start, backUp, restore, payOldPage } = restorable();

let rink, paid, abandoned;
const open = (orderId: string, options?) =>
  rink.call('POST', '/checkouts', { amount: 6600, orderId, customer, returnUrl: 'http://localhost/done' }, options);

beforeAll(async () => {
  await start();
  rink = await world.club();
  [paid, abandoned] = [(await open('paid')).body, (await open('abandoned')).body];
  await world.advance();
  await backUp();
  await payOldPage(rink, paid);
  await rink.payPage(abandoned.url);
  await rink.payCheckout((await open('lost', { idempotencyKey: 'lost' })).body);
  await world.advance({ minutes: 10 });
  await restore();
  await world.advance({ hours: 1 });
}, 60_000);

it('completes a checkout that was open in the backup and was paid since, and holds its order', async () => {
  const { status, paymentId } = await rink.get(`/checkouts/${paid.id}`);
  expect(status).toBe('complete');
  expect(await rink.get(`/payments/${paymentId}`)).toMatchObject({ amount: 6600, status: 'succeeded' });
  expect((await rink.charge({ orderId: 'paid' })).body.code).toBe('order_already_paid');
});

it('lets one lapse whose payer never came back', async () => {
  expect((await rink.get(`/checkouts/${abandoned.id}`)).status).toBe('expired');
  expect(await rink.captured()).toEqual([6600, 6600]);
});

it('refuses to open a lost checkout again', async () => {
  expect((await open('lost', { idempotencyKey: 'lost' })).body.code).toBe('charged_before_restore');
  expect((await open('new')).status).toBe(201);
});
