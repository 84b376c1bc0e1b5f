// From an invoice tag to its plan. Dues's own tags are made from the plan's id; an adopted schedule's needs a pointer.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import type { Kind } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';
import { digitsOfInvoice, isPlainInvoice } from '#lib/gateways/sportspay/formats.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { planKind } from '../record.js';
import type { Plan } from '../state.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  /** Absent once a second plan has the tag, which then names neither. */
  planId: z.string().optional(),
});

export const invoicePointerKind: Kind<z.infer<typeof stateSchema>> = { name: 'invoice-pointer', schema: stateSchema };

const TAG_LENGTH_MAX = 60;

/** A tag can hold what a key cannot. */
const pointerIdOf = (invoice: string): string => (isPlainInvoice(invoice) ? invoice : digest(invoice).slice(0, 32));

/** As the gateway has it, since that is what its sales and refunds carry. */
export const tagOf = ({ invoice }: Schedule): string | undefined => invoice?.slice(0, TAG_LENGTH_MAX);

/** Comes before the plan's own record. Safe to repeat. */
export async function pointToPlan(ctx: Context, { merchantId, id: planId, invoice }: Plan): Promise<void> {
  const ref = { merchantId, id: pointerIdOf(invoice) };
  await upsert(ctx, invoicePointerKind, ref, (pointer) => {
    if (pointer === undefined) return { state: { ...ref, planId } };
    return (pointer.planId ?? planId) === planId ? undefined : { state: ref };
  });
}

/** For a plan that was adopted without its tag, or has since moved to a schedule of Dues's own. */
export async function withTheirTag<P extends Plan>(ctx: Context, plan: P, schedule: Schedule | undefined): Promise<P> {
  const invoice = schedule && tagOf(schedule);
  if (invoice === undefined || invoice.toUpperCase() === plan.invoice.toUpperCase()) return plan;
  const tagged = { ...plan, invoice };
  await pointToPlan(ctx, tagged);
  return tagged;
}

/** An adopted schedule's tag may also be on sales that Dues never saw, so it counts only for the plan's own card. */
export async function planOfInvoice(
  ctx: Context,
  merchantId: string,
  { invoice, last4 }: { invoice?: string; last4?: string },
): Promise<Plan | undefined> {
  if (invoice === undefined) return undefined;
  const readPlan = async (id: string | undefined): Promise<Plan | undefined> =>
    id === undefined ? undefined : (await read(ctx, planKind, { merchantId, id }))?.state;
  const digits = digitsOfInvoice(invoice);
  const own = await readPlan(digits && `plan_${digits}`);
  if (own) return own;
  const adopted = await readPlan(
    (await read(ctx, invoicePointerKind, { merchantId, id: pointerIdOf(invoice) }))?.state.planId,
  );
  const known = [adopted?.card, adopted?.formerCard].flatMap((one) => one?.card.last4 ?? []);
  return last4 === undefined || known.length === 0 || known.includes(last4) ? adopted : undefined;
}
