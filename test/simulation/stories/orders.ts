// One order: a family tries to pay it in one or more ways, perhaps at once, and staff then capture, void and refund.
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { CARDS, type Club, RETURN_URL } from './club.js';
import { confirmWithBank, payAtBank, payHostedPage, sourceOf } from './payer.js';
import { several } from './several.js';

const isDecided = ({ status }) => !['processing', 'unknown', undefined].includes(status);

async function byCheckout(club: Club, order, card: string) {
  const { random, scheduler } = club.world;
  const manual = random.chance(0.25) && { capture: 'manual', atDeadline: random.pick(['capture', 'release']) };
  const expiresInSeconds = random.pick([60, 600, 1_800]);
  const opened = await club.call('POST', '/checkouts', {
    ...order,
    ...manual,
    expiresInSeconds,
    returnUrl: RETURN_URL,
  });
  if (opened.status !== 201) return undefined;
  const path = `/checkouts/${opened.body.id}`;
  const cancel = () => club.call('POST', `${path}/cancel`);
  await Promise.all([
    payHostedPage(club, opened.body.url, card),
    several(club, Number(random.chance(0.1)), MINUTE, cancel),
  ]);
  if (manual) {
    await scheduler.sleep(random.span(10, 200 * SECOND));
    const decide = () => (random.chance(0.75) ? club.call('POST', `${path}/capture`) : cancel());
    await several(club, random.int(0, 2), SECOND, decide);
  }
  const { paymentId } = await club.poll(path, ({ status }) => status !== 'confirming');
  return paymentId ? { id: paymentId, amount: order.amount } : undefined;
}

async function byPayment(club: Club, order, way: string, card: string) {
  const { random } = club.world;
  let source = sourceOf(club, way, card);
  if (way !== 'offsite' && random.chance(0.2)) {
    const saved = await club.call('POST', '/payment-methods', { customer: order.customer, source });
    if (saved.status !== 201) return undefined;
    source = { paymentMethodId: saved.body.id };
  }
  const capture = way !== 'offsite' && random.chance(0.25) ? 'manual' : 'automatic';
  const browserInfo = way === 'secure' || (way === 'wallet' && random.chance(0.5)) ? btoa('{}') : undefined;
  const reply = await club.call('POST', '/payments', { ...order, source, capture, browserInfo });
  if (reply.status >= 300) return undefined;
  const path = `/payments/${reply.body.id}`;
  let payment = reply.body;
  if (!isDecided(payment) && !payment.nextAction)
    payment = await club.poll(path, (one) => isDecided(one) || one.nextAction);
  if (payment.nextAction?.type === 'authenticate') await confirmWithBank(club, path, payment.nextAction);
  else if (payment.nextAction) await payAtBank(club, payment.nextAction);
  if (payment.nextAction) payment = await club.poll(path, isDecided);
  if (payment.status === 'authorized') {
    const body = random.chance(0.3) ? { amount: club.resized(order.amount, order.amount) } : {};
    const decide = () =>
      random.chance(0.7) ? club.call('POST', `${path}/capture`, body) : club.call('POST', `${path}/void`);
    await club.world.scheduler.sleep(random.span(10, HOUR));
    await several(club, random.int(1, 3), MINUTE, decide);
  }
  return ['authorized', 'succeeded'].includes(payment.status) ? payment : undefined;
}

/** Staff ask for more back than was paid, in parts and at once. */
export async function giveBack(club: Club, { id, amount }) {
  const { random, scheduler, faults } = club.world;
  await scheduler.sleep(random.span(10, 2 * HOUR));
  faults.mayStartOutage();
  await several(club, random.int(1, 4), random.pick([50, MINUTE, HOUR]), () => {
    if (random.chance(0.15)) return club.call('POST', `/payments/${id}/void`);
    const body = random.chance(0.3) ? {} : { amount: random.int(Math.ceil(amount / 4), amount) };
    return club.call('POST', `/payments/${id}/refunds`, body);
  });
}

export async function orderStory(club: Club, number: number) {
  const { random, faults, gateways, scenario } = club.world;
  const orderId = `order-${number}`;
  const order = { orderId, amount: club.newDebt(orderId), customer: { email: `payer-${number}@example.com` } };
  const tryToPay = async () => {
    const way = random.weighted(scenario.ways);
    const card = random.chance(0.15) ? CARDS.noFunds : CARDS.good;
    if (way !== 'checkout') faults.mayStartOutage();
    const payment = await (way === 'checkout' ? byCheckout(club, order, card) : byPayment(club, order, way, card));
    if (payment && random.chance(0.5)) await giveBack(club, payment);
    // A family that was not told "paid" tries again, which is when a wrong "failed" costs it money.
    if (!payment && random.chance(0.4)) await several(club, 1, 10 * MINUTE, tryToPay);
  };
  await several(club, random.pick([1, 1, 2, 3]), random.pick([50, MINUTE, HOUR]), tryToPay);
  if (faults.strikes('portal_use', 'a sale'))
    club.portalLines.push(gateways.sportspay.portalCharge(club.terminalId, club.newDebt(`portal sale ${number}`)));
}
