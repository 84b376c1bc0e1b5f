// One merchant, and the platform that calls Dues for it.
import { HOUR, SECOND } from '#lib/base/core/time.js';
import { config, ROOT_KEY } from '../world/ports.js';
import type { World } from '../world/world.js';

export const RETURN_URL = 'https://platform.invalid/done';
export const CARDS = { good: '4111111111111111', other: '5555555555554444', noFunds: '4000000000009995' };

/** The last three digits of an amount say which order or instalment it pays, so the books can be judged without Dues. */
const TAGS = 1_000;
export const tagOf = (amount: number) => amount % TAGS;

const TRIES = 6;

export class Club {
  readonly id: string;
  readonly name: string;
  /** The accounts that it begins with, and makes all its plans on. */
  readonly terminalId: string;
  readonly environmentKey: string;
  timeZone: string;
  noticeDays: number;
  settings;
  hasMoved = false;
  notificationUrl: string;
  hasWebhook = false;
  /** What each tag stands for. */
  readonly debts = new Map<number, string>();
  /** Every request to the API, with its last reply. */
  readonly calls = [];
  /** When payers used their links. */
  readonly payerVisits = [];
  /** What staff did in the gateway's portal. */
  readonly portalLines = [];

  readonly portalEdits = [];
  /** The last four digits of cards that were typed a second time, which is a new consent. */
  readonly cardsGivenAgain = new Set<string>();

  constructor(
    readonly world: World,
    number = 1,
  ) {
    const suffix = number === 1 ? '' : `-${number}`;
    this.id = `club${suffix}`;
    this.name = `Riverside Soccer Club${suffix}`;
    this.terminalId = `CLUB000${number}`;
    this.environmentKey = `environment${suffix}`;
  }

  /** What its payers got. */
  mail() {
    return this.world.heard.mail.filter(({ subject }) => subject.endsWith(this.name));
  }

  /** Gives Dues a new terminal and environment, on which nothing is then made. */
  async moveAccounts() {
    const { gateways } = this.world;
    const sportspay = { ...this.settings.sportspay, terminalId: this.terminalId.replace('CLUB', 'NEXT') };
    const spreedly = { ...this.settings.spreedly, environmentKey: `next-${this.environmentKey}` };
    this.hasMoved = true;
    gateways.sportspay.addTerminal({ ...sportspay, returnUrl: RETURN_URL, notificationUrl: this.notificationUrl });
    gateways.spreedly.addEnvironment({ ...spreedly, gateways: [{ token: 'primary' }] });
    await this.call('PUT', '', { ...this.settings, sportspay, spreedly });
  }

  async open() {
    const { random, gateways } = this.world;
    const { terminalId, environmentKey } = this;
    const sportspay = {
      terminalId,
      password: 'password',
      dynamicUrls: random.chance(0.5),
      customerPay: random.chance(0.2),
    };
    const backups = ['backup-1', 'backup-2'].slice(0, random.pick([0, 0, 1, 2]));
    const secrets = {
      environmentKey,
      accessSecret: 'access',
      signingSecret: 'signing',
      scaProviderKey: random.chance(0.7) ? 'sca' : undefined,
    };
    this.timeZone = random.pick(['America/Toronto', 'America/Vancouver', 'America/St_Johns']);
    this.noticeDays = random.pick([0, 0, 0, 1, 2]);
    const settings = {
      name: this.name,
      timeZone: this.timeZone,
      sportspay: { ...sportspay, closedTabRescue: random.chance(0.15) },
      spreedly: {
        ...secrets,
        gatewayToken: 'primary',
        offsiteGatewayToken: 'offsite',
        recover: backups.length > 0 ? { gatewayTokens: backups, allowSecondBackup: true } : undefined,
      },
      followUp: {
        finalAction: random.pick(['leave_past_due', 'leave_past_due', 'skip', 'pause', 'cancel']),
        noticeDays: this.noticeDays,
      },
    };
    this.settings = settings;
    const { returnUrl, notificationUrl } = await this.must('PUT', '', settings);
    this.notificationUrl = notificationUrl;
    gateways.sportspay.addTerminal({ ...sportspay, returnUrl, notificationUrl });
    gateways.spreedly.addEnvironment({
      ...secrets,
      gateways: [
        ...['primary', ...backups].map((token) => ({ token })),
        { token: 'offsite', type: 'stripe_payment_intents' },
      ],
    });
    this.hasWebhook = random.chance(0.1);
    if (this.hasWebhook) await this.must('POST', '/webhook-endpoints', { url: 'https://platform.example.com/hook' });
  }

