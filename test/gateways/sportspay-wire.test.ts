import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromDollars, toDollars } from '#lib/gateways/sportspay/formats.js';
import { readNotification } from '#lib/gateways/sportspay/notifications.js';
import { readSchedule } from '#lib/gateways/sportspay/schedule-block.js';
import { listOf, parseBody } from '#lib/gateways/sportspay/wire.js';

const always = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

const names = fc.stringMatching(/^[A-Z]{1,8}$/).filter((name) => name !== 'PYMTS');
const values = fc.stringMatching(/^[a-zé0-9 $?=&:*.]{0,12}$/).map((value) => value.trim());
const groups = fc.dictionary(names, values, { minKeys: 1, maxKeys: 5, noNullPrototype: true });
const pairs = (group) =>
  Object.entries(group)
    .map(([name, value]) => `${name}=${value.replaceAll('&', '&&')}`)
    .join('&');

it('reads the same message from tag/value, from JSON, and from brackets inside JSON', () => {
  always(groups, fc.array(groups, { minLength: 1, maxLength: 4 }), fc.boolean(), (top, PYMTS, isListFirst) => {
    const brackets = PYMTS.map((group) => `[${pairs(group)}]`).join('');
    const parts = [pairs(top), `PYMTS=${brackets}`];
    expect(parseBody((isListFirst ? parts.toReversed() : parts).join('&'))).toEqual({ ...top, PYMTS });
    expect(parseBody(JSON.stringify({ ...top, PYMTS }))).toEqual({ ...top, PYMTS });
    expect(listOf(parseBody(JSON.stringify({ PYMTS: brackets })).PYMTS)).toEqual(PYMTS);
  });
});

it('finds no schedule in noise, and does not throw', () => {
  const pieces = fc.constantFrom(
    '[',
    ']',
    '&',
    '=',
    '{',
    '}',
    '"',
    ':',
    'PYMTS',
    'SCHEDID',
    'SCHEDULEDATA',
    '__proto__',
    '%38',
    ' ',
  );
  always(fc.array(pieces, { maxLength: 40 }), (noise) => {
    expect(readSchedule(parseBody(noise.join('')) ?? {}, 'PLAN-000042')).toBeUndefined();
    expect(readNotification(noise.join('').replaceAll('SCHEDID', 'X'))).toBeUndefined();
  });
});

it('writes every amount so that it reads back', () => {
  always(fc.nat(99_999_999), (amount) => void expect(fromDollars(toDollars(amount))).toBe(amount));
});

it('reads a block whole or not at all', () => {
  const read = (entry) =>
    readSchedule(
      parseBody(`STATUS=E&PYMTS=[DATE=20270115&AMT=4000&REF=A-1&RESULT=D&RESPONSE=DECLINE: NSF][${entry}]`),
      'PLAN-000042',
      'TEST0001',
    );
  expect(read('DATE=20270114&AMT=40.00&REFNUM=&RESULT=S')).toMatchObject({
    archived: 1,
    entries: [{ reference: 'A-1', date: '2027-01-15', amount: 4000, decline: { code: 'insufficient_funds' } }],
  });
  expect(read('DATE=20270215&AMT=40.00&RESULT=W')).toMatchObject({
    entries: [{ reference: 'A-1' }],
    unnamed: [{ date: '2027-02-15', amount: 4000, result: 'pending' }],
  });
  expect(read('DATE=20270215&AMT=40.00&REF=A-2&RESULT=Q')).toBeUndefined();
});
