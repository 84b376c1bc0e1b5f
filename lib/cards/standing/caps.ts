// The card networks' caps on declined tries of one card.
import * as z from 'zod';
import { digest } from '#lib/base/core/ids.js';
import { DAY } from '#lib/base/core/time.js';

/** The strictest of Visa's and Mastercard's limits. */
const CAPS = [
  { declines: 10, withinMs: DAY },
  { declines: 15, withinMs: 30 * DAY },
];
const DECLINES_KEPT = Math.max(...CAPS.map(({ declines }) => declines));
export const CAP_MEMORY_MS = Math.max(...CAPS.map(({ withinMs }) => withinMs));

/** Oldest first. */
export const cardDeclinesSchema = z.array(z.object({ id: z.string(), at: z.number() }));
export type CardDeclines = z.infer<typeof cardDeclinesSchema>;

/** Names the instalment's next decline, so that it counts once however often it is reported. */
export function nextDeclineId(planId: string, { number, declines = 0 }: { number: number; declines?: number }): string {
  return digest(planId, String(number), String(declines + 1)).slice(0, 12);
}

/** The same in whatever order the lists come. */
export function merged(...lists: (CardDeclines | undefined)[]): CardDeclines {
  const all = lists.flatMap((list) => list ?? []).sort((a, b) => a.at - b.at || (a.id < b.id ? -1 : 1));
  return all.filter(({ id }, i) => all.findIndex((other) => other.id === id) === i).slice(-DECLINES_KEPT);
}

/** Until when another try would pass a cap. */
export function cappedUntil(known: CardDeclines = []): number {
  return Math.max(...CAPS.map(({ declines, withinMs }) => (known.at(-declines)?.at ?? -withinMs) + withinMs));
}
