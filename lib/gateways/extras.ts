// What may ride along with a payment: fees, line items for the deposit report, and transfers to other merchants.
import * as z from 'zod';
import { amountSchema, text } from '#lib/base/core/fields.js';

export const feesSchema = z.object({
  /** CustomerPay: the gateway's fee, added to what the payer pays. */
  processing: z.int().optional(),
  platform: z.object({ amount: z.int(), paidBy: z.enum(['payer', 'merchant']) }).optional(),
});
export type Fees = z.infer<typeof feesSchema>;

const LINES_MAX = 20;
const lines = z
  .array(z.strictObject({ description: text(200), amount: amountSchema }).meta({ id: 'ReportingLine' }))
  .min(1)
  .max(LINES_MAX)
  .optional();

const splitSchema = z
  .strictObject({
    terminalId: z.string().regex(/^[A-Za-z0-9]{8}$/, 'Must be exactly 8 letters or digits'),
    group: z
      .string()
      .regex(/^[A-Za-z0-9]{1,8}$/, 'Must be 1 to 8 letters or digits')
      .describe('The transfer group of both terminals.'),
    amount: amountSchema,
    message: text(200).optional(),
  })
  .meta({ id: 'ReportingSplit' });

export const reportingSchema = z
  .strictObject({
    programs: lines,
    players: lines,
    accounts: lines,
    splits: z
      .array(splitSchema)
      .min(1)
      .max(9)
      .optional()
      .describe('Parts of the amount that go on to other terminals.'),
  })
  .meta({
    id: 'Reporting',
    description: "Lines for SportsPay's deposit report. No list may add up to more than the amount.",
  });
export type Reporting = z.infer<typeof reportingSchema>;
