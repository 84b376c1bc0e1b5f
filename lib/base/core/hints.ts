// Anyone who learns a callback's address can send hints, so each object follows up only so many.
import * as z from 'zod';
import { MINUTE } from './time.js';

const HINTS_PER_MINUTE = 5;

export const hintsSchema = z.object({ count: z.int(), until: z.number() });
type Hints = z.infer<typeof hintsSchema>;

/** The count with one more hint, or nothing if this one has to wait for `until`. */
export function withHint(before: Hints | undefined, now: number): Hints | undefined {
  if (before === undefined || before.until <= now) return { count: 1, until: now + MINUTE };
  return before.count < HINTS_PER_MINUTE ? { ...before, count: before.count + 1 } : undefined;
}
