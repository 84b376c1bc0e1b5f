// What SES's answer, or its silence, does to a mail.

import type { MailOutcome } from '#lib/base/core/ports.js';
import { HOUR, MINUTE } from '#lib/base/core/time.js';
import type { Vault } from '#lib/base/core/vault.js';
import type { Change } from '#lib/base/records/kind.js';
import type { MailEvent, MailState } from './record.js';

export const SEALED_LETTER = 'mail letter';
export const SEALED_LINK = 'mail link';

/** About a day in all, which leaves time to mend the sender or the account. */
const REFUSAL_DELAYS_MS = [2 * MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR, 8 * HOUR, 8 * HOUR];
/** AWS advises waiting up to ten minutes. */
const THROTTLE_DELAY_MS = 2 * MINUTE;
const JITTER_MS = 3 * MINUTE;

export type MailChange = Change<MailState, MailEvent>;
export type Ending = Pick<MailState, 'reason' | 'sentAt'> & { status: Exclude<MailState['status'], 'queued'> };

export const detailOf = ({ objectId, topic }: MailState): Record<string, unknown> => ({ about: objectId, topic });

/** A mail that may not have arrived gives its link to the platform, which may have another way to the reader. */
export function ended(mail: MailState, ending: Ending, vault: Vault): MailChange {
  const sealed = ['sent', 'complained'].includes(ending.status) ? undefined : mail.personal?.sealedLink;
  const detail = { ...detailOf(mail), url: sealed && vault.unseal(SEALED_LINK, sealed) };
  return {
    state: { ...mail, reason: undefined, ...ending, work: undefined },
    events: [{ type: `mail.${ending.status}`, detail }],
  };
}

/** `chance` is from 0 to 1, so that mails that were turned away together do not come back together. */
export function afterSending(
  mail: MailState,
  outcome: MailOutcome['kind'],
  { now, chance, vault }: { now: number; chance: number; vault: Vault },
): MailChange | undefined {
  const { work } = mail;
  if (outcome === 'sent' && (work || mail.status === 'unconfirmed'))
    return ended(mail, { status: 'sent', sentAt: now }, vault);
  if (!work?.sending) return undefined;
  if (outcome === 'unknown') return ended(mail, { status: 'unconfirmed' }, vault);
  if (outcome === 'rejected') return ended(mail, { status: 'failed', reason: 'rejected' }, vault);
  const delayMs = outcome === 'throttled' ? THROTTLE_DELAY_MS : REFUSAL_DELAYS_MS[work.refusals];
  if (delayMs === undefined) return ended(mail, { status: 'failed', reason: 'refused' }, vault);
  const refusals = work.refusals + Number(outcome === 'refused');
  const dueAt = now + delayMs + Math.round(chance * JITTER_MS);
  return { state: { ...mail, work: { sealedLetter: work.sealedLetter, gathers: work.gathers, refusals, dueAt } } };
}
