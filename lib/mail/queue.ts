import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { deriveId, digest } from '#lib/base/core/ids.js';
import { MINUTE } from '#lib/base/core/time.js';
import { isFromBackup } from '#lib/base/records/hold.js';
import { create } from '#lib/base/records/store.js';
import { UNLISTED_EMAIL } from '#lib/gateways/sportspay/formats.js';
import { isBlocked } from './addresses.js';
import { type Letter, oneLine } from './letter.js';
import { pointTo } from './pointers.js';
import { type MailState, mailKind } from './record.js';
import { ended, SEALED_LETTER, SEALED_LINK } from './rules.js';

const GATHER_MS = 2 * MINUTE;
/** The workers get this long to write a morning's mail, before any of it leaves. */
const RUSH_MS = 4 * MINUTE;
const SPREAD_MS = 6 * MINUTE;

export interface NewMail extends Pick<MailState, 'daily' | 'announces'> {
  /** Tells it from the object's other mails of this topic. The same key is the same mail, however often it is queued. */
  key: string;
  /** The mail shows in this object's timeline, and is erased with it. */
  objectId: string;
  /** A word for its kind, such as `receipt`. Events show it, so it must name no one. */
  topic: string;
  to: string;
  letter: Letter;
  /** For mail that many get at the same hour: it leaves within ten minutes of that, at its address's own moment. */
  rushAt?: number;
  /** It leaves as one with other such mail to its address, and with `wait` gives that a few minutes to come. */
  gather?: 'now' | 'wait';
  /** When the thing that it reports happened. If that was before a restore, it may have been mailed already. */
  happenedAt?: number;
}

export const mailIdFor = ({ objectId, topic, key }: Pick<NewMail, 'objectId' | 'topic' | 'key'>): string =>
  deriveId('mail', objectId, topic, key);

/**
 * Stores a mail, which then sends itself. Call it before the write that ends your own step, so that a crash between
 * the two repeats it. Gives nothing if there is no sender or no real address: the platform must then tell the reader.
 */
export async function queueMail(ctx: Context, merchant: Merchant, mail: NewMail): Promise<MailState | undefined> {
  const { objectId, topic, letter, daily, announces, rushAt } = mail;
  // An earlier release stored addresses as they were pasted.
  const to = cleanEmail(mail.to);
  if (ctx.config.mailSender === undefined || to === UNLISTED_EMAIL || to.endsWith('.invalid')) return undefined;
  const { vault } = merchant;
  const createdAt = ctx.now();
  const offsetMs = Number.parseInt(digest(to.toLowerCase()).slice(0, 8), 16) % SPREAD_MS;
  const gatheredAt = createdAt + (mail.gather === 'wait' ? GATHER_MS : 0);
  const sealedLink = letter.action && vault.seal(SEALED_LINK, letter.action.url);
  const state: MailState = {
    merchantId: merchant.id,
    id: mailIdFor(mail),
    objectId,
    topic,
    createdAt,
    status: 'queued',
    daily,
    announces,
    personal: { to, subject: oneLine(letter.subject), sealedLink },
    work: {
      sealedLetter: vault.seal(SEALED_LETTER, JSON.stringify(letter)),
      dueAt: Math.max(gatheredAt, rushAt === undefined ? 0 : rushAt + RUSH_MS + offsetMs),
      refusals: 0,
      gathers: mail.gather && true,
    },
  };
  const [blocked] = await Promise.all([isBlocked(ctx, merchant, to), pointTo(ctx, merchant, state, to)]);
  const mayHaveLeft = mail.happenedAt !== undefined && (await isFromBackup(ctx, mail.happenedAt));
  const unblocked = mayHaveLeft ? ended(state, { status: 'unconfirmed' }, vault) : { state };
  const change = blocked ? ended(state, { status: 'failed', reason: 'address_blocked' }, vault) : unblocked;
  return (await create(ctx, mailKind, change)).state;
}
