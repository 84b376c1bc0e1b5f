// Uses every feature once for one merchant, so that the table ends up holding every kind of record.

import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { create } from '#lib/base/records/store.js';
import { depositKind } from '#lib/books/deposits/record.js';
import { restoreCheckKind } from '#lib/books/restores/check.js';
import { startKafkaCheck } from '#lib/events/kafka/check.js';
import { kafkaEvent } from '#sandbox/aws/kafka-source.js';
import { recordsOf } from '#test/events/kafka/records.js';
import { CARDS, customer } from './club.js';
import type { World } from './world.js';

/** Credentials that are easy to search for. */
export const MARKERS = {
  password: 'markerpassword',
  accessSecret: 'marker-access-secret',
  signingSecret: 'marker-signing-secret',
  gatewayToken: 'marker-primary-gateway',
  backupToken: 'marker-backup-gateway',
  sftpPassword: 'marker-sftp-password',
};

async function payAtSportsPay(world: World, club) {
  const details = { orderId: 'order-1', invoice: 'ORDER1', description: 'U12 spring', metadata: { team: 'u12' } };
  const payment = (await club.charge({ ...details, platformFee: { amount: 100, paidBy: 'merchant' } })).body;
  await club.post(`/payments/${payment.id}/refunds`, { amount: 500, reason: 'Moved away' });
  await club.post(
    `/payments/${(await club.charge({ program: 'U12', source: { oneTimeToken: await club.oneTimeToken('5555555555554444') } })).body.id}/disputes`,
    { reason: 'Not mine' },
  );
  await club.post(`/payments/${(await club.charge({ capture: 'manual' })).body.id}/capture`, { amount: 4000 });
  await club.charge({ source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });
  await club.charge({ source: { oneTimeToken: CARDS.approves } });
  await world.fault('Sale', 'garbled_reply');
  await club.charge();
  await club.payCheckout(
    await club.post('/checkouts', { amount: 700, customer, returnUrl: 'https://platform.example/' }),
  );
  world.sandbox.sportspay.portalCharge(club.terminalId, 900);
  return payment;
}

