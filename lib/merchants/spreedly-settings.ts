// What a merchant tells Dues about Spreedly: the request, the part that is stored openly, and the secret part.
import * as z from 'zod';
import { text } from '../core/fields.js';

export const spreedlySettingsSchema = z.object({ environmentKey: text(100), gatewayToken: text(100) });

export const spreedlySecretsSchema = z.object({ accessSecret: text(200), signingSecret: text(200).optional() });

export const spreedlyRequestSchema = z.strictObject({
  ...spreedlySettingsSchema.shape,
  ...spreedlySecretsSchema.shape,
});
