// The money that cards have brought in and been given back, by currency and month. Pure.
import * as z from 'zod';
import { dateIn } from '#lib/base/core/calendar.js';
import type { LoggedEvent } from '#lib/events/log/event.js';
import { addTo, type Measure, type Tally } from './tally.js';

const moveSchema = z.object({ status: z.string(), amount: z.int(), createdAt: z.string() });
type Move = z.infer<typeof moveSchema>;

const snapshotSchema = z.object({
  currency: z.string(),
  recoveredAmount: z.int(),
  attempts: z.array(moveSchema.extend({ kind: z.string() })),
  refunds: z.array(moveSchema.extend({ id: z.string() })),
});

export const TAKINGS_TYPES = ['payment.succeeded', 'payment.voided', 'refund.succeeded'];

/** Each event is the one report of one attempt's success, so its own snapshot says what it adds. */
export function addTakings(tally: Tally, { type, data, detail }: LoggedEvent, timeZone: string): void {
  if (!TAKINGS_TYPES.includes(type)) return;
  const { currency, recoveredAmount, attempts, refunds } = snapshotSchema.parse(data);
  const count = (measure: Measure, move: Move | undefined, sign = 1): void => {
    if (move === undefined) return;
    addTo(tally, [currency, measure, dateIn(timeZone, Date.parse(move.createdAt)).slice(0, 7)], sign * move.amount);
  };
  const succeeded = attempts.filter(({ status }) => status === 'succeeded');
  const charges = succeeded.filter(({ kind }) => kind === 'sale' || kind === 'capture');
  const voids = succeeded.filter(({ kind }) => kind === 'void');
  if (type === 'refund.succeeded')
    count(
      'refunded',
      refunds.find(({ id }) => id === detail?.refundId),
    );
  // An approval that comes late can be a payment's second, of a charge or a void that is already counted.
  const isCharge = type === 'payment.succeeded' && charges.length === 1 && voids.length === 0;
  const isVoid = type === 'payment.voided' && voids.length === 1;
  if (isCharge || isVoid) count('charged', charges[0], isVoid ? -1 : 1);
  if (isCharge && recoveredAmount > 0) count('recovered', charges[0]);
}
