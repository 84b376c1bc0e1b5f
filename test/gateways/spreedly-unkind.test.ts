// Trouble at Spreedly, or at the gateway behind it, that is not the payer's.
import { describe, expect, it } from 'vitest';
import { declineFrom } from '#lib/gateways/spreedly/codes.js';
import { day } from '#test/plans/support.js';
import { CARDS, customer } from '#test/support/club.js';
import { pay, spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const DAY = 86_400_000;

/** Plans that are due tomorrow, each on a card of its own. It is 10 in the club's morning. */
async function plansOf(count: number) {
  await world.advance({ seconds: ((DAY + 15 * 3_600_000 - (world.sandbox.now() % DAY)) % DAY) / 1000 });
  const club = await spreedlyClub(world);
  const plans = [];
  for (let i = 0; i < count; i += 1) {
    const payer = { email: `payer${i}@${club.id.replace('_', '-')}.example` };
    const { spreedlyToken } = await tokensOf(club, CARDS.approves);
    const { id } = await club.post('/payment-methods', { customer: payer, source: { spreedlyToken } });
    const instalments = [{ dueOn: day(club, 1), amount: 1000 }];
    plans.push(await club.post('/plans', { customer: payer, paymentMethodId: id, instalments }));
  }
  await world.advance({ hours: 1 });
  const isTheirs = ({ to }) => plans.some((plan) => plan.customer.email === to);
  const mailCount = async () => (await world.must('GET', '/sandbox/mail')).data.filter(isTheirs).length;
  const before = await mailCount();
  return {
    club,
    plans,
    newMails: async () => (await mailCount()) - before,
    statuses: () => Promise.all(plans.map(async ({ id }) => (await club.get(`/plans/${id}`)).status)),
    says: (message?: string) =>
      world.sandbox.spreedly.setGatewayBehaviour(
        club.settings.spreedly.gatewayToken,
        message ? { errorCode: '', message } : 'normal',
      ),
  };
}

it.each([
  ['braintree', 'Braintree::AuthenticationError', 'merchant_setup', 'Braintree::AuthenticationError'],
  ['braintree', '2026 Invalid Merchant ID', 'merchant_setup', '2026'],
  ['stripe', 'Invalid API Key provided: sk_live_****1234', 'merchant_setup', 'Invalid API Key'],
  ['nmi', 'Authentication Failed', 'merchant_setup', 'Authentication Failed'],
  ['adyen', 'Acquirer Error | 96 : System error', 'gateway_unreachable', 'Acquirer Error'],
  ['adyen', 'Issuer Unavailable', 'gateway_unreachable', 'Issuer Unavailable'],
  ['adyen', 'Authentication Failed', 'declined', 'Authentication Failed'],
  ['orbital', 'No account 123456789', 'declined', 'No account …'],
])('reads from %s "%s" as %s', (gateway_type, message, code, gatewayCode) => {
  expect(declineFrom({ token: 't', gateway_type, response: { message } })).toMatchObject({ code, gatewayCode });
});

it.each([
  ['stripe_payment_intents', 'issuer_not_available', 'gateway_unreachable'],
  ['worldpay', '91', 'gateway_unreachable'],
  ['nmi', '411', 'merchant_setup'],
  ['cyber_source', '234', 'merchant_setup'],
  ['orbital', '411', 'declined'],
])('reads from %s the code %s as %s', (gateway_type, error_code, code) => {
  expect(declineFrom({ token: 't', gateway_type, response: { error_code } })).toMatchObject({ code });
});

it("verifies a card that is saved for a plan as the plan will charge it, with the payer's address", async () => {
  const club = await spreedlyClub(world);
  const { spreedlyToken } = await tokensOf(club);
  const calls = watchCalls(club);
  await club.post('/payment-methods', { customer, source: { spreedlyToken }, forPlan: true, ip: '203.0.113.9' });
  expect(calls[0].body.transaction).toMatchObject({ stored_credential_reason_type: 'installment', ip: '203.0.113.9' });
});

it('tells the club when no card can be saved over its own account', async () => {
  const club = await spreedlyClub(world);
  const { spreedlyToken } = await tokensOf(club);
  await world.fault('Verify', 'not_set_up');
  expect((await club.call('POST', '/payment-methods', { customer, source: { spreedlyToken } })).status).toBe(503);
  expect(await club.openReviews()).toMatchObject([{ type: 'merchant_setup' }]);
});

describe('on a morning when', () => {
  it("the gateway refuses the merchant's keys, the club is told and the payers are not", async () => {
    const { club, says, statuses, newMails } = await plansOf(2);
    says('Braintree::AuthenticationError');
    await world.advance({ hours: 19 });
    expect(await club.openReviews()).toMatchObject([{ type: 'merchant_setup' }]);
    expect([await statuses(), await newMails()]).toEqual([['active', 'active'], 0]);
    says();
    await world.advance({ hours: 12 });
    expect(await statuses()).toEqual(['completed', 'completed']);
  });

  it('that has lasted into the next day, each plan has an item until it is charged', async () => {
    const { club, says } = await plansOf(2);
    const stuck = async () => (await club.openReviews()).filter(({ type }) => type === 'plan_not_charged');
    says('Braintree::AuthenticationError');
    await world.advance({ hours: 36 });
    expect(await stuck()).toHaveLength(2);
    says();
    await world.advance({ days: 1 });
    expect([await stuck(), await club.captured()]).toEqual([[], [1000, 1000]]);
  });

  it('every card gets one unknown message, no mail goes, and there is one item', async () => {
    const { club, says, statuses, newMails } = await plansOf(6);
    says('Rule 417');
    await world.advance({ hours: 30 });
    expect(await club.openReviews()).toMatchObject([{ type: 'unexplained_declines' }]);
    expect([await statuses(), await newMails()]).toEqual([Array(6).fill('active'), 0]);
    says();
    await world.advance({ days: 1 });
    expect(await club.captured()).toEqual(Array(6).fill(1000));
  });

  it('that message has lasted four days, the payers hear of it after all', async () => {
    const { club, says, statuses, newMails } = await plansOf(5);
    says('Rule 417');
    await world.advance({ days: 6 });
    expect([await statuses(), await newMails()]).toEqual([Array(5).fill('past_due'), 5]);
    expect((await club.ledger()).length).toBe(15);
  });
});

it("keeps the security code, the payer's address and one reason from the plan's page to the charge", async () => {
  const { club, plans } = await plansOf(1);
  const [{ id, instalments }] = plans;
  const { url } = await club.post(`/plans/${id}/payer-link`);
  const { spreedlyToken } = await tokensOf(club, '5555555555554444');
  const calls = watchCalls(club);
  const body = new URLSearchParams({ key: 'k', instalmentId: instalments[0].id, amount: '1000', spreedlyToken });
  await fetch(`${url}/card-form`, { method: 'POST', body, redirect: 'manual' });
  const shared = {
    ip: expect.stringContaining('127.0.0.1'),
    stored_credential_initiator: 'cardholder',
    stored_credential_reason_type: 'installment',
  };
  expect(calls.flatMap(({ body }) => body?.transaction ?? [])).toMatchObject([
    { ...shared, continue_caching: true },
    { ...shared, amount: 1000 },
  ]);
});

it("opens one item when Recover is reduced, and keeps the gateway's own id", async () => {
  const club = await spreedlyClub(world);
  const { environmentKey, accessSecret } = club.settings.spreedly;
  const made = await fetch(`${world.sandbox.spreedly.origin}/v1/gateways.json`, {
    method: 'POST',
    headers: {
      authorization: `Basic ${btoa(`${environmentKey}:${accessSecret}`)}`,
      'content-type': 'application/json',
    },
    body: JSON.stringify({ gateway: { gateway_type: 'braintree' } }),
  });
  const recover = { gatewayTokens: [(await made.json()).gateway.token], mode: 'standard' };
  await pay(club, { recover });
  expect((await pay(club, { recover })).body.attempts).toMatchObject([{ gatewayTransactionId: expect.any(String) }]);
  expect(await club.openReviews()).toMatchObject([{ type: 'recover_limited' }]);
});

it('opens an item when card inquiries are not set up', async () => {
  const club = await spreedlyClub(world);
  const { spreedlyToken } = await tokensOf(club, CARDS.approves);
  const { id } = await club.post('/payment-methods', { customer, source: { spreedlyToken } });
  await world.fault('Inquiry', 'not_set_up');
  await club.call('POST', `/payment-methods/${id}/refresh`, { region: 'NA' });
  expect(await club.openReviews()).toMatchObject([{ type: 'card_inquiry_refused' }]);
});
