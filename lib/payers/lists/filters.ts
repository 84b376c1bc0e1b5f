// The filters that the lists share. They live here, above what they list, because only search knows an address's objects.
import * as z from 'zod';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail, isSameEmail } from '#lib/base/core/email.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { type Customer, customerSchema, dateSchema, programSchema } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { byCreation, type Kind, type Ref } from '#lib/base/records/kind.js';
import { list, type Page, readMany } from '#lib/base/records/list.js';
import { walkCustomer } from '../search/walk.js';

export const filterFields = {
  program: programSchema.optional(),
  from: dateSchema.optional().describe("Only what was made on or after this date, in the merchant's time zone."),
  to: dateSchema.optional().describe('Only what was made on or before this date.'),
  email: customerSchema.shape.email
    .optional()
    .describe('Only this address, in any letter case. It lags by a few seconds.'),
};
export type Filters = z.infer<z.ZodObject<typeof filterFields>>;

type Listed = Ref & { createdAt: number; customer: Customer; program?: string };

function rangeOf({ timeZone }: MerchantState, { from, to }: Filters): { from?: string; to?: string } {
  if (from !== undefined && to !== undefined && to < from) throw invalid('to', `Must not be before from, ${from}`);
  return {
    from: from && dayOrder(timeZone, from),
    to: to && to < '9999' ? dayOrder(timeZone, addDays(to, 1)) : undefined,
  };
}

export function matcherOf(merchant: MerchantState, filters: Filters): (state: Listed) => boolean {
  const { from = '', to = '~' } = rangeOf(merchant, filters);
  const { program, email } = filters;
  return (state) =>
    (program ?? state.program) === state.program &&
    (email === undefined || isSameEmail(email, state.customer.email)) &&
    byCreation(state) >= from &&
    byCreation(state) < to;
}

/** Reads the narrowest list that there is. The caller still checks `group`, which only speeds an unfiltered list. */
export async function listFiltered<State extends Listed, EventType extends string>(
  ctx: Context,
  merchant: MerchantState,
  kind: Kind<State, EventType>,
  { group, limit, cursor, ...filters }: Filters & { group?: string; limit: number; cursor?: string },
): Promise<Page<State>> {
  const { program, email } = filters;
  const [merchantId, matches, range] = [merchant.id, matcherOf(merchant, filters), rangeOf(merchant, filters)];
  if (email === undefined) {
    // A group need not be in the order of creation.
    const narrowed = range.from === undefined && range.to === undefined ? { group } : range;
    return list(ctx, kind, { merchantId, program, limit, cursor, ...narrowed });
  }
  const walk = { merchantId, limit, cursor, wanted: ({ type }: { type: string }) => type === kind.name };
  const { data, nextCursor } = await walkCustomer(ctx, walk, emailKey(cleanEmail(email)));
  const states = await readMany(
    ctx,
    kind,
    merchantId,
    data.map(({ id }) => id),
  );
  return { data: states.filter(matches), nextCursor };
}
