// The requests that the rows make: what a registration site would ordinarily send.
import { randomUUID } from 'node:crypto';
import { DAY } from '#lib/base/core/time.js';
import { httpEvent } from '#sandbox/runtime/api-gateway.js';

export const CARD = '4111111111111111';

let families = 0;

/** Always a new one, which is the dearest for the search index. */
function newCustomer() {
  families += 1;
  return { email: `parent${families}@example.com`, name: 'Camille Tremblay' };
}

const purchase = () => ({ amount: 24_000, customer: newCustomer(), description: 'U12 spring season' });

export const paymentBody = (oneTimeToken: string) => ({ ...purchase(), source: { oneTimeToken } });
export const checkoutBody = () => ({ ...purchase(), returnUrl: 'http://127.0.0.1/registered' });

export function planBody(now: number, count: number) {
  const firstDueOn = new Date(now + 14 * DAY).toISOString().slice(0, 10);
  return { customer: newCustomer(), split: { total: 120_000, count, firstDueOn, every: 'month' } };
}

/** As API Gateway would hand it over, with a new `Idempotency-Key`. */
export function requestEvent(key: string, method: string, path: string, body?: object | string) {
  const headers = { authorization: `Bearer ${key}`, 'idempotency-key': randomUUID() };
  const content = Buffer.from(typeof body === 'object' ? JSON.stringify(body) : (body ?? ''));
  return httpEvent(method, new URL(path, 'http://127.0.0.1'), headers, content);
}
