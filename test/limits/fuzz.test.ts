// Whatever comes in, each parser that we wrote gives an answer or a refusal, and never breaks.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Problem } from '../../lib/core/problem.js';
import { customerFields, digitsOfInvoice, fitText, invoiceFor } from '../../lib/gateways/sportspay/formats.js';
import { RETURN_HINTS, readReturn } from '../../lib/gateways/sportspay/hosted.js';
import { readNotification } from '../../lib/gateways/sportspay/notifications.js';
import { parseBody } from '../../lib/gateways/sportspay/wire.js';
import { readCallback } from '../../lib/gateways/spreedly/callbacks.js';
import { readJson } from '../../lib/http/input.js';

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
