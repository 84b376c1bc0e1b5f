// One plan over a season: its card fails and recovers, staff edit and collect, and the payer pays by hand.
import { addDays, dateIn, instantAt } from '../../../lib/core/calendar.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../../lib/core/time.js';
import { CARD_FORM } from '../../../lib/payer-page/card-form.js';
import { withCheckDigit } from '../../../sandbox/simulators/sportspay/cards.js';
import { type Club, RETURN_URL } from './club.js';
import { giveBack, several, sourceOf } from './orders.js';
import { payHostedPage, visit } from './payer.js';

const ZONE = 'America/Toronto';

class PlanStory {
  path: string;
  /** As last seen, which may be out of date, as it would be on a treasurer's screen. */
  plan;
  card: string;
  readonly customer;
  readonly provider: string;

  constructor(
    readonly club: Club,
    readonly name: string,
    readonly days: number,
  ) {
    this.customer = { email: `${name}@example.com`, name: 'Pat Parent' };
    this.provider = club.world.random.chance(0.3) ? 'spreedly' : 'sportspay';
  }

  get world() {
    return this.club.world;
  }

  someDate() {
    const { random, scheduler } = this.world;
    // Now and then further ahead than SportsPay takes a date.
    return addDays(dateIn(ZONE, scheduler.now), random.chance(0.03) ? 400 : random.int(0, this.days));
  }

  newInstalment() {
    return { dueOn: this.someDate(), amount: this.club.newDebt(`an instalment of ${this.name}`) };
  }

  /** Each card has a number of its own, so that it can fail alone. */
  newCard() {
    const { random, gateways } = this.world;
    this.card = withCheckDigit(`424242${random.int(100_000_000, 999_999_999)}`);
    gateways.spreedly.setCardOutcome(this.card, 'approve');
    return this.card;
  }

  setCard(outcome: 'approve' | 'insufficient_funds' | 'expired_card') {
    const { gateways, trace } = this.world;
    if (this.card === undefined) return;
    trace?.('issuer', `${this.card}: ${outcome}`);
    gateways.spreedly.setCardOutcome(this.card, outcome);
    gateways.sportspay.setCardOutcome(this.card, SPORTSPAY_OUTCOMES[outcome]);
  }

  async saveCard() {
    const source = sourceOf(this.club, this.provider, this.newCard());
    return (await this.club.call('POST', '/payment-methods', { customer: this.customer, source })).body.id;
  }

  async call(method: string, path: string, body?: unknown) {
    const reply = await this.club.call(method, this.path + path, body);
    if (reply.status < 300) this.plan = reply.body;
  }

  instalment(...statuses: string[]) {
    const { instalments } = this.plan;
    const fitting = instalments.filter(({ status }) => statuses.includes(status));
    // Mostly the earliest, where the gateway's own run and other callers are too.
    return (
      (this.world.random.chance(0.6) && fitting[0]) ||
      this.world.random.pick(fitting.length > 0 ? fitting : instalments)
    );
  }

  onInstalment(method: string, action: string, bodyOf = (_instalment): unknown => undefined) {
    const instalment = this.instalment('scheduled', 'declined');
    return this.call(method, `/instalments/${instalment.id}${action}`, bodyOf(instalment));
  }

  async byCheckout(instalmentId?: string) {
    if (this.provider !== 'sportspay') return;
    const opened = await this.club.call('POST', '/checkouts', {
      planId: this.plan.id,
      instalmentId,
      returnUrl: RETURN_URL,
    });
    if (opened.status !== 201) return;
    const card = this.newCard();
    if (this.world.random.chance(0.15)) this.setCard('insufficient_funds');
    await payHostedPage(this.club, opened.body.url, card);
  }

  async giveCard() {
    const way = this.provider === 'sportspay' ? this.world.random.pick(['page', 'token', 'saved']) : 'saved';
    if (way === 'page') return this.byCheckout();
    if (way === 'token') return this.call('POST', '/card', sourceOf(this.club, 'sportspay', this.newCard()));
    const paymentMethodId = await this.saveCard();
    return paymentMethodId && this.call('POST', '/card', { paymentMethodId });
  }

  /** The payer opens the link in their latest mail, and presses a button there, perhaps twice. */
  async followLink() {
    const { club, world, plan } = this;
    const link = world.heard.mail
      .findLast(({ to }) => to === this.customer.email)
      ?.text.match(/https:\S+\/plan\/[^\s?]+/)?.[0];
    if (link === undefined) return;
    club.payerVisits.push({ planId: plan.id, sentAt: world.scheduler.now });
    const key = world.random.bytes(6).toString('hex');
    const post = (action: string, form) =>
      visit(club, link + action, { method: 'POST', body: String(new URLSearchParams(form)) });
    const press = (action: string, form) =>
      several(club, world.random.int(1, 2), SECOND, () => post(action, { ...form, key }));
    const { id: instalmentId, amount } = this.instalment('declined');
    if (world.random.chance(0.3)) return press('/pay-off', { amount: plan.balance });
    if (this.provider === 'spreedly')
      return press(CARD_FORM, { instalmentId, amount, ...sourceOf(club, 'spreedly', this.newCard()) });
    const location = (await post('/pay', { instalmentId }))?.headers.location;
    if (location && !location.includes('/plan/')) await payHostedPage(club, location, this.newCard());
  }

