import * as z from 'zod';
import { matchesType } from '../log/event.js';

export const warningsSchema = z
  .array(z.object({ path: z.string(), message: z.string() }))
  .describe('Each of `types` that matches no event. It is kept, since a later version may have that event.');

/** A platform's own events can have any name after this. */
const CUSTOM = 'custom.';

export function typeWarnings(patterns: string[] | undefined, known: string[]): z.infer<typeof warningsSchema> {
  return (patterns ?? []).flatMap((pattern, i) => {
    if (pattern.startsWith(CUSTOM) || known.some((type) => matchesType([pattern], type))) return [];
    const family = known.filter((type) => type.split('.')[0] === pattern.toLowerCase().split('.')[0]);
    const advice = family.length > 0 ? `Its family has ${family.join(', ')}` : '/docs lists the types';
    return [{ path: `types.${i}`, message: `No event matches ${pattern}, so it will deliver nothing. ${advice}` }];
  });
}
