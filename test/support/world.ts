// One sandbox for a test file, driven over HTTP, with a fresh merchant for each test.

import { randomUUID } from 'node:crypto';
import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { directoryKind } from '#lib/accounts/merchants/directory.js';
import { startContext } from '#lib/base/core/context.js';
import { itemKey, recordKey } from '#lib/base/records/keys.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { EUROPEAN_MERCHANT_ID } from '#sandbox/demo/europe.js';
import { DEMO_MERCHANT_ID } from '#sandbox/merchants.js';
import { type Sandbox, type SandboxOptions, startSandbox } from '#sandbox/sandbox.js';
import { DEFAULT_READINGS as SPORTSPAY_DEFAULTS } from '#sandbox/simulators/sportspay/index.js';
import { DEFAULT_READINGS as SPREEDLY_DEFAULTS } from '#sandbox/simulators/spreedly/index.js';
import { Club } from './club.js';
import { checkReply } from './contract.js';

const START = '2027-01-11T15:00:00Z';
const UNITS = { seconds: 1, minutes: 60, hours: 3_600, days: 86_400 };

export interface CallOptions {
  /** `null` sends none. The default is the admin key. */
  key?: string | null;
  /** `null` sends none. The default on a POST is a new one. */
  idempotencyKey?: string | null;
  headers?: Record<string, string>;
}

export class World {
  sandbox!: Sandbox;
  logs = [];
  metrics = [];
  /** Set this in a test to come between the functions and their services. It is cleared after each test. */
  intercept: SandboxOptions['intercept'];
  #errorsSeen = 0;
  #clubs = 0;

  async start(options: Partial<SandboxOptions> = {}) {
    const keep = (level) => (message, fields) => this.logs.push({ level, message, ...fields });
    this.sandbox = await startSandbox({
      frozen: true,
      startAt: Date.parse(START),
      log: { warn: keep('warn'), error: keep('error') },
      metric: (name, value = 1) => this.metrics.push({ name, value }),
      intercept: (services, name) => this.intercept?.(services, name) ?? services,
      ...options,
    });
  }

  /** For what has no route. Prefer HTTP. */
  get ctx() {
    return startContext(this.sandbox.account.services(), 60_000);
  }

  /** Every reply of the API is checked against the route's contract. */
  async call(method: string, path: string, body?: unknown, options: CallOptions = {}) {
    const { key = this.sandbox.apiKey, idempotencyKey = method === 'POST' ? randomUUID() : null } = options;
    const response = await fetch(this.sandbox.url + path, {
      method,
      redirect: 'manual',
      headers: {
        'content-type': path.includes('/imports') ? 'application/octet-stream' : 'application/json',
        ...(key !== null && { authorization: `Bearer ${key}` }),
        ...(idempotencyKey !== null && { 'idempotency-key': idempotencyKey }),
        ...options.headers,
      },
      body: body === undefined || body instanceof Uint8Array ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    const reply = { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : text };
    checkReply(method, path, reply);
    return reply;
  }

  /** Like `call`, but returns the body and throws unless the status is 2xx. */
  async must(method: string, path: string, body?: unknown, options?: CallOptions) {
    const reply = await this.call(method, path, body, options);
    if (reply.status >= 300) throw new Error(`${method} ${path} answered ${reply.status}: ${reply.text}`);
    return reply.body;
  }

  /** With no argument it only waits until nothing is left to do. */
  async advance(by: Partial<typeof UNITS> = {}) {
    const advanceSeconds = Object.entries(by).reduce((sum, [unit, count]) => sum + UNITS[unit] * count, 0);
    await this.must('POST', '/sandbox/clock', { advanceSeconds });
  }

  async fault(message: string, fault: string, times = 1) {
    await this.must('POST', '/sandbox/faults', { message, fault, times });
  }

  /** A new merchant with its own SportsPay terminal. `sportspay: null` leaves that out. */
  async club({ sportspay = {}, ...settings }: Record<string, unknown> = {}) {
    this.#clubs += 1;
    const id = `club-${this.#clubs}`;
    const terminalId = `TEST${String(this.#clubs).padStart(4, '0')}`;
    const request = {
      name: `Club ${this.#clubs}`,
      sportspay: sportspay && { terminalId, password: `password${this.#clubs}`, dynamicUrls: true, ...sportspay },
      ...settings,
    };
    return new Club(this, request, await this.must('PUT', `/v1/merchants/${id}`, request));
  }

  /** Takes the merchants made from now on out of the daily runs afterwards, so that no test pays for another's. */
  retireNewClubsLater() {
    const first = this.#clubs + 1;
    return () => this.retire(Array.from({ length: this.#clubs - first + 1 }, (_, i) => `club-${first + i}`));
  }

  retire(ids: string[]) {
    const remove = ids.map((id) => itemKey(recordKey(directoryKind.name, { merchantId: PLATFORM, id })));
    return this.ctx.table.writeMany({ remove });
  }

  /** The errors logged since the last call. A test that leaves any untaken fails. */
  takeErrors() {
    const errors = this.logs.filter(({ level }) => level === 'error').slice(this.#errorsSeen);
    this.#errorsSeen += errors.length;
    return errors;
  }
}

/** Without `withDemo`, the demo's two merchants are in no list and no daily run, where they would be most of the work. */
export function useWorld({
  withDemo = false,
  ...options
}: Partial<SandboxOptions> & { withDemo?: boolean } = {}): World {
  const world = new World();
  beforeAll(async () => {
    await world.start(options);
    if (!withDemo) await world.retire([DEMO_MERCHANT_ID, EUROPEAN_MERCHANT_ID]);
  });
  beforeEach(() => world.retireNewClubsLater());
  afterEach(async () => {
    world.intercept = undefined;
    world.sandbox.faults.clear();
    await world.advance();
    world.sandbox.sportspay.readings = { ...SPORTSPAY_DEFAULTS, ...options.readings?.sportspay };
    world.sandbox.spreedly.readings = { ...SPREEDLY_DEFAULTS, ...options.readings?.spreedly };
    const errors = world.takeErrors();
    if (errors.length > 0) throw new Error(`Dues logged errors:\n${JSON.stringify(errors.slice(0, 3), null, 2)}`);
  });
  afterAll(() => world.sandbox.close());
  return world;
}