  /** Anyone who has learnt the URL can claim that an instalment was paid. */
  async forgeNotification() {
    const { club, plan } = this;
    const { reference: REFNUM } = this.instalment('scheduled');
    const body = { TERMID: club.terminalId, TYPE: 'N', SUBTYPE: 'SP', SCHEDID: plan.scheduleId, REFNUM, APPROVED: 'Y' };
    this.world.trace?.('stranger', `says that ${REFNUM} is paid`);
    await this.world.http('POST', club.notificationUrl, {}, JSON.stringify(body));
  }

  /** A random moment of the season, or one within seconds of the gateway's nightly run. */
  waitMs() {
    const { random, scheduler, gateways } = this.world;
    if (random.chance(0.7)) return random.chance(0.3) ? random.span(SECOND, DAY) : random.int(0, this.days * DAY);
    const runAt =
      instantAt(ZONE, this.instalment('scheduled').dueOn, gateways.sportspay.readings.nightlyRunHour) + 15 * MINUTE;
    return Math.min(this.days * DAY, runAt - scheduler.now + random.pick([-1, -1, 1]) * random.span(10, MINUTE));
  }
}

const SPORTSPAY_OUTCOMES = { approve: 'approve', insufficient_funds: 'no_funds', expired_card: 'expired' };

/** What can happen to a plan, and how often. */
const ACTS: Record<string, [weight: number, act: (story: PlanStory) => unknown]> = {
  collect: [4, (story) => story.onInstalment('POST', '/collect')],
  payOff: [1, (story) => story.call('POST', '/pay-off')],
  payOnPage: [3, (story) => story.byCheckout(story.instalment('declined', 'scheduled').id)],
  followLink: [3, (story) => story.followLink()],
  giveCard: [2, (story) => story.giveCard()],
  resize: [
    2,
    (story) =>
      story.onInstalment('PATCH', '', ({ amount }) => ({ amount: story.club.resized(amount), allowIncrease: true })),
  ],
  move: [2, (story) => story.onInstalment('PATCH', '', () => ({ dueOn: story.someDate() }))],
  add: [2, (story) => story.call('POST', '/instalments', { ...story.newInstalment(), allowIncrease: true })],
  remove: [1, (story) => story.onInstalment('DELETE', '')],
  payOffline: [2, (story) => story.onInstalment('POST', '/offline-payment')],
  writeOff: [0.5, (story) => story.onInstalment('POST', '/write-off')],
  postpone: [1, ({ club, plan }) => club.call('POST', '/plans/postpone', { planIds: [plan.id], days: 3 })],
  pause: [1.5, (story) => story.call('POST', '/pause')],
  resume: [2, (story) => story.call('POST', '/resume')],
  cancel: [0.6, (story) => story.call('POST', '/cancel')],
  cardFails: [2, (story) => story.setCard(story.world.random.chance(0.8) ? 'insufficient_funds' : 'expired_card')],
  cardRecovers: [2, (story) => story.setCard('approve')],
  forgeNotification: [1, (story) => story.forgeNotification()],
  refund: [
    1.5,
    (story) => {
      const { paymentId: id, amount } = story.instalment('paid');
      return id && giveBack(story.club, { id, amount });
    },
  ],
};
const WEIGHTS = Object.fromEntries(Object.entries(ACTS).map(([name, [weight]]) => [name, weight]));

export async function planStory(club: Club, number: number, days: number) {
  const { random, scheduler, faults } = club.world;
  const story = new PlanStory(club, `plan-${number}`, days);
  const paymentMethodId = story.provider === 'spreedly' || random.chance(0.5) ? await story.saveCard() : undefined;
  const instalments = Array.from({ length: random.int(1, 5) }, () => story.newInstalment());
  faults.mayStartOutage();
  const created = await club.call('POST', '/plans', { customer: story.customer, instalments, paymentMethodId });
  if (created.status >= 300) return;
  story.plan = created.body;
  story.path = `/plans/${story.plan.id}`;
  if (paymentMethodId === undefined) await story.giveCard();
  if (random.chance(0.25)) story.setCard('insufficient_funds');

  const scene = async () => {
    await scheduler.sleep(story.waitMs());
    if (random.chance(0.7)) await story.call('GET', '');
    faults.mayStartOutage();
    const act = async () => ACTS[random.weighted(WEIGHTS)][1](story);
    await several(club, random.pick([1, 1, 2, 3]), random.pick([100, MINUTE, HOUR]), act);
  };
  await Promise.all([scheduler.sleep(days * DAY), ...Array.from({ length: random.int(1, 6) }, scene)]);
}
