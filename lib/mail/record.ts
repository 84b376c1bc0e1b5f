import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instant, instantOrNull } from '#lib/base/core/time.js';
import { byCreation, type Kind } from '#lib/base/records/kind.js';

export const KEPT_MS = 400 * DAY;

/** The mails that did not, or may not, reach their reader. */
export const UNDELIVERED = 'undelivered';

const statusSchema = z.enum(['queued', 'sent', 'unconfirmed', 'failed', 'bounced', 'complained']);
const reasonSchema = z.enum(['refused', 'rejected', 'address_blocked', 'erased', 'permanent', 'temporary']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  objectId: z.string(),
  topic: z.string(),
  createdAt: z.number(),
  status: statusSchema,
  reason: reasonSchema.optional(),
  sentAt: z.number().optional(),
  /** It counts as its address's one mail of the day. */
  daily: z.boolean().optional(),
  /** A charge depends on it. */
  announces: z.boolean().optional(),
  /** The mails that left inside this one. SES knows only this one. */
  carried: z.array(z.string()).optional(),
  /** Absent once erased. The link is sealed, because it opens the payer's page. */
  personal: z.object({ to: z.string(), subject: z.string(), sealedLink: z.string().optional() }).optional(),
  /** Present while it is queued. */
  work: z
    .object({
      sealedLetter: z.string(),
      dueAt: z.number(),
      /** The second in which the pace lets it go. */
      turnAt: z.number().optional(),
      /** Written before SES is called, by the one process that may call it. */
      sending: z.boolean().optional(),
      refusals: z.int(),
      /** It may leave as one with the others to its address. */
      gathers: z.boolean().optional(),
    })
    .optional(),
});
export type MailState = z.infer<typeof stateSchema>;

/** What events hold. It names no one, so erasing a mail needs no rewrite of the log. */
const summarySchema = z
  .object({
    id: z.string(),
    objectId: z.string().describe('What the mail is about, such as a plan.'),
    topic: z.string().describe('Such as `reminder` or `receipt`.'),
    status: statusSchema.describe('`sent` means that SES took it. After `unconfirmed` it may have.'),
    reason: reasonSchema.nullable().describe('Why it failed, or for a bounce whether the address is gone for good.'),
    createdAt: instantSchema,
    sentAt: instantSchema.nullable(),
  })
  .meta({ id: 'MailSummary' });

function summaryOf(mail: MailState): z.infer<typeof summarySchema> {
  const { id, objectId, topic, status, reason = null, createdAt, sentAt } = mail;
  return { id, objectId, topic, status, reason, createdAt: instant(createdAt), sentAt: instantOrNull(sentAt) };
}

export const mailSchema = summarySchema
  .extend({
    to: z.string().nullable().describe('Null once erased, as is `subject`.'),
    subject: z.string().nullable(),
    addressBlocked: z.boolean().describe('No mail goes to this address until it is unblocked.'),
  })
  .meta({ id: 'Mail' });

export function mailView(mail: MailState, addressBlocked: boolean): z.infer<typeof mailSchema> {
  return { ...summaryOf(mail), to: mail.personal?.to ?? null, subject: mail.personal?.subject ?? null, addressBlocked };
}

const EVENTS = {
  'mail.sent': 'SES took a mail. In all mail events `detail.about` names its object.',
  'mail.unconfirmed': "SES may have taken a mail, so it is not sent again. `detail.url` is the reader's link.",
  'mail.failed': "Dues gave up on a mail. `detail.url` is the reader's link, for you to pass on.",
  'mail.bounced':
    "A mail came back. If `reason` is `permanent`, its address is blocked. `detail.url` is the reader's link.",
  'mail.complained': 'The reader marked a mail as spam, so its address is blocked.',
  'mail.unblocked': 'Someone let mail go to the address of this mail again.',
};
export type MailEvent = keyof typeof EVENTS;

export const mailKind: Kind<MailState, MailEvent> = {
  name: 'mail',
  schema: stateSchema,
  punctual: true,
  dueAt: ({ work }) => work?.dueAt,
  lane: () => 'mail',
  listOrder: byCreation,
  group: (mail) =>
    ['queued', 'sent'].includes(mail.status) || mail.personal === undefined
      ? undefined
      : { name: UNDELIVERED, order: byCreation(mail) },
  discardAt: ({ createdAt }) => createdAt + KEPT_MS,
  published: { schema: summarySchema, view: summaryOf, events: EVENTS },
};