async function runPlans(world: World, club, paymentMethodId: string) {
  const day = (days) => addDays(dateIn('America/Toronto', world.sandbox.now()), days);
  const instalments = [1, 30, 60].map((days) => ({ dueOn: day(days), amount: 1000 }));
  const plan = await club.post('/plans', { customer, paymentMethodId, instalments });
  await club.post(`/plans/${plan.id}/instalments/${plan.instalments[2].id}/offline-payment`, { note: 'Cheque 12' });
  const declining = await club.post('/plans', { customer, instalments });
  await club.post(`/plans/${declining.id}/card`, { oneTimeToken: await club.oneTimeToken(CARDS.savesButDeclines) });

  const gateway = (fields) => {
    const body = JSON.stringify({
      TERMID: club.terminalId,
      PASS: MARKERS.password,
      TYPE: 'L',
      SCHEDID: 'OLD-SCHEDULE-1',
      ...fields,
    });
    return fetch(world.sandbox.sportspay.origins[0], {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
  };
  await gateway({
    SUBTYPE: 'CS',
    INVOICE: 'OLD00001',
    PYMTS: [{ DATE: day(1).replaceAll('-', ''), AMT: '12.00', REFNUM: 'OLD-PAYMENT-1' }],
  });
  await gateway({
    SUBTYPE: 'AC',
    TOKEN: await club.oneTimeToken(),
    CUSTNAME: customer.name,
    CUSTEMAIL: customer.email,
  });
  await club.post('/plans/adopt', { scheduleId: 'OLD-SCHEDULE-1' });
  await fetch(club.merchant.notificationUrl, { method: 'POST', body: 'TYPE=N&SUBTYPE=SP&SCHEDID=NO-SUCH-SCHEDULE' });
  await club.post(
    '/imports',
    Buffer.from(`email,total,count,first due,every\nrow@example.com,90.00,3,${day(9)},month\n`),
  );
  return instalments;
}

async function payAtSpreedly(world: World, club, instalments) {
  const { spreedly } = world.sandbox;
  const source = () => ({ spreedlyToken: spreedly.tokenize(club.settings.spreedly.environmentKey, CARDS.approves) });
  const payment = (await club.charge({ source: source() })).body;
  await club.post(`/payments/${payment.id}/refunds`, { amount: 500 });
  await club.post('/plans', { customer, paymentMethodId: payment.paymentMethodId, instalments });
  await club.charge({ source: { googlePay: spreedly.walletPayload('googlePay', CARDS.approves) } });
  await world.fault('Purchase', 'lose_reply');
  await club.charge({ source: source() });
  spreedly.setGatewayBehaviour(MARKERS.gatewayToken, 'outage');
  await club.charge({ source: source() });
  spreedly.setGatewayBehaviour(MARKERS.gatewayToken, 'normal');
  await club.charge({
    currency: 'EUR',
    source: { offsite: { methods: ['ideal'], returnUrl: 'https://platform.example/' } },
  });
  const receiver = await club.post('/spreedly/receivers', {
    type: 'test',
    hostnames: ['sftp://files.example'],
    user: 'dues',
    password: MARKERS.sftpPassword,
  });
  const template = '{{#payment_methods}}{{credit_card_number}}\n{{/payment_methods}}';
  await club.post('/card-exports', { receiverId: receiver.id, url: 'sftp://files.example/cards.csv', template });
}

async function useAsStaffAndFamily(world: World, club) {
  const { url } = await club.post('/console-links', { user: { id: 'u1', name: 'Sam Sample' } });
  await world.must('POST', '/v1/console-sessions', undefined, { key: url.split('token=')[1] });
  await club.must('PATCH', '', { payerMail: { oneOffReceipts: true } });
  await club.charge({ program: 'Camp' });
  const instalments = [{ dueOn: dateIn('America/Toronto', world.sandbox.now()), amount: 3000 }];
  const request = { customer: { email: 'typo@example.com' }, program: 'Camp', autopay: false, instalments };
  const { id } = await club.post('/plans', request);
  const link = await club.post(`/plans/${id}/payer-link`);
  await club.must('PATCH', `/plans/${id}`, { customer });
  await fetch(`${link.url}/new-link`, { method: 'POST', body: new URLSearchParams({ email: customer.email }) });
  await club.post(`/plans/${id}/discount`, { amount: 500, reason: 'Hardship' });
  await club.post(`/plans/${id}/offline-payments`, { amount: 1000 });
  await club.post('/bulk-actions', { action: 'withdraw', program: 'Camp', keep: 100, reason: 'Called off' });
  await world.advance();
}

/** `webhookUrl` should refuse its deliveries, since only a failed one is sure to leave a record. */
export async function tour(world: World, webhookUrl: string) {
  const { password, accessSecret, signingSecret, gatewayToken, backupToken } = MARKERS;
  const club = await world.club({
    sportspay: { password },
    spreedly: {
      environmentKey: 'tour',
      accessSecret,
      signingSecret,
      gatewayToken,
      recover: { gatewayTokens: [backupToken] },
      cardUpdates: {},
    },
  });
  const key = await world.must('POST', '/v1/keys', { name: 'Site', scopes: ['admin'], merchantId: club.id });
  const endpoint = await club.post('/webhook-endpoints', { url: webhookUrl, types: ['custom.*'] });
  const payment = await payAtSportsPay(world, club);
  await payAtSpreedly(world, club, await runPlans(world, club, payment.paymentMethodId));
  await useAsStaffAndFamily(world, club);
  await world.fault('SendEmail', 'bounce');
  await club.post('/erasures', { email: 'nobody@example.com' });
  await world.fault('Purchase', 'unlisted_refusal');
  await world.advance({ days: 1 });
  await club.post('/events', { type: 'custom.registered', objectId: payment.id, data: { team: 'u12' } });
  await startKafkaCheck(world.ctx, 'tour');
  const inbound = [{ merchantId: club.id, type: 'custom.from_kafka' }, 'not JSON'];
  await world.sandbox.account.invoke('kafka-reader', kafkaEvent(recordsOf(inbound)));
  await club.post('/consumers/ledger/commit', { offset: 3 });
  await world.must('POST', '/v1/probes');
  // No route restores a table, and a hold would stop the rest of the test.
  const check = {
    merchantId: club.id,
    id: 'rst_sample',
    offset: 0,
    lastEventAt: world.sandbox.now(),
    finishedAt: world.sandbox.now(),
  };
  // The first deposit would be a week away.
  const deposit = { id: 'dep_sample', terminal: club.terminalId, number: '0001', date: '2027-01-05', currency: 'CAD' };
  await create(world.ctx, depositKind, { state: { merchantId: club.id, ...deposit, amount: 0, expected: 0 } });
  await create(world.ctx, restoreCheckKind, { state: check, events: ['restore_check.completed'] });
  await world.advance();
  return { club, key, endpoint };
}
