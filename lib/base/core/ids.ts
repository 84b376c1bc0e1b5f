import { hash, timingSafeEqual } from 'node:crypto';

const ID_DIGITS = 24;

export function digest(...parts: string[]): string {
  return hash('sha256', JSON.stringify(parts));
}

/** The same parts always give the same id, which makes the step that creates the record repeatable. */
export function deriveId(prefix: string, ...parts: string[]): string {
  return `${prefix}_${digest(prefix, ...parts).slice(0, ID_DIGITS)}`;
}

/** The 24 hex digits of an id, without its prefix. */
export function idDigits(id: string): string {
  return id.slice(-ID_DIGITS);
}

/** Compares in a time that says nothing about where the two differ. */
export function sameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(expected)));
}
