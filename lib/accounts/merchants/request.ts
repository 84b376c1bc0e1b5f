import * as z from 'zod';
import { currencySchema, localeSchema, text } from '#lib/base/core/fields.js';
import { accountsSchema } from './accounts.js';
import { contactRequestSchema } from './contact.js';
import { followUpPolicySchema } from './follow-up-policy.js';
import { presentationRequestFields } from './presentation.js';
import { sportspayRequestSchema } from './sportspay-settings.js';
import { spreedlyRequestSchema } from './spreedly-settings.js';
import { timeZoneSchema } from './time-zone.js';

const originSchema = text(300)
  .refine((origin) => /^https?:\/\/[^/?#]+\/?$/i.test(origin) && URL.canParse(origin), {
    error: 'Must be an origin with no path, such as https://club.example',
    abort: true,
  })
  .overwrite((origin) => (URL.canParse(origin) ? new URL(origin).origin : origin));

const KEPT_UNLESS_SENT =
  'Leave it out to keep what is stored, or send null to remove it. A replaced or removed account is kept in `formerAccounts`.';

export const merchantRequestSchema = z.strictObject({
  name: text(200),
  timeZone: timeZoneSchema.default('America/Toronto'),
  currency: currencySchema.default('CAD'),
  locale: localeSchema.default('en'),
  allowedOrigins: z
    .array(originSchema)
    .max(20)
    .default([])
    .describe("This merchant's own sites, beside the platform's."),
  declineLimit: z
    .int()
    .min(1)
    .max(10_000)
    .default(200)
    .describe('Declines that one key may have in 10 minutes before it is refused, against card testing.'),
  contact: contactRequestSchema
    .nullish()
    .describe('At the foot of every mail. Leave it out to keep what is stored, or send null to remove it.'),
  ...presentationRequestFields,
  accounts: accountsSchema
    .nullish()
    .describe("The names and codes of the journal's accounts. Leave it out to keep what is stored."),
  sportspay: sportspayRequestSchema.nullish().describe(KEPT_UNLESS_SENT),
  spreedly: spreedlyRequestSchema.nullish().describe(KEPT_UNLESS_SENT),
  followUp: followUpPolicySchema.prefault({}),
});
export type MerchantRequest = z.infer<typeof merchantRequestSchema>;
