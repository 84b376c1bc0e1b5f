// Whatever comes in, each parser that we wrote gives an answer or a refusal, and never breaks.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Problem } from '#lib/base/core/problem.js';
import { readJson } from '#lib/base/http/input.js';
import {
  customerFields,
  digitsOfInvoice,
  fitText,
  fromDollars,
  fromGatewayDate,
  invoiceFor,
  toCompactDate,
  toDollars,
} from '#lib/gateways/sportspay/formats.js';
import { RETURN_HINTS, readReturn } from '#lib/gateways/sportspay/hosted.js';
import { readNotification } from '#lib/gateways/sportspay/notifications.js';
import { readSchedule } from '#lib/gateways/sportspay/schedule-block.js';
import { readTransaction } from '#lib/gateways/sportspay/transaction.js';
import { parseBody } from '#lib/gateways/sportspay/wire.js';
import { readCallback } from '#lib/gateways/spreedly/callbacks.js';
import { formatTagValue } from '#sandbox/simulators/sportspay/wire.js';

const check = (...args) => fc.assert(fc.property(...args), { seed: 8, numRuns: 500 });
const anyText = fc.string({ unit: 'binary' });
const soup = (...pieces) =>
  fc.array(fc.oneof(fc.constantFrom(...pieces), anyText), { maxLength: 30 }).map((parts) => parts.join(''));
const tagValue = soup(
  '&',
  '&&',
  '=',
  '[',
  ']',
  '%38',
  '%',
  '?',
  'SCHEDID=',
  'PYMTS=',
  'Status=',
  'SecureID=',
  '__proto__',
  'constructor',
  '{"',
  '"}',
);
const xml = soup(
  '<transactions>',
  '</transactions>',
  '<transaction>',
  '</transaction>',
  '<token>',
  '</token>',
  '<signed>',
  '<!DOCTYPE a [<!ENTITY a "b">]>',
  '&a;',
  '<',
  '>',
);

it("reads any body as SportsPay's, or as nothing", () => {
  check(fc.oneof(tagValue, fc.json()), (body) => {
    expect(['object', 'undefined']).toContain(typeof parseBody(body));
    expect(['string', 'undefined']).toContain(typeof readNotification(body)?.scheduleId);
    expect(RETURN_HINTS).toContain(readReturn(body).hint);
  });
});

it('reads back whatever the simulator writes as tag/value', () => {
  const name = fc.stringMatching(/^[A-T]{1,8}$/);
  const value = fc.stringMatching(/^\w([\w &=?.$-]{0,12}\w)?$/);
  const groups = fc.array(fc.dictionary(name, value, { minKeys: 1, maxKeys: 3 }), { minLength: 1, maxLength: 3 });
  check(fc.dictionary(name, fc.oneof(value, groups), { maxKeys: 5 }), (reply) => {
    expect(parseBody(formatTagValue(reply))).toEqual(reply);
  });
});

const mostly = (...values) =>
  fc.oneof({ arbitrary: fc.constantFrom(...values), weight: 8 }, { arbitrary: anyText, weight: 1 });
const entry = fc.record({
  REFNUM: mostly('REFERENCE-1'),
  DATE: mostly('20270131', '2027-01-31', '20270230', '20271301'),
  AMT: mostly('12.00', '12.5', '1200', '-3.00', '1e3', '12,00'),
  RESULT: mostly('N', 'A', 'd', 'X', 'constructor'),
  TYPE: mostly('S', 'r', '__proto__'),
});
const isRealDate = (date: string) => new Date(date).toISOString().startsWith(date);

it('reads a schedule whole, with real dates and whole cents, or not at all', () => {
  const block = fc.record({ STATUS: mostly('R', 'e'), PYMTS: fc.array(entry, { maxLength: 2 }) });
  let entriesRead = 0;
  check(block, (fields) => {
    const schedule = readSchedule(fields, 'id', 'terminal');
    if (schedule === undefined) return;
    const current = fields.PYMTS.filter(({ REFNUM, RESULT }) => REFNUM !== '' && RESULT.toUpperCase() !== 'X');
    expect(schedule.entries).toHaveLength(current.length);
    for (const { date, amount } of schedule.entries)
      expect([date, isRealDate(date), Number.isSafeInteger(amount)]).toEqual([date, true, true]);
    entriesRead += schedule.entries.length;
  });
  expect(entriesRead).toBeGreaterThan(20);
});

it("reads a line of the gateway's books with a known kind and whole cents, or without them", () => {
  check(entry, (fields) => {
    const { kind, amount = 0 } = readTransaction(fields);
    expect([undefined, 'sale', 'authorize', 'capture', 'void', 'refund']).toContain(kind);
    expect(Number.isSafeInteger(amount) && amount >= 0).toBe(true);
  });
});

it('reads back every amount and date that it writes', () => {
  const dates = fc.date({ min: new Date('2000-01-01'), max: new Date('2099-12-31'), noInvalidDate: true });
  check(fc.nat(99_999_999), dates, (amount, at) => {
    const date = at.toISOString().slice(0, 10);
    expect([fromDollars(toDollars(amount)), fromGatewayDate(toCompactDate(date))]).toEqual([amount, date]);
  });
});

it('finds no signed entry in any callback that Spreedly did not sign', () => {
  const signed = fc.record({
    signature: fc.jsonValue(),
    algorithm: fc.constantFrom('sha1', 'none', 7),
    fields: fc.constantFrom('token state', ''),
  });
  const entry = fc.record({
    token: fc.constant('T'.repeat(26)),
    state: fc.jsonValue(),
    order_id: anyText,
    signed: fc.oneof(signed, fc.jsonValue()),
  });
  const batch = fc.array(entry).map((transactions) => JSON.stringify({ transactions }));
  check(fc.oneof(xml, fc.json(), batch), (body) => {
    expect(readCallback(body, 'secret').map(({ signature }) => signature)).not.toContain('valid');
  });
});

it('reads any bytes as JSON, or refuses them with a reason', () => {
  check(
    fc.oneof(
      fc.uint8Array().map(Buffer.from),
      fc.json({ maxDepth: 30 }).map((json) => Buffer.from(json)),
    ),
    (bytes) => {
      try {
        expect(readJson(bytes)).not.toBeUndefined();
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
      }
    },
  );
});

it('fits any text to what the gateway takes', () => {
  check(anyText, anyText, (name, local) => {
    const { CUSTNAME, CUSTEMAIL } = customerFields({ name, email: `${local}@example.com` });
    expect(CUSTNAME).toMatch(/^[A-Za-z0-9 '.-]{1,40}$/);
    expect([`${local}@example.com`, 'unlisted@example.com']).toContain(CUSTEMAIL);
    expect(fitText(name, 60) ?? 'x').toMatch(/^(?!.*[&=[\]])[ -~]{1,60}$/);
  });
});

it('finds every id again from its invoice tag', () => {
  check(fc.uint8Array({ minLength: 12, maxLength: 12 }), (bytes) => {
    const digits = Buffer.from(bytes).toString('hex');
    expect(invoiceFor(`pay_${digits}`)).toMatch(/^[A-Z0-9]{20}$/);
    expect(digitsOfInvoice(invoiceFor(`pay_${digits}`))).toBe(digits);
  });
});
