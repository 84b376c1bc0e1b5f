// What a reader of the API reference would have in their shell before running a sample.
import { atGateway, day, newPlan, savedCard } from '#test/plans/support.js';
import { CARDS, type Club, customer } from '#test/support/club.js';
import type { World } from '#test/support/world.js';

/** These act on a state that a healthy sandbox is not in, so their samples get as far as this refusal. */
export const REFUSALS = {
  resolveCheckout: 'wrong_state',
  continuePayment: 'wrong_state',
  resolvePayment: 'wrong_state',
  startKafkaCheck: 'wrong_state',
  getKafkaCheck: 'not_found',
  releaseRestore: 'wrong_state',
};

const first = async (reading) => (await reading).data[0]?.id ?? 'none';
const idOf = async (making) => (await making).id;

export class Scene {
  #plan;
  #paymentId;
  #made = 0;

  constructor(
    readonly world: World,
    readonly club: Club,
    readonly spreedlyClub: Club,
  ) {}

  static async set(world: World) {
    const name = 'Riverside Soccer Club';
    const club = await world.club({ name });
    const spreedly = {
      environmentKey: `samples-${club.id}`,
      accessSecret: 'secret',
      signingSecret: 'signing',
      gatewayToken: 'gateway',
      cardUpdates: {},
    };
    const scene = new Scene(world, club, await world.club({ name, sportspay: null, spreedly }));
    await club.charge({ description: 'U12 spring season' });
    await newPlan(club);
    world.sandbox.sportspay.portalCharge(club.terminalId, 900);
    // Long enough for a weekly deposit.
    await world.advance({ days: 9 });
    return scene;
  }

  async environmentFor(operation: string, names: Set<string>) {
    const club = /Spreedly|CardExport|(refresh|verify)PaymentMethod/.test(operation) ? this.spreedlyClub : this.club;
    const { url, apiKey } = this.world.sandbox;
    const env = { DUES_URL: url, DUES_API_KEY: apiKey, DUES_MERCHANT: club.id };
    if (operation === 'putMerchant') env.DUES_MERCHANT = `riverside-${club.id}`;
    if (/ConsoleSession/.test(operation)) env.DUES_API_KEY = await this.#consoleKey(operation);
    const makers = this.#makers(operation, club);
    for (const name of names) {
      if (!(name in env || name in makers)) throw new Error(`Say in scene.ts how to make ${name}, for ${operation}`);
      env[name] ??= await makers[name]();
    }
    return env;
  }

