import { isDeepStrictEqual } from 'node:util';

/** As stored: neither the order of fields nor an undefined one counts. */
export function isSame(a: unknown, b: unknown): boolean {
  return a === b || isDeepStrictEqual(JSON.parse(JSON.stringify([a])), JSON.parse(JSON.stringify([b])));
}
