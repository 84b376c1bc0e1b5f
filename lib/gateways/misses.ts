import * as z from 'zod';
import { MINUTE } from '#lib/base/core/time.js';

/** "Not charged" takes this many look-ups that found nothing on any server, spread over this long. */
const MISSES_NEEDED = 3;
export const MISSES_SPAN_MS = 15 * MINUTE;

export const missesSchema = z.object({ count: z.int(), firstAt: z.number() });
type Misses = z.infer<typeof missesSchema>;

export function withMiss(before: Misses | undefined, now: number): { misses: Misses; isCertain: boolean } {
  const misses = { count: (before?.count ?? 0) + 1, firstAt: before?.firstAt ?? now };
  return { misses, isCertain: misses.count >= MISSES_NEEDED && now - misses.firstAt >= MISSES_SPAN_MS };
}