  /** An amount of $20 to $200 for a new debt. */
  newDebt(name: string) {
    this.debts.set(this.debts.size + 1, name);
    return this.world.random.int(2, 20) * TAGS + this.debts.size;
  }

  /** Another amount for the same debt. */
  resized(amount: number, max = 20 * TAGS) {
    return this.world.random.int(1, Math.floor(max / TAGS)) * TAGS + tagOf(amount);
  }

  /** As a careful platform calls: it repeats a request with its key until it has an answer, and in the end gives up. */
  async call(method: string, path: string, body?: unknown) {
    const { faults, scheduler, random } = this.world;
    const call = { method, path, body, key: `key-${this.calls.length}`, sentAt: scheduler.now, sends: 0, replies: [] };
    this.calls.push(call);
    if (faults.strikes('api_request_doubled', path))
      scheduler.spawn(scheduler.sleep(random.span(1, 5 * SECOND)).then(() => this.#send(call)));
    for (let tries = 0; tries < TRIES; tries += 1) {
      const reply = await this.#send(call);
      if (reply.status < 500) return reply;
      await scheduler.sleep(random.span(200, 10 * SECOND) * 3 ** tries);
    }
    return { status: 599, body: {} };
  }

  async must(method: string, path: string, body?: unknown) {
    const reply = await this.#send({ method, path, body, replies: [] });
    if (reply.status >= 300) throw new Error(`${method} ${path} answered ${JSON.stringify(reply)}`);
    return reply.body;
  }

  /** Reads an object until it is as wanted, less and less often. Gives its last state either way. */
  async poll(path: string, isDone: (object) => boolean) {
    let object = {};
    for (let waitMs = SECOND; waitMs < 2 * HOUR; waitMs *= 6) {
      await this.world.scheduler.sleep(waitMs);
      const reply = await this.call('GET', path);
      if (reply.status === 200) object = reply.body;
      if (isDone(object)) break;
    }
    return object;
  }

  async #send(call) {
    const { world } = this;
    const { method, path, body, key } = call;
    const headers = { authorization: `Bearer ${ROOT_KEY}`, ...(key && method !== 'GET' && { 'idempotency-key': key }) };
    const json = JSON.stringify(body) ?? '';
    call.sends += 1;
    if (method !== 'GET') world.trace?.('platform', `${key ?? ''} ${method} ${path} ${json.slice(0, 300)}`);
    const result = await world.http(method, `${config.publicUrl}/v1/merchants/${this.id}${path}`, headers, json);
    if (result === undefined || world.faults.strikes('api_reply_lost', path)) return { status: 599, body: {} };
    const reply = { status: result.statusCode, body: JSON.parse(result.body || '{}'), at: world.scheduler.now };
    const { code, id = '', status = '' } = reply.body;
    if (key) world.trace?.('platform', `${key} ${method} ${path} -> ${reply.status} ${code ?? `${id} ${status}`}`);
    // Otherwise a request that had gone out of date would leave a whole story untold, and every check would pass.
    if (['invalid_request', 'method_not_allowed', 'unauthorized'].includes(code) || (code === 'not_found' && key))
      world.fail('errors', `${method} ${path} was refused: ${reply.body.detail}`);
    call.replies.push(reply);
    return reply;
  }
}
