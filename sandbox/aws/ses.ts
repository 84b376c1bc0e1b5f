// SES, with its rate, its daily quota, its rules for addresses, and the bounces that it publishes.
import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { DAY, instant, SECOND } from '#lib/base/core/time.js';
import { Book } from '../simulators/books.js';
import type { FaultSource } from '../simulators/faults.js';

export const CONFIGURATION_SET = 'dues';

const part = z.object({ Data: z.string() }).transform(({ Data }) => Data);
const tagText = z.string().regex(/^[\w-]{1,256}$/);
const ADDRESS = /[\w!#$%&'*+/=?^`{|}~.-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+/.source;
const address = z.string().regex(new RegExp(`^${ADDRESS}$`));
const SENDER = new RegExp(`^(?:(?:"[ !#-[\\]-~]*"|[\\w =?+/-]+) <(${ADDRESS})>|(${ADDRESS}))$`);

const sendEmailSchema = z.object({
  FromEmailAddress: z.string().regex(SENDER),
  ReplyToAddresses: z.array(address).default([]),
  Destination: z.object({ ToAddresses: z.tuple([address]) }),
  Content: z.object({ Simple: z.object({ Subject: part, Body: z.object({ Text: part, Html: part }) }) }),
  ConfigurationSetName: z.string().optional(),
  EmailTags: z.array(z.object({ Name: tagText, Value: tagText })).default([]),
});
type SendEmail = z.infer<typeof sendEmailSchema>;

/** As a mail program shows it. */
export interface ReceivedMail {
  from: string;
  replyTo: string | null;
  to: string;
  subject: string;
  text: string;
  html: string;
  sentAt: string;
}

const refusal = (status: number, type: string, message = type): Response =>
  Response.json({ message }, { status, headers: { 'x-amzn-errortype': type } });

const decoded = (header: string): string =>
  header.replace(/=\?UTF-8\?B\?([\w+/=]*)\?=(?: (?==\?))?/g, (_, word: string) =>
    Buffer.from(word, 'base64').toString(),
  );

export class Ses {
  readonly mailbox: Book<ReceivedMail>;
  /** What an account usually has once it has left SES's own sandbox. */
  account = {
    perSecond: 14,
    perDay: 50_000,
    isInProduction: true,
    enforcement: 'HEALTHY',
    /** Each verified address or domain, with the state of its DKIM. */
    identities: { 'dues.example': 'SUCCESS' } as Record<string, string>,
  };
  /** Takes what the configuration set's topic would pass to the mail queue. */
  publish: (body: string) => Promise<void> = () => Promise.resolve();
  #takenAt: number[] = [];
  readonly #faults: FaultSource;
  readonly #now: () => number;

  constructor(file: string | undefined, faults: FaultSource, now: () => number) {
    this.mailbox = new Book(file);
    this.#faults = faults;
    this.#now = now;
  }

  async sendEmail(body: unknown): Promise<Response> {
    const { data: mail, error } = sendEmailSchema.safeParse(body);
    if (error) return refusal(400, 'BadRequestException', `Illegal ${error.issues[0]?.path.join('.')}`);
    if ((mail.ConfigurationSetName ?? CONFIGURATION_SET) !== CONFIGURATION_SET)
      return refusal(404, 'NotFoundException');
    const fault = this.#faults.take('SendEmail');
    if (fault === 'rate_limit' || !this.#hasRoom()) return refusal(429, 'TooManyRequestsException');
    if (fault === 'outage') return refusal(503, 'ServiceUnavailable');
    if (fault === 'lose_request') return refusal(500, 'InternalFailure');
    if (this.account.enforcement === 'SHUTDOWN') return refusal(400, 'SendingPausedException');
    if (!this.account.isInProduction || fault === 'bad_credentials' || fault === 'decline')
      return refusal(400, 'MessageRejected', 'Email address is not verified.');

    this.#takenAt.push(this.#now());
    const MessageId = randomUUID();
    // The addresses of SES's own mailbox simulator.
    const simulated = /^(bounce|complaint)(\+.*)?@simulator\.amazonses\.com$/.exec(
      mail.Destination.ToAddresses[0],
    )?.[1];
    if (fault === 'bounce' || simulated === 'bounce') {
      await this.#tell(mail, MessageId, {
        eventType: 'Bounce',
        bounce: { bounceType: 'Permanent', bounceSubType: 'General' },
      });
    } else this.#deliver(mail, MessageId);
    if (simulated === 'complaint')
      await this.#tell(mail, MessageId, { eventType: 'Complaint', complaint: { complaintFeedbackType: 'abuse' } });
    const isAnswerLost = fault === 'lose_reply' || fault === 'hidden_success' || fault === 'garbled_reply';
    return isAnswerLost ? refusal(500, 'InternalFailure') : Response.json({ MessageId });
  }

  describe(path: string): Response {
    const { perSecond, perDay, isInProduction, enforcement, identities } = this.account;
    if (path === '/v2/email/account') {
      return Response.json({
        SendQuota: { MaxSendRate: perSecond, Max24HourSend: perDay },
        ProductionAccessEnabled: isInProduction,
        EnforcementStatus: enforcement,
        SendingEnabled: enforcement !== 'SHUTDOWN',
      });
    }
    const Status = identities[decodeURIComponent(path.replace('/v2/email/identities/', ''))];
    if (Status === undefined) return refusal(404, 'NotFoundException');
    return Response.json({
      VerifiedForSendingStatus: true,
      DkimAttributes: { Status, SigningEnabled: Status === 'SUCCESS' },
    });
  }

  #hasRoom(): boolean {
    const now = this.#now();
    const { perSecond, perDay } = this.account;
    if ((this.#takenAt[0] ?? now) <= now - DAY) this.#takenAt = this.#takenAt.filter((at) => at > now - DAY);
    return this.#takenAt.length < perDay && (this.#takenAt.at(-perSecond) ?? -Infinity) < now - (now % SECOND);
  }

  #deliver({ FromEmailAddress, ReplyToAddresses, Destination, Content }: SendEmail, messageId: string): void {
    const { Subject: subject, Body } = Content.Simple;
    this.mailbox.set(messageId, {
      from: decoded(FromEmailAddress),
      replyTo: ReplyToAddresses[0] ?? null,
      to: Destination.ToAddresses[0],
      subject,
      text: Body.Text,
      html: Body.Html,
      sentAt: instant(this.#now()),
    });
  }

  /** Without a configuration set nobody hears of it. */
  async #tell(
    { ConfigurationSetName, EmailTags, Destination }: SendEmail,
    messageId: string,
    news: object,
  ): Promise<void> {
    if (ConfigurationSetName === undefined) return;
    const own = Object.fromEntries(EmailTags.map(({ Name, Value }) => [Name, [Value]]));
    const tags = { 'ses:configuration-set': [ConfigurationSetName], ...own };
    await this.publish(JSON.stringify({ ...news, mail: { messageId, destination: Destination.ToAddresses, tags } }));
  }
}
