import { describe, expect, it } from 'vitest';
import { DAY } from '#lib/base/core/time.js';
import { entriesOfPayment, entriesOfPlan } from '#lib/books/journal/postings.js';
import { DIGITS, dispute, NOW, PAYMENT_ID, paymentWith, platformFee, refund } from './support.js';

const SALE = {};
const split = (amount: number) => ({ reporting: { splits: [{ group: 'LEAGUE', terminalId: 'TEST9999', amount }] } });
const entriesOf = (attempts, fields?, zone = 'America/Toronto') =>
  entriesOfPayment(paymentWith(attempts, fields), zone);
const shown = (entries) =>
  entries.map(({ type, date, lines }) => [
    type,
    date,
    Object.fromEntries(lines.map(({ account, amount }) => [account, amount])),
  ]);

describe('a payment of $100', () => {
  it.each([
    ['with no fees', SALE, { clearing: 10_000 }],
    ['with a fee that the club pays', platformFee(300), { clearing: 9700, platform_fees: 300 }],
    [
      'with fees that the payer pays on top',
      { fees: { processing: 260, ...platformFee(300, 'payer').fees } },
      { clearing: 10_000 },
    ],
    [
      'with a split and a fee',
      { ...platformFee(300), ...split(700) },
      { clearing: 9000, platform_fees: 300, splits: 700 },
    ],
  ])('%s is $100 of income', (_, sale, debits) => {
    expect(shown(entriesOf([sale]))).toEqual([['payment', '2027-01-11', { ...debits, income: -10_000 }]]);
  });

  it.each([
    [[{ status: 'declined' }]],
    [[{ status: 'unknown' }]],
    [[{ kind: 'authorize' }]],
    [[{ kind: 'authorize' }, { kind: 'void' }]],
  ])('is not entered while no money has moved: %j', (attempts) => {
    expect(entriesOf(attempts)).toEqual([]);
  });

  it('is entered for what was captured, on the day of the capture', () => {
    const entries = entriesOf([{ kind: 'authorize' }, { kind: 'capture', amount: 4000, createdAt: NOW + DAY }]);
    expect(shown(entries)).toEqual([['payment', '2027-01-12', { clearing: 4000, income: -4000 }]]);
  });

  it("has the club's date, and counts in the gateway's day", () => {
    const late = [{ createdAt: Date.parse('2027-02-01T06:00:00Z') }];
    expect(entriesOf(late, { program: 'U11' }, 'America/Vancouver')).toMatchObject([
      {
        date: '2027-01-31',
        settles: { terminal: 'TEST0001', on: '2027-02-01' },
        objectId: PAYMENT_ID,
        program: 'U11',
        currency: 'CAD',
        recovered: undefined,
      },
    ]);
    expect(entriesOf(late, { provider: 'spreedly' })).toMatchObject([{ provider: 'spreedly', settles: undefined }]);
  });

  it.each([
    [true, { primary: 'declined', backup: 'succeeded' }],
    [undefined, { primary: 'succeeded' }],
    [undefined, { primary: 'succeeded', backup: 'succeeded' }],
    [undefined, { backup: 'unknown' }],
  ])('counts as recovered (%s) only if no gateway but a backup took it: %j', (recovered, outcomes) => {
    const tries = Object.entries(outcomes).map(([gateway, status]) => ({ gateway, status }));
    expect(entriesOf([{ tries }])).toMatchObject([{ recovered }]);
  });

  it('is undone whole by a void, within its own batch', () => {
    const tries = [{ gateway: 'backup', status: 'succeeded' }];
    const entries = entriesOf([
      { ...platformFee(300), tries },
      { kind: 'void', createdAt: NOW + 3 * DAY },
    ]);
    expect(shown(entries)[1]).toEqual(['void', '2027-01-14', { income: 10_000, clearing: -9700, platform_fees: -300 }]);
    expect(entries).toMatchObject(Array(2).fill({ recovered: true, settles: { on: '2027-01-11' } }));
  });

  it('has an entry for each refund that was made, on its own day, with the fee that it gives back', () => {
    const later = { createdAt: NOW + 30 * DAY, ...platformFee(100) };
    const entries = entriesOf([
      platformFee(300),
      refund(1, 'unknown'),
      refund(2, 'declined'),
      refund(2000, 'approved', later),
      refund(500),
    ]);
    expect(shown(entries).slice(1)).toEqual([
      ['refund', '2027-02-10', { refunds: 2000, clearing: -1900, platform_fees: -100 }],
      ['refund', '2027-01-11', { refunds: 500, clearing: -500 }],
    ]);
    expect(entries.map(({ itemId }) => itemId)).toEqual([undefined, `ref_${DIGITS}_3`, `ref_${DIGITS}_4`]);
  });

  it("counts a portal's refund in the day before it was found, and a schedule's sale in its own", () => {
    const entries = entriesOf([{ sentAt: undefined }, refund(1, 'approved', { sentAt: undefined }), refund(2)]);
    expect(entries.map(({ settles }) => settles.on)).toEqual(['2027-01-11', '2027-01-10', '2027-01-11']);
  });

  it('loses a chargeback at once, and gets it back on the day that it is won', () => {
    const decided = { resolvedAt: NOW + 2 * DAY };
    const entries = entriesOf([SALE], {
      disputes: [dispute(1500, 'won', decided), dispute(400, 'lost', decided), dispute(30)],
    });
    expect(shown(entries).slice(1)).toEqual([
      ['chargeback', '2027-01-11', { disputes: 1500, clearing: -1500 }],
      ['chargeback_won', '2027-01-13', { clearing: 1500, disputes: -1500 }],
      ['chargeback', '2027-01-11', { disputes: 400, clearing: -400 }],
      ['chargeback', '2027-01-11', { disputes: 30, clearing: -30 }],
    ]);
  });
});

describe("a plan's offline money", () => {
  const plan = {
    id: `plan_${DIGITS}`,
    currency: 'CAD',
    program: 'U13',
    offlinePayments: [
      { number: 1, amount: 1000, paidOn: '2027-01-05', program: 'U11', reversal: { on: '2027-02-02' } },
      { number: 2, amount: 250, paidOn: '2027-02-03' },
    ],
    offlineRefunds: [{ amount: 200, on: '2027-03-01', program: 'U13' }],
  };

  it('is entered on the days that it came, bounced and went back, under the program of the time', () => {
    expect(shown(entriesOfPlan(plan))).toEqual([
      ['offline_payment', '2027-01-05', { undeposited: 1000, income: -1000 }],
      ['reversal', '2027-02-02', { income: 1000, undeposited: -1000 }],
      ['offline_payment', '2027-02-03', { undeposited: 250, income: -250 }],
      ['refund', '2027-03-01', { refunds: 200, undeposited: -200 }],
    ]);
    expect(entriesOfPlan(plan).map(({ program }) => program)).toEqual(['U11', 'U11', undefined, 'U13']);
    expect(entriesOfPlan({ id: plan.id, currency: 'CAD' })).toEqual([]);
  });

  it('shares no id with any other entry, since an id is entered only once', () => {
    const busy = { disputes: [dispute(1, 'won'), dispute(1, 'won')] };
    const payments = [
      entriesOf([SALE, refund(1), refund(1)], busy),
      entriesOf([SALE, { kind: 'void' }], { id: `pay_${'f'.repeat(24)}` }),
    ];
    expect(new Set([...entriesOfPlan(plan), ...payments.flat()].map(({ id }) => id)).size).toBe(13);
  });
});
