// Mails that wait for one address leave as one. Each keeps its own record, and is marked as being sent like any other.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { byCreation } from '#lib/base/records/kind.js';
import { listMailOf } from './pointers.js';
import type { MailState } from './record.js';

const GATHERED_MAX = 20;

/** The others that could leave with this mail, oldest first. */
export async function companionsOf(ctx: Context, merchant: Merchant, mail: MailState): Promise<MailState[]> {
  if (!mail.work?.gathers || mail.personal === undefined) return [];
  const { data } = await listMailOf(ctx, merchant, { email: mail.personal.to }, { limit: GATHERED_MAX });
  return data.filter(({ id, work }) => id !== mail.id && work?.gathers && !work.sending).reverse();
}

/** Of those that are due together the oldest takes the rest, so that they do not each set off alone. */
export const isAwaiting = (mail: MailState, companions: MailState[], now: number): boolean =>
  companions.some((other) => byCreation(other) < byCreation(mail) && (other.work?.dueAt ?? Infinity) <= now);
