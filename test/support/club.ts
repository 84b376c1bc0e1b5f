import { checkEvent } from './contract.js';
import { wholeFeed } from './paging.js';
import type { CallOptions, World } from './world.js';

export const CARDS = {
  approves: '4111111111111111',
  noFunds: '4000000000009995',
  expired: '4000000000000069',
  savesButDeclines: '4000000000000341',
};

export const customer = { email: 'parent@example.com', name: 'Pat Parent' };

/** One merchant. Paths follow `/v1/merchants/{merchantId}`. */
export class Club {
  readonly id: string;
  readonly terminalId: string;

  constructor(
    readonly world: World,
    /** The body that created it. */
    readonly settings,
    /** The reply to that. */
    readonly merchant,
  ) {
    this.id = merchant.id;
    this.terminalId = settings.sportspay?.terminalId;
  }

  call(method: string, path: string, body?: unknown, options?: CallOptions) {
    return this.world.call(method, `/v1/merchants/${this.id}${path}`, body, options);
  }

  must(method: string, path: string, body?: unknown, options?: CallOptions) {
    return this.world.must(method, `/v1/merchants/${this.id}${path}`, body, options);
  }

  get(path: string) {
    return this.must('GET', path);
  }

  post(path: string, body?: unknown, options?: CallOptions) {
    return this.must('POST', path, body, options);
  }

  /** The gateways' own books. */
  async ledger() {
    return (await this.world.must('GET', `/sandbox/ledger?merchantId=${this.id}`)).data;
  }

  /** The amounts that the gateways have really taken, or really given back. */
  async captured(kind = 'charge') {
    const entries = await this.ledger();
    return entries.filter((entry) => entry.kind === kind && entry.status === 'captured').map(({ amount }) => amount);
  }

  async oneTimeToken(card = CARDS.approves) {
    const { oneTimeToken } = await this.world.must('POST', '/sandbox/tokens', { merchantId: this.id, card });
    // By rare chance it is all digits, which Dues refuses as a card number. A browser then makes another too.
    return /^\d+$/.test(oneTimeToken) ? this.oneTimeToken(card) : oneTimeToken;
  }

  /** A direct payment of $50 on a new, good card, unless `body` says otherwise. Returns the whole reply. */
  async charge(body: Record<string, unknown> = {}, options?: CallOptions) {
    const source = body.source ?? { oneTimeToken: await this.oneTimeToken() };
    return this.call('POST', '/payments', { amount: 5000, customer, source, ...body }, options);
  }

  /** Pays a hosted page, and returns the URL that the gateway sends the browser to, without visiting it. */
  async payPage(url: string, card = CARDS.approves) {
    return (await this.world.must('POST', '/sandbox/pay', { url, card })).returnUrl;
  }

  /** Pays a checkout, comes back as the browser would, and returns the checkout as it then is. */
  async payCheckout(checkout: { id: string; url: string }, card = CARDS.approves) {
    await fetch(await this.payPage(checkout.url, card), { redirect: 'manual' });
    return this.get(`/checkouts/${checkout.id}`);
  }

  /** The whole feed, once everything has been published. */
  async events() {
    await this.world.advance();
    const { events } = await wholeFeed(this);
    for (const event of events) checkEvent(event);
    return events;
  }

  async eventTypes(objectId: string) {
    const events = (await this.events()).filter((event) => event.objectId === objectId);
    return events.sort((a, b) => a.objectVersion - b.objectVersion).map(({ type }) => type);
  }

  async openReviews() {
    return (await this.get('/review-items?status=open')).data;
  }
}
