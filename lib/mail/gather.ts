// Mails that wait for one address leave as one. Each keeps its own record, and is marked as being sent like any other.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { byCreation } from '#lib/base/records/kind.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { listMailOf } from './pointers.js';
import type { MailState } from './record.js';

const GATHERED_MAX = 20;

/** The others that could leave with this mail, oldest first. */
export async function companionsOf(ctx: Context, merchant: Merchant, mail: MailState): Promise<MailState[]> {
  if (!mail.work?.gathers || mail.personal === undefined) return [];
  const { data } = await listMailOf(ctx, merchant, { email: mail.personal.to }, { limit: GATHERED_MAX });
  // What a backup holds may have left already.
  const since = (await latestRestore(ctx))?.noticedAt ?? 0;
  return data
    .filter(({ id, work, createdAt }) => id !== mail.id && work?.gathers && !work.sending && createdAt >= since)
    .reverse();
}

/** False for a mail that is stored already, and while the day's mail can still take it along. */
export async function hasHadDailyMail(
  ctx: Context,
  merchant: Merchant,
  { email, since, mailId }: { email: string; since: number; mailId: string },
): Promise<boolean> {
  const { data } = await listMailOf(ctx, merchant, { email: cleanEmail(email) }, { limit: GATHERED_MAX });
  const hasLeft = ({ daily, status, work, createdAt, sentAt = createdAt }: MailState): boolean =>
    daily === true && sentAt >= since && (status === 'sent' || work?.sending === true);
  return data.some(hasLeft) && data.every(({ id }) => id !== mailId);
}

/** Of those that are due together the oldest takes the rest, so that they do not each set off alone. */
export const isAwaiting = (mail: MailState, companions: MailState[], now: number): boolean =>
  companions.some((other) => byCreation(other) < byCreation(mail) && (other.work?.dueAt ?? Infinity) <= now);
