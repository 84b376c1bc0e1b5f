import * as z from 'zod';

export const followUpPolicySchema = z.strictObject({
  retryAfterDays: z
    .array(z.int().min(1).max(60))
    .max(8)
    .default([2, 5, 9, 14])
    .describe('Days after a soft decline on which the instalment is tried again.'),
});
