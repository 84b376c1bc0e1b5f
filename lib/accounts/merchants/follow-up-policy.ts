import * as z from 'zod';

export const followUpPolicySchema = z.strictObject({
  retryAfterDays: z
    .array(z.int().min(1).max(60))
    .max(8)
    .overwrite((days) => [...new Set(days)].sort((a, b) => a - b))
    .default([2, 5, 9, 14])
    .describe('Days after a soft decline on which the instalment is tried again.'),
  finalAction: z
    .enum(['leave_past_due', 'skip', 'pause', 'cancel'])
    .default('leave_past_due')
    .describe('What happens when the retries run out. `skip` removes the instalment and goes on with the rest.'),
  reminderDaysBefore: z
    .int()
    .min(1)
    .max(30)
    .nullable()
    .default(3)
    .describe('When the payer is reminded of a due date. Null sends no reminders.'),
  noticeDays: z
    .int()
    .min(0)
    .max(30)
    .default(0)
    .describe('How many days a raised, added or earlier charge waits after the payer has been told of it.'),
  receipts: z.boolean().default(true).describe('Send a receipt for each payment and refund of a plan.'),
});
