// What a plan keeps about its schedule at SportsPay.
import * as z from 'zod';
import { declineSchema } from '#lib/base/core/fields.js';
import { scheduleMessageSchema } from '#lib/gateways/sportspay/schedules.js';

/** On each instalment. */
export const entryLinkFields = {
  /** Rises each time it is taken off the schedule, because a removed reference cannot be used again. */
  generation: z.int().optional(),
  /** Its first reference, if Dues did not choose that. */
  adoptedReference: z.string().optional(),
  /** The latest dates that Dues gave its entry in place of its own. They are no edit made in the portal. */
  ownDates: z.array(z.string()).optional(),
  /** Dues is taking its entry off the schedule, to hold it until its date is in range. */
  lifting: z.boolean().optional(),
  /** Hosted pages on which it could still be approved, and then reversed for want of an acknowledgement. */
  pages: z.object({ count: z.int(), until: z.number() }).optional(),
  /** The nightly run could charge it while one of its pages is open. */
  racesTheRun: z.boolean().optional(),
  /** Dues acknowledged its payment on a page, so it is paid whatever its entry shows. */
  paidOnPage: z.boolean().optional(),
  /** When its schedule last showed it unpaid, once it has had a page. */
  unpaidAt: z.number().optional(),
  /** How often it has been seen approved since then, and when last. */
  sightings: z.object({ count: z.int(), at: z.number() }).optional(),
};

const answerSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('done'), sealedToken: z.string().optional() }),
  z.object({
    kind: z.literal('refused'),
    decline: declineSchema,
    cause: z.enum(['locked', 'payment_data', 'no_card']).optional(),
  }),
  z.object({ kind: z.literal('unknown') }),
]);

/** Written before a message leaves, by the one process that may send it. Nothing else is sent while it stands. */
const sendingSchema = z.object({
  id: z.string(),
  at: z.number(),
  message: scheduleMessageSchema,
  /** Absent for upkeep, which no one asked for. */
  changeId: z.string().optional(),
  /** What a charge or a new card will have altered: the instalment's declines, and the card's mark. */
  before: z.object({ declines: z.int().optional(), mark: z.string().optional() }),
  answer: answerSchema.optional(),
});
export type Sending = z.infer<typeof sendingSchema>;

export const scheduleLinkSchema = z.object({
  id: z.string(),
  /** How many schedules the plan has had before this one. */
  renewals: z.int().optional(),
  exists: z.boolean(),
  /** The server that knows of the latest change, and when that was. */
  server: z.int(),
  touchedAt: z.number(),
  archived: z.int(),
  cardMark: z.string().optional(),
  /** The plan's card was disputed when this schedule was made, and is not on it. */
  cardWithheld: z.boolean().optional(),
  sending: sendingSchema.optional(),
  /** An entry with no reference could be one of the instalments, so any edit could charge that one twice. */
  unreadable: z.boolean().optional(),
  /** Dues is at work on the schedule, so its being suspended or not says nothing of the plan. */
  keepStage: z.boolean().optional(),
  /** What the gateway's refusals have shown to be needed first. */
  detour: z.enum(['restore', 'renew']).optional(),
  /** The gateway would not cancel it while it was suspended, so it stays suspended for good. */
  abandoned: z.boolean().optional(),
  /** Upkeep was refused, and rests until then. */
  stuckUntil: z.number().optional(),
  failingSince: z.number().optional(),
  /** Reasons to read the schedule again: soon, and after the last hosted page has closed. */
  checkAt: z.number().optional(),
  pagesEndAt: z.number().optional(),
  /** A page charges one instalment. If this one does, its payer has asked for these to follow. */
  afterPage: z
    .object({ checkoutId: z.string(), terms: z.array(z.object({ number: z.int(), amount: z.int() })) })
    .optional(),
});
export type ScheduleLink = z.infer<typeof scheduleLinkSchema>;
