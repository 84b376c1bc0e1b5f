// Takes the personal details out of a state, a snapshot or an event's detail, and leaves every amount, date and id.

import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';

export const ERASED_TEXT = '[erased]';

/** Free text, by field name, and the lists in which a name means free text and not a code. */
const FREE_TEXT = ['description', 'note', 'reversalNote'];
const FREE_TEXT_WITHIN: Record<string, string[]> = {
  attempts: ['reason'],
  refunds: ['reason'],
  disputes: ['reason'],
  splits: ['message'],
  discounts: ['reason'],
  discount: ['reason'],
  withdrawal: ['reason'],
};

function scrubField(name: string, value: unknown, within: string): unknown {
  if (value === null || value === undefined) return value;
  if (name === 'customer') return ERASED_CUSTOMER;
  if (name === 'participant') return { name: ERASED_TEXT };
  if (name === 'metadata') return {};
  // No card may be saved for a customer who is gone.
  if (name === 'saveCard') return false;
  if (typeof value !== 'string') return scrub(value, name);
  if (name === 'returnUrl' && URL.canParse(value)) return new URL(value).origin;
  return FREE_TEXT.includes(name) || FREE_TEXT_WITHIN[within]?.includes(name) ? ERASED_TEXT : value;
}

/** Each field keeps its type, so the result still fits its schema. Applying it twice changes nothing. */
export function scrub<Value>(value: Value, within = ''): Value {
  if (Array.isArray(value)) return value.map((entry: unknown) => scrub(entry, within)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, scrubField(name, inner, within)]),
  ) as Value;
}
