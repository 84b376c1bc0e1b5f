import { expect } from 'vitest';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { CARDS, type Club, customer } from '#test/support/club.js';

export const returnUrl = 'https://club.example/done';

export const day = (club: Club, offset: number) => addDays(dateIn('America/Toronto', club.world.ctx.now()), offset);

export async function savedCard(club: Club, card = CARDS.approves) {
  return (await club.post('/payment-methods', { customer, source: { oneTimeToken: await club.oneTimeToken(card) } }))
    .id;
}

/** Instalments of $10.00, $10.01 and so on, due this many days from now. `card: null` leaves it without one. */
export async function newPlan(club: Club, offsets = [1, 31, 61], { card = CARDS.approves, ...rest } = {}) {
  const instalments = offsets.map((offset, i) => ({ dueOn: day(club, offset), amount: 1000 + i }));
  const paymentMethodId = card === null ? undefined : await savedCard(club, card);
  return club.post('/plans', { customer, instalments, paymentMethodId, ...rest });
}

export const read = (club: Club, plan) => club.get(`/plans/${plan.id}`);
export const statuses = (plan) => plan.instalments.map(({ status }) => status);
export const pathOf = (plan, index: number) => `/plans/${plan.id}/instalments/${plan.instalments[index].id}`;
export const scheduleOf = (club: Club, plan) => club.world.sandbox.sportspay.schedule(club.terminalId, plan.scheduleId);
export const sent = (club: Club, message: string) => club.world.sandbox.sportspay.received.get(message) ?? 0;

export function readAs(club: Club, readings) {
  const { sportspay } = club.world.sandbox;
  sportspay.readings = { ...sportspay.readings, ...readings };
}

const GATEWAY_STATUSES = {
  needs_card: 'N',
  active: 'RNC',
  past_due: 'RE',
  paused: 'SC',
  canceled: 'XC',
  completed: 'CN',
};

/** The plan, once it is shown to have exactly the unpaid entries and the charges that the gateway has. */
export async function mirrored(club: Club, { id }) {
  const plan = await club.get(`/plans/${id}`);
  const schedule = scheduleOf(club, plan);
  const byReference = (a, b) => a.reference.localeCompare(b.reference);
  const ours = (...wanted) => plan.instalments.filter(({ status }) => wanted.includes(status));
  const isHeld = ({ dueOn, reference }) =>
    dueOn >= day(club, 364) && !schedule.payments.some((one) => one.reference === reference);

  expect(plan.pendingChange).toBeNull();
  // A gateway that will not cancel a suspended schedule keeps it suspended for good.
  const isLeftSuspended = plan.status === 'canceled' && club.world.sandbox.sportspay.readings.locksIdleSchedules;
  expect(GATEWAY_STATUSES[plan.status] + (isLeftSuspended ? 'S' : '')).toContain(schedule.status);
  expect(
    ours('scheduled', 'declined')
      .filter((instalment) => !isHeld(instalment))
      .map(({ reference, amount, status, dueOn }) => ({ reference, amount, due: status === 'scheduled' && dueOn }))
      .sort(byReference),
  ).toEqual(
    schedule.payments
      .filter(({ result }) => (result === 'N' || result === 'D') && !(isLeftSuspended && schedule.status === 'S'))
      .map(({ reference, amount, result, date }) => ({ reference, amount, due: result === 'N' && date }))
      .sort(byReference),
  );
  const terms = ({ reference, amount }) => ({ reference, amount });
  const charges = club.world.sandbox.sportspay
    .ledger(club.terminalId)
    .filter(({ kind, status, invoice }) => kind === 'charge' && status === 'captured' && invoice === schedule.invoice);
  expect(ours('paid').map(terms).sort(byReference)).toEqual(charges.map(terms).sort(byReference));
  return plan;
}

/** Sends the gateway a message as its portal, or another program, would. */
export async function atGateway(club: Club, SUBTYPE: string, fields) {
  const { terminalId: TERMID, password: PASS } = club.settings.sportspay;
  const body = JSON.stringify({ TERMID, PASS, TYPE: 'L', SUBTYPE, ...fields });
  const reply = await (await fetch(club.world.ctx.config.sportspayUrls[0], { method: 'POST', body })).json();
  expect(reply.CODE).toBe('0000');
}
