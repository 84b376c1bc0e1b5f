import { describe, expect, it } from 'vitest';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { DAY } from '#lib/base/core/time.js';
import { cardStopOf, firstChargeOn, objectionTo } from '#lib/plans/charging-rule.js';
import { NOW } from './support.js';

const [YESTERDAY, TODAY, TOMORROW] = ['2027-01-10', '2027-01-11', '2027-01-12'];
const PLAN = { stage: 'running', customer: { email: 'parent@example.com' }, card: { card: { last4: '1111' } } };

const declines = (count: number, at: number) => ({
  cardDeclines: Array.from({ length: count }, (_, i) => ({ id: `${i}`, at })),
});
const objection = (plan, instalment) =>
  objectionTo({ ...PLAN, ...plan }, { dueOn: TODAY, ...instalment }, { now: NOW, today: TODAY });

describe('an unattended charge', () => {
  it.each([
    ['on its day', {}, {}],
    ['after its day', {}, { dueOn: YESTERDAY }],
    ['on the first day after a notice', {}, { dueOn: YESTERDAY, noticeEndsOn: TODAY }],
    ['when a notice ended before its day', {}, { noticeEndsOn: YESTERDAY }],
    ['after nine declines today', declines(9, NOW), {}],
    ['a full day after ten declines', declines(10, NOW - DAY), {}],
  ])('may be made %s', (_, plan, instalment) => {
    expect(objection(plan, instalment)).toBeUndefined();
  });

  it.each([
    ['plan_stopped', { stage: 'paused' }, {}],
    ['plan_stopped', { stage: 'canceled' }, {}],
    ['no_autopay', { autopay: false }, {}],
    ['erased', { customer: ERASED_CUSTOMER }, {}],
    ['no_card', { card: undefined }, {}],
    ['card_unusable', { card: { unusable: { reason: 'disputed' } } }, {}],
    ['not_told', {}, { untold: 'raised' }],
    ['not_told', {}, { untold: 'restarted', dueOn: YESTERDAY }],
    ['not_due', {}, { dueOn: TOMORROW }],
    ['not_due', {}, { dueOn: TOMORROW, noticeEndsOn: YESTERDAY }],
    ['notice_period', {}, { noticeEndsOn: TOMORROW }],
    ['too_many_declines', declines(10, NOW - DAY + 1), {}],
    ['too_many_declines', declines(15, NOW - 29 * DAY), {}],
  ])('is refused as %s', (reason, plan, instalment) => {
    expect(objection(plan, instalment)).toBe(reason);
  });

  it("waits for the later of its day and its notice's end", () => {
    expect(firstChargeOn({ dueOn: TOMORROW, noticeEndsOn: TODAY })).toBe(TOMORROW);
    expect(firstChargeOn({ dueOn: TODAY, noticeEndsOn: TOMORROW })).toBe(TOMORROW);
  });
});

it('lets a person charge the card of a paused plan, but not of an erased payer', () => {
  expect(cardStopOf({ ...PLAN, stage: 'paused' })).toBeUndefined();
  expect(cardStopOf({ ...PLAN, customer: ERASED_CUSTOMER })).toBe('erased');
});
