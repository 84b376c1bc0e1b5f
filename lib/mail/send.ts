// Record, call, record, as for money: SES has no idempotency key.

import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { MailOutcome } from '#lib/base/core/ports.js';
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { isFromBackup } from '#lib/base/records/hold.js';
import { recordKey } from '#lib/base/records/keys.js';
import { DELAY_SECONDS_MAX } from '#lib/base/records/queues.js';
import { update, type Written } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { isBlocked } from './addresses.js';
import { letterSchema, render } from './letter.js';
import type { TakeTurn } from './pace.js';
import { type MailState, mailKind } from './record.js';
import { afterSending, ended, type MailChange, SEALED_LETTER } from './rules.js';

/** Longer than the function may run. */
const SENDING_MS = 2 * MINUTE;
/** A mail that comes later than this takes a new turn, so that a backlog does not leave all at once. */
const TURN_KEPT_MS = 3 * SECOND;
/** The sweep wakes a minute's mails together, so a far turn gets its own delayed message this much before. */
const TURN_LEAD_MS = 5 * MINUTE;
/** The alarm does not wait for the last try. */
const REFUSALS_BEFORE_ALARM = 3;
const WAIT_BEFORE_ALARM_MS = 6 * HOUR;

type Work = NonNullable<MailState['work']>;

function wakeFor(turnAt: number, now: number): number {
  return turnAt - now > DELAY_SECONDS_MAX * SECOND ? turnAt - TURN_LEAD_MS : turnAt;
}

async function post(ctx: Context, merchant: Merchant, mail: MailState, to: string, work: Work): Promise<MailOutcome> {
  const { mailSender: from } = ctx.config;
  if (from === undefined) return { kind: 'refused', code: 'NoMailSender' };
  const letter = letterSchema.parse(JSON.parse(merchant.vault.unseal(SEALED_LETTER, work.sealedLetter)));
  return ctx.mailer.send({ from, to, record: recordKey(mailKind.name, mail), ...(await render(merchant, letter)) });
}

function report(ctx: Context, { state, changed }: Written<MailState>, { kind, code }: MailOutcome): void {
  const { merchantId, id, work, createdAt } = state;
  if (!changed || kind === 'sent') return;
  const isOverdue = work && (work.refusals >= REFUSALS_BEFORE_ALARM || ctx.now() - createdAt > WAIT_BEFORE_ALARM_MS);
  if (work === undefined || isOverdue) ctx.metric('MailFailures');
  ctx.log.warn('SES did not take a mail', { merchantId, mailId: id, outcome: kind, code });
}

export async function sendMail(ctx: Context, record: Stored<MailState>, takeTurn: TakeTurn): Promise<unknown> {
  const { merchantId, work, personal } = record.state;
  if (work === undefined || personal === undefined) return undefined;
  const merchant = await loadMerchant(ctx, merchantId);
  const { vault } = merchant;
  const unlessMoved = (
    rule: (mail: MailState, now: number) => MailChange,
    selfDriven = false,
  ): Promise<Written<MailState>> =>
    update(
      ctx,
      mailKind,
      record,
      (mail, now) =>
        mail.work?.dueAt === work.dueAt && mail.work.sending === work.sending ? rule(mail, now) : undefined,
      { selfDriven },
    );

  if (work.sending) {
    const written = await unlessMoved((mail) => ended(mail, { status: 'unconfirmed' }, vault));
    return report(ctx, written, { kind: 'unknown', code: 'SenderDied' });
  }
  if (await isFromBackup(ctx, record.state.createdAt))
    return unlessMoved((mail) => ended(mail, { status: 'unconfirmed' }, vault));
  if (await isBlocked(ctx, merchant, personal.to))
    return unlessMoved((mail) => ended(mail, { status: 'failed', reason: 'address_blocked' }, vault));

  const turnAt =
    work.turnAt !== undefined && ctx.now() - work.turnAt < TURN_KEPT_MS ? work.turnAt : await takeTurn(ctx);
  if (turnAt > ctx.now())
    return unlessMoved((mail, now) => ({ state: { ...mail, work: { ...work, turnAt, dueAt: wakeFor(turnAt, now) } } }));

  const sending = (mail: MailState, now: number): MailChange => ({
    state: { ...mail, work: { ...work, sending: true, dueAt: now + SENDING_MS } },
  });
  const won = await unlessMoved(sending, true);
  if (!won.changed) return undefined;
  const outcome = await post(ctx, merchant, won.state, personal.to, work);
  const chance = ctx.randomBytes(2).readUInt16BE() / 2 ** 16;
  const written = await update(ctx, mailKind, won, (mail, now) =>
    afterSending(mail, outcome.kind, { now, chance, vault }),
  );
  return report(ctx, written, outcome);
}
