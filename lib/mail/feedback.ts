// Bounces and complaints, as the configuration set publishes them. Only SES's topic may write them to the queue.
import * as z from 'zod';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { parseJson } from '#lib/base/core/json.js';
import { MAIL_TAG } from '#lib/base/core/ports.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { read, readRecords, update } from '#lib/base/records/store.js';
import { block } from './addresses.js';
import { reportNotTold } from './not-told.js';
import { type MailState, mailKind } from './record.js';
import { type Ending, ended, type MailChange } from './rules.js';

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
  const rule = (mail: MailState): MailChange | undefined =>
    mail.status === ending.status && mail.reason === ending.reason ? undefined : ended(mail, ending, merchant.vault);
  // The mail that SES names goes last, because only its status says that there is work to do.
  const refs = (record.state.carried ?? []).map((carriedId) => ({ merchantId, id: carriedId }));
  const others = await readRecords(ctx, mailKind, refs);
  // A bounce can take hours, and by then the plan has stopped looking.
  for (const { state } of [...others, record])
    if (state.announces && ending.status !== 'complained') await reportNotTold(ctx, state);
  for (const carried of others) await update(ctx, mailKind, carried, rule);
  const { changed } = await update(ctx, mailKind, record, rule);
  if (changed && ending.status === 'failed') ctx.metric('MailFailures');
}
