import * as z from 'zod';
import { instantSchema, localeSchema, providerSchema } from '#lib/base/core/fields.js';
import { instant } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { addsFields } from '#lib/base/records/kind.js';
import { accountsSchema } from './accounts.js';
import { MERCHANT_KIND } from './address.js';
import { contactSchema } from './contact.js';
import { followUpPolicySchema } from './follow-up-policy.js';
import { presentationFields, presentationView, presentationViewFields } from './presentation.js';
import { sportspaySettingsSchema } from './sportspay-settings.js';
import { spreedlySettingsSchema } from './spreedly-settings.js';

const settingsFields = {
  name: z.string(),
  timeZone: z.string(),
  currency: z.string(),
  locale: localeSchema,
  allowedOrigins: z.array(z.string()),
  declineLimit: z.int(),
  followUp: followUpPolicySchema,
};

const formerAccountFields = { provider: providerSchema, account: z.string().describe('The terminal or environment.') };

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  ...settingsFields,
  contact: contactSchema.optional(),
  accounts: accountsSchema.optional(),
  ...presentationFields,
  /** When `payerMail.oneOffReceipts` was turned on. Nothing older gets a receipt. */
  receiptsSince: z.number().optional(),
  sportspay: sportspaySettingsSchema.optional(),
  spreedly: spreedlySettingsSchema.optional(),
  /** Oldest first. Their settings are sealed with the credentials. */
  formerAccounts: z.array(z.object({ ...formerAccountFields, replacedAt: z.number() })).optional(),
  /** The merchant's own data key, which only KMS can open, and only for this merchant. */
  wrappedKey: z.string(),
  /** The gateway credentials, sealed with the data key. */
  sealedSecrets: z.string(),
  /** Lets the notification receiver check its URL without access to KMS. */
  notificationSecretDigest: z.string(),
  /** How often that URL has been replaced. */
  notificationGeneration: z.int(),
});
export type MerchantState = z.infer<typeof stateSchema>;

export const merchantSnapshotSchema = z
  .object({
    id: z.string(),
    ...settingsFields,
    contact: contactSchema.nullable(),
    accounts: accountsSchema.default({}),
    ...presentationViewFields,
    sportspay: sportspaySettingsSchema.nullable(),
    spreedly: spreedlySettingsSchema.nullable(),
    formerAccounts: z
      .array(z.object({ ...formerAccountFields, replacedAt: instantSchema }))
      .describe('Replaced or removed gateway accounts. Plans and payments that were made on one still use it.'),
    createdAt: instantSchema,
  })
  .meta({ id: 'MerchantSummary' });

/** Parsing leaves out every field that the schema does not name. */
export function merchantSnapshot(state: MerchantState): z.infer<typeof merchantSnapshotSchema> {
  const { contact = null, sportspay = null, spreedly = null } = state;
  const formerAccounts = (state.formerAccounts ?? []).map((one) => ({ ...one, replacedAt: instant(one.replacedAt) }));
  return merchantSnapshotSchema.parse({
    ...state,
    ...presentationView(state),
    contact,
    sportspay,
    spreedly,
    formerAccounts,
    createdAt: instant(state.createdAt),
  });
}

export const merchantKind: Kind<MerchantState, 'merchant.updated'> = {
  name: MERCHANT_KIND,
  schema: stateSchema,
  migrations: [addsFields],
  published: {
    schema: merchantSnapshotSchema,
    view: merchantSnapshot,
    events: { 'merchant.updated': "The merchant's settings or credentials changed." },
  },
};
