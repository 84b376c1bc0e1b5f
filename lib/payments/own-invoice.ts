// A platform's own number in place of Dues's tag. A refund made in the portal has nothing else to tie it to its sale.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import type { Kind } from '#lib/base/records/kind.js';
import { readMany } from '#lib/base/records/list.js';
import { read, upsert } from '#lib/base/records/store.js';
import { digitsOfInvoice } from '#lib/gateways/sportspay/formats.js';
import { paymentKind } from './record.js';
import { isRefused, type Payment } from './state.js';

const SHARERS_MAX = 100;

export const invoiceSchema = z
  .string()
  .regex(/^[A-Za-z0-9]{5,20}$/, 'Must be 5 to 20 letters and digits')
  .refine((invoice) => digitsOfInvoice(invoice) === undefined, "Must not have the form of Dues's own tags")
  .describe("SportsPay only: your own order number, which its portal shows as the invoice. The default is Dues's tag.");

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), paymentIds: z.array(z.string()) });

export const ownInvoiceKind: Kind<z.infer<typeof stateSchema>> = { name: 'own-invoice', schema: stateSchema };

/** Comes before any money can move. Safe to repeat. */
export async function noteInvoice(ctx: Context, merchantId: string, invoice: string, paymentId: string): Promise<void> {
  const ref = { merchantId, id: invoice.toUpperCase() };
  await upsert(ctx, ownInvoiceKind, ref, (known) => {
    const paymentIds = known?.paymentIds ?? [];
    if (paymentIds.includes(paymentId)) return undefined;
    if (paymentIds.length >= SHARERS_MAX)
      return new Problem(
        409,
        'wrong_state',
        `This invoice has been used ${SHARERS_MAX} times. Give each order its own.`,
      );
    return { state: { ...ref, paymentIds: [...paymentIds, paymentId] } };
  });
}

/** Undefined unless just one payment with this number can have taken money. */
export async function saleOfInvoice(ctx: Context, merchantId: string, invoice = ''): Promise<Payment | undefined> {
  if (!invoiceSchema.safeParse(invoice).success) return undefined;
  const known = await read(ctx, ownInvoiceKind, { merchantId, id: invoice.toUpperCase() });
  const payments = await readMany(ctx, paymentKind, merchantId, known?.state.paymentIds ?? []);
  const sales = payments.filter(({ attempts }) => !isRefused(attempts[0]));
  return sales.length === 1 ? sales[0] : undefined;
}