  async #consoleKey(operation: string) {
    const { url } = await this.club.post('/console-links', {});
    const key = new URLSearchParams(new URL(url).hash.slice(1)).get('token');
    if (operation === 'createConsoleSession') return key;
    return (await this.world.must('POST', '/v1/console-sessions', undefined, { key })).secret;
  }

  #spreedlySource() {
    const { environmentKey } = this.spreedlyClub.settings.spreedly;
    return { spreedlyToken: this.world.sandbox.spreedly.tokenize(environmentKey, CARDS.approves) };
  }

  #makers(operation: string, club: Club) {
    const { world } = this;
    const base = /Platform/.test(operation) ? '/v1/platform' : `/v1/merchants/${club.id}`;
    const receiver = { type: 'test', hostnames: ['sftp://files.example.com'], user: 'dues', password: 'password' };
    const savedAtSpreedly = () => idOf(club.post('/payment-methods', { customer, source: this.#spreedlySource() }));
    const makers = {
      KEY_ID: () => idOf(world.must('POST', '/v1/keys', { name: 'Old site', scopes: ['read'] })),
      ONE_TIME_TOKEN: () => club.oneTimeToken(),
      SERVER_ID: () => '0',
      ACCOUNT: () => 'none',
      CHECKOUT_ID: async () => {
        const capture = operation === 'captureCheckout' ? 'manual' : undefined;
        const checkout = await club.post('/checkouts', {
          amount: 24_000,
          customer,
          returnUrl: 'https://example.com/',
          capture,
        });
        return (capture ? await club.payCheckout(checkout) : checkout).id;
      },
      PAYMENT_ID: async () => {
        const capture = operation === 'capturePayment' ? 'manual' : undefined;
        // A chargeback stops its card, so it gets one of its own.
        const card = /Dispute|releaseCard/.test(operation) ? '5454545454545454' : CARDS.approves;
        const source = { oneTimeToken: await club.oneTimeToken(card) };
        this.#paymentId = (await club.charge({ amount: 24_000, capture, source })).body.id;
        if (operation === 'releaseCard') await makers.DISPUTE_ID();
        return this.#paymentId;
      },
      DISPUTE_ID: async () => {
        const reply = await club.post(`/payments/${this.#paymentId}/disputes`, { amount: 24_000 });
        return (reply.disputes?.[0] ?? reply).id;
      },
      OFFLINE_PAYMENT_ID: async () => {
        const reply = await club.post(`/plans/${this.#plan.id}/offline-payments`, { amount: 5_000 });
        return (reply.offlinePayments?.[0] ?? reply).id;
      },
      TIMELINE_ID: () => makers.PAYMENT_ID(),
      PAYMENT_METHOD_ID: () => (club === this.spreedlyClub ? savedAtSpreedly() : savedCard(club)),
      PLAN_ID: async () => {
        const card = operation === 'remindPayer' ? null : CARDS.approves;
        const instalments = [10, 40].map((days) => ({ dueOn: day(club, days), amount: 12_000 }));
        this.#plan = await newPlan(club, [], { card, instalments, description: 'U12 spring season' });
        if (operation === 'resumePlan') await club.post(`/plans/${this.#plan.id}/pause`);
        return this.#plan.id;
      },
      INSTALMENT_ID: () => this.#plan.instalments[0].id,
      SCHEDULE_ID: async () => {
        const SCHEDID = `OLD-SCHEDULE-${(this.#made += 1)}`;
        const PYMTS = [{ DATE: day(club, 9).replaceAll('-', ''), AMT: '120.00', REFNUM: `${SCHEDID}-1` }];
        await atGateway(club, 'CS', { SCHEDID, INVOICE: 'OLD00001', PYMTS });
        return SCHEDID;
      },
      BULK_ACTION_ID: () => first(club.get('/bulk-actions')),
      DEPOSIT_ID: () => first(club.get('/deposits')),
      RECONCILIATION_ID: () => first(club.get('/reconciliations')),
      REVIEW_ITEM_ID: () => first(club.get('/review-items')),
      MAIL_ID: () => first(club.get('/mail')),
      CONSUMER_NAME: async () => {
        await world.must('POST', `${base}/consumers/ledger/commit`, { offset: 0 });
        return 'ledger';
      },
      CHECK_ID: () => 'none',
      // It refuses, since only a failed delivery is sure to leave a record.
      WEBHOOK_URL: () => `${world.sandbox.url}/webhooks`,
      WEBHOOK_ENDPOINT_ID: () =>
        idOf(world.must('POST', `${base}/webhook-endpoints`, { url: makers.WEBHOOK_URL(), types: ['custom.sample'] })),
      WEBHOOK_DELIVERY_ID: async () => {
        const id = await makers.WEBHOOK_ENDPOINT_ID();
        await club.post('/events', { type: 'custom.sample' });
        await world.advance();
        return first(world.must('GET', `${base}/webhook-endpoints/${id}/deliveries`));
      },
      RECEIVER_ID: async () => {
        await savedAtSpreedly();
        return idOf(club.post('/spreedly/receivers', receiver));
      },
      CARD_EXPORT_ID: () => first(club.get('/card-exports')),
      IMPORT_ID: () => first(club.get('/imports')),
      ERASURE_ID: () => idOf(club.post('/erasures', { email: 'former@example.com' })),
      PROBE_ID: () => idOf(world.must('POST', '/v1/probes')),
    };
    return makers;
  }
}
