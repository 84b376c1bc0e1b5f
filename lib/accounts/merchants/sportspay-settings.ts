// What a merchant tells Dues about SportsPay: the request, the part that is stored openly, and the secret part.
import * as z from 'zod';

export const sportspaySettingsSchema = z.object({
  terminalId: z.string().regex(/^[A-Za-z0-9]{8}$/, 'Must be exactly 8 letters or digits'),
  dynamicUrls: z.boolean().default(false).describe('The terminal has the DYNAMICURL option.'),
  customerPay: z.boolean().default(false).describe('The contract passes the processing fee on to the payer.'),
  closedTabRescue: z
    .boolean()
    .default(false)
    .describe('Watch open checkouts, to capture a payment whose payer never came back.'),
});

export const sportspaySecretsSchema = z.object({ password: z.string().min(1).max(64) });

export const sportspayRequestSchema = z.strictObject({
  ...sportspaySettingsSchema.shape,
  ...sportspaySecretsSchema.shape,
});
