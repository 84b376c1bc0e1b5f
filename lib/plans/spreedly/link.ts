// What a plan keeps when Dues itself charges its instalments. Each try is a payment of its own.
import * as z from 'zod';

const chargeFields = { number: z.int(), paymentId: z.string() };

/** Written before its payment is, so whoever finds it makes or reads that same payment. Only one stands at a time. */
const chargingSchema = z.object({
  ...chargeFields,
  at: z.number(),
  /** Absent for a charge that its due date brought. */
  changeId: z.string().optional(),
  /** The change is a retry, which no one attends. */
  isRetry: z.boolean().optional(),
  /** The plan has since been given another card. */
  outdated: z.boolean().optional(),
  byPayer: z.boolean().optional(),
  sealedOptions: z.string().optional(),
});
export type Charging = z.infer<typeof chargingSchema>;

export const chargesSchema = z.object({
  /** How many payments the plan has begun. The next one's id derives from it. */
  count: z.int(),
  charging: chargingSchema.optional(),
  /** The change whose first charge passed 3-D Secure. Its other charges follow under that agreement. */
  confirmedChangeId: z.string().optional(),
  /** Failed payments that the gateway will be asked about once more. Until then their instalments are left alone. */
  doubts: z.array(z.object({ ...chargeFields, checkAt: z.number() })).optional(),
  /** No edit charges anything by itself at once, so a mistake can still be undone. */
  quietUntil: z.number().optional(),
  /** Charges in a row that never reached an issuer. */
  outage: z.object({ count: z.int(), until: z.number() }).optional(),
  /** Missed instalments are made up one a day, and none on the day that a card is given. */
  caughtUpOn: z.string().optional(),
});
export type Charges = z.infer<typeof chargesSchema>;
