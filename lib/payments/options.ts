// The request fields that only one provider can honour. The other refuses them, rather than dropping them unseen.
import type * as z from 'zod';
import { ipSchema } from '#lib/accounts/keys/decline-limit.js';
import type { Provider } from '#lib/base/core/fields.js';
import { invalidFields } from '#lib/base/core/problem.js';
import {
  browserInfoSchema,
  gatewayFieldsSchema,
  recoverSchema,
  storedCredentialSchema,
} from '#lib/gateways/options.js';

/** Spread into a request's schema. */
export const optionFields = {
  recover: recoverSchema.nullish().describe("Spreedly only. Replaces the merchant's backups; null sends none."),
  gatewayFields: gatewayFieldsSchema.optional(),
  storedCredential: storedCredentialSchema.optional(),
  browserInfo: browserInfoSchema
    .optional()
    .describe(
      'Spreedly only. From its `serializeBrowserInfo`. If the merchant has an SCA provider, 3-D Secure then comes first.',
    ),
  ip: ipSchema,
};
export type OptionRequest = z.infer<z.ZodObject<typeof optionFields>>;

const FOREIGN = {
  sportspay: {
    names: Object.keys(optionFields).filter((name) => name !== 'ip'),
    message: 'Only Spreedly takes this, and this is a SportsPay payment',
  },
  spreedly: {
    names: ['platformFee', 'processingFee', 'reporting'],
    message: 'Only SportsPay takes this, and this is a Spreedly payment',
  },
};

export function checkOptions(provider: Provider, request: Record<string, unknown>): void {
  const { names, message } = FOREIGN[provider];
  const errors = names.filter((name) => (request[name] ?? undefined) !== undefined).map((path) => ({ path, message }));
  if (errors.length > 0) throw invalidFields(errors, 'option_not_supported');
}
