// How the club shows itself to its families and its staff.
import * as z from 'zod';
import { text } from '#lib/base/core/fields.js';

const LOOPBACK = ['localhost', '127.0.0.1'];

function isWebAddress(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname, username } = new URL(address);
  // The logo's host goes into a content security policy, which takes no other characters.
  const isSecure = protocol === 'https:' || (protocol === 'http:' && LOOPBACK.includes(hostname));
  return isSecure && username === '' && /^[a-z\d.-]+$/.test(hostname);
}

const addressSchema = text(1_000).trim().refine(isWebAddress, 'Must be a whole https:// address');

const KEPT = 'Leave it out to keep what is stored, or send null to remove it.';

export const payerMailSchema = z.strictObject({
  oneOffReceipts: z
    .boolean()
    .default(false)
    .describe('Mail a receipt for each payment outside a plan, and for its refunds.'),
});

export const presentationRequestFields = {
  logoUrl: addressSchema.nullish().describe(`An image for the payer's pages and mail. ${KEPT}`),
  refundPolicy: text(2_000).nullish().describe(`Plain text, at the foot of the payer's pages and mail. ${KEPT}`),
  signInUrl: addressSchema.nullish().describe(`Your page that signs staff in to the console again. ${KEPT}`),
  payerMail: payerMailSchema.nullish().describe(KEPT),
};

export const presentationFields = {
  logoUrl: z.string().optional(),
  refundPolicy: z.string().optional(),
  signInUrl: z.string().optional(),
  payerMail: payerMailSchema.optional(),
};

export const presentationViewFields = {
  logoUrl: z.string().nullable(),
  refundPolicy: z.string().nullable(),
  signInUrl: z.string().nullable(),
  payerMail: z.object({ oneOffReceipts: z.boolean() }),
};

type Presentation = z.infer<z.ZodObject<typeof presentationFields>>;

export function presentationView(state: Presentation): z.infer<z.ZodObject<typeof presentationViewFields>> {
  const { logoUrl = null, refundPolicy = null, signInUrl = null, payerMail = { oneOffReceipts: false } } = state;
  return { logoUrl, refundPolicy, signInUrl, payerMail };
}

/** A program that does not know these fields must not erase them with its `PUT`. */
export function presentationAfter(
  sent: z.infer<z.ZodObject<typeof presentationRequestFields>>,
  before: Presentation = {},
): Presentation {
  const kept = <Value>(given: Value | null | undefined, stored: Value | undefined): Value | undefined =>
    given === null ? undefined : (given ?? stored);
  return {
    logoUrl: kept(sent.logoUrl, before.logoUrl),
    refundPolicy: kept(sent.refundPolicy, before.refundPolicy),
    signInUrl: kept(sent.signInUrl, before.signInUrl),
    payerMail: kept(sent.payerMail, before.payerMail),
  };
}
