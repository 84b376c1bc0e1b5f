// What staff, the payer, the card's issuer and a stranger can do to one plan.

import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import { DAY, MINUTE, SECOND } from '#lib/base/core/time.js';
import { CARD_FORM } from '#lib/payers/pages/card-form.js';
import { withCheckDigit } from '#sandbox/simulators/sportspay/cards.js';
import { type IssuerOutcome, setCardOutcome } from '#sandbox/switches.js';
import { type Club, RETURN_URL } from './club.js';
import { confirmOnPage, payHostedPage, sourceOf, visit } from './payer.js';
import { several } from './several.js';

const ZONE = 'America/Toronto';

export class PlanActors {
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
    // The checks know a card by its last four digits.
    this.card = withCheckDigit(`424242${random.int(100_000, 999_999)}${100 + this.world.counts.cards++}`);
    gateways.spreedly.setCardOutcome(this.card, 'approve');
    return this.card;
  }

  setCard(outcome: IssuerOutcome) {
    const { gateways, trace } = this.world;
    if (this.card === undefined) return;
    trace?.('issuer', `${this.card}: ${outcome}`);
    setCardOutcome(gateways, this.card, outcome);
  }

  async saveCard(card = this.newCard()) {
    const source = sourceOf(this.club, this.provider, card);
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
    const link = club
      .mail()
      .findLast(({ to }) => to === this.customer.email)
      ?.text.match(/https:\S+\/plan\/[^\s?]+/)?.[0];
    if (link === undefined) return;
    club.payerVisits.push({ planId: plan.id, sentAt: world.scheduler.now });
    const key = world.random.bytes(6).toString('hex');
    const post = (action: string, form) =>
      visit(club, link + action, { method: 'POST', body: String(new URLSearchParams(form)) });
    const press = async (action: string, form) => {
      await several(club, world.random.int(1, 2), SECOND, () => post(action, { ...form, key }));
      if (this.provider === 'spreedly') await confirmOnPage(club, link);
    };
    const { id: instalmentId, amount: own } = this.instalment('declined');
    const amount = plan.overdue > own && world.random.chance(0.7) ? plan.overdue : own;
    if (world.random.chance(0.3)) return press('/pay-off', { amount: plan.balance });
    if (this.provider === 'spreedly')
      return press(CARD_FORM, { instalmentId, amount, ...sourceOf(club, 'spreedly', this.newCard()) });
    const location = (await post('/pay', { instalmentId, amount }))?.headers.location;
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

  /** The nightly run that is to charge one of its instalments. */
  runAt() {
    const { nightlyRunHour } = this.world.gateways.sportspay.readings;
    return instantAt(ZONE, this.instalment('scheduled').dueOn, nightlyRunHour) + 15 * MINUTE;
  }

  /** A random moment of the season, or one within seconds of the gateway's nightly run. */
  waitMs() {
    const { random, scheduler } = this.world;
    if (random.chance(0.7)) return random.chance(0.3) ? random.span(SECOND, DAY) : random.int(0, this.days * DAY);
    const runAt = this.runAt();
    return Math.min(this.days * DAY, runAt - scheduler.now + random.pick([-1, -1, 1]) * random.span(10, MINUTE));
  }
}
