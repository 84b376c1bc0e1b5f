// One club and one family on either provider, driven only through the API and the sandbox's routes.
import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import { withCheckDigit } from '#sandbox/simulators/sportspay/cards.js';
import type { Club } from '#test/support/club.js';
import { spreedlyClub } from '#test/support/spreedly.js';
import type { World } from '#test/support/world.js';

export const PROVIDERS = ['sportspay', 'spreedly'];

let made = 0;

export class Season {
  readonly customer = { email: `family-${(made += 1)}@example.com`, name: 'Pat Parent' };
  card!: string;

  constructor(
    readonly club: Club,
    readonly provider: string,
  ) {}

  /** It is then ten in the morning at the club. */
  static async begin(world: World, provider: string, settings = {}) {
    const club = await (provider === 'spreedly' ? spreedlyClub(world, {}, settings) : world.club(settings));
    const season = new Season(club, provider);
    season.card = await season.newCard();
    await season.until(10);
    return season;
  }

  get world() {
    return this.club.world;
  }

  day(offset: number) {
    return addDays(dateIn(this.club.merchant.timeZone, this.world.sandbox.now()), offset);
  }

  /** Moves on to the next time that the club's clocks show this. */
  async until(hour: number, minute = 0) {
    const now = this.world.sandbox.now();
    const times = [0, 1].map((days) => instantAt(this.club.merchant.timeZone, this.day(days), hour) + minute * 60_000);
    await this.world.advance({ seconds: (times.find((at) => at >= now) - now) / 1_000 });
  }

  async newCard() {
    const card = withCheckDigit(`42424242424${String((made += 1)).padStart(4, '0')}`);
    await this.issuerSays('approve', card);
    return card;
  }

  issuerSays(outcome: string, card = this.card) {
    return this.world.must('POST', '/sandbox/cards', { card, outcome });
  }

  async sourceOf(card = this.card) {
    const tokens = await this.world.must('POST', '/sandbox/tokens', { merchantId: this.club.id, card });
    return this.provider === 'spreedly'
      ? { spreedlyToken: tokens.spreedlyToken }
      : { oneTimeToken: tokens.oneTimeToken };
  }

  async saveCard(card = this.card) {
    return (await this.club.post('/payment-methods', { customer: this.customer, source: await this.sourceOf(card) }))
      .id;
  }

  /** Instalments of $100.00, $100.01 and so on, due this many days from now. */
  async plan(offsets: number[], { card = this.card, ...rest } = {}) {
    const instalments = offsets.map((offset, i) => ({ dueOn: this.day(offset), amount: 10_000 + i }));
    const paymentMethodId = card === null ? undefined : await this.saveCard(card);
    return this.club.post('/plans', { customer: this.customer, instalments, paymentMethodId, ...rest });
  }

  async read({ id }) {
    await this.world.advance();
    return this.club.get(`/plans/${id}`);
  }

  /** Every try of a card, declined ones too. */
  async tries() {
    return (await this.club.ledger()).filter(({ kind }) => kind === 'charge');
  }

  async mail() {
    await this.world.advance();
    return (await this.world.must('GET', '/sandbox/mail')).data.filter(({ to }) => to === this.customer.email);
  }

  /** The mail that arrives while this is done. */
  async mailDuring(act: () => Promise<unknown>) {
    const { length } = await this.mail();
    await act();
    return (await this.mail()).slice(length);
  }

  async page({ id }) {
    const { url } = await this.club.post(`/plans/${id}/payer-link`);
    return { url, html: await (await fetch(url)).text() };
  }

  /** Presses "Pay now" on the payer's page, and types a card. */
  async payOnPage(plan, card: string) {
    const { url, html } = await this.page(plan);
    const fields = Object.fromEntries(
      [...html.matchAll(/name="(instalmentId|amount)" value="(\w+)"/g)].map((found) => found.slice(1)),
    );
    const post = (action: string, form) =>
      fetch(url + action, { method: 'POST', body: new URLSearchParams(form), redirect: 'manual' });
    if (this.provider === 'spreedly')
      await post('/card-form', { ...fields, ...(await this.sourceOf(card)), key: card });
    else
      await fetch(await this.club.payPage((await post('/pay', fields)).headers.get('location'), card), {
        redirect: 'manual',
      });
    await this.world.advance();
  }
}

/** Of each notice, several of which can leave as one mail. */
export const subjectsOf = (mail) => mail.flatMap(({ subject }) => subject.split(' – ')[0].split(' / '));
