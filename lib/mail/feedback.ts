// Bounces and complaints, as the configuration set publishes them. Only SES's topic may write them to the queue.
import * as z from 'zod';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { parseJson } from '#lib/base/core/json.js';
import { MAIL_TAG } from '#lib/base/core/ports.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { read, update } from '#lib/base/records/store.js';
import { block } from './addresses.js';
import { mailKind } from './record.js';
import { type Ending, ended } from './rules.js';

const feedbackSchema = z.object({
  eventType: z.string(),
  mail: z.object({ tags: z.object({ [MAIL_TAG]: z.tuple([z.string().max(256)]) }) }),
  bounce: z.object({ bounceType: z.string() }).optional(),
  complaint: z.object({ complaintFeedbackType: z.string().nullish() }).optional(),
});

function endingOf({ eventType, bounce, complaint }: z.infer<typeof feedbackSchema>): Ending | undefined {
  switch (eventType) {
    case 'Bounce':
      return { status: 'bounced', reason: bounce?.bounceType === 'Permanent' ? 'permanent' : 'temporary' };
    case 'Complaint':
      return complaint?.complaintFeedbackType === 'not-spam' ? undefined : { status: 'complained' };
    case 'Reject':
      return { status: 'failed', reason: 'rejected' };
    default:
      return undefined;
  }
}

export async function readFeedback(ctx: Context, body: string): Promise<void> {
  // SES also writes a line of plain text, when it tries the topic.
  const feedback = feedbackSchema.safeParse(parseJson(body)).data;
  const ending = feedback && endingOf(feedback);
  if (feedback === undefined || ending === undefined) return;
  const { merchantId, id } = parseRecordKey(Buffer.from(feedback.mail.tags[MAIL_TAG][0], 'base64url').toString());
  const record = await read(ctx, mailKind, { merchantId, id });
  if (record === undefined) return;
  const { status, reason, personal } = record.state;
  // A doubled message must not block an address again that someone has mended since.
  if (status === 'complained' || (status === ending.status && (reason === ending.reason || reason === 'permanent')))
    return;
  const merchant = await loadMerchant(ctx, merchantId);
  if (personal && (ending.status === 'complained' || ending.reason === 'permanent'))
    await block(ctx, merchant, personal.to);
  const { changed } = await update(ctx, mailKind, record, (mail) =>
    mail.status === ending.status && mail.reason === ending.reason ? undefined : ended(mail, ending, merchant.vault),
  );
  if (changed && ending.status === 'failed') ctx.metric('MailFailures');
}
