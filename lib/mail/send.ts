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
import { companionsOf, isAwaiting } from './gather.js';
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

function wakeFor(turnAt: number, now: number): number {
  return turnAt - now > DELAY_SECONDS_MAX * SECOND ? turnAt - TURN_LEAD_MS : turnAt;
}

async function post(
  ctx: Context,
  merchant: Merchant,
  to: string,
  mails: [MailState, ...MailState[]],
): Promise<MailOutcome> {
  const { mailSender: from } = ctx.config;
  if (from === undefined) return { kind: 'refused', code: 'NoMailSender' };
  const letters = mails
    .toSorted((a, b) => a.createdAt - b.createdAt || a.topic.localeCompare(b.topic))
    .flatMap(({ work }) =>
      work ? letterSchema.parse(JSON.parse(merchant.vault.unseal(SEALED_LETTER, work.sealedLetter))) : [],
    );
  return ctx.mailer.send({
    from,
    to,
    record: recordKey(mailKind.name, mails[0]),
    ...(await render(merchant, letters)),
  });
}

/** Returns those that this process has won the right to send. */
async function claim(ctx: Context, mails: MailState[]): Promise<Written<MailState>[]> {
  const sending = (mail: MailState, now: number): MailChange | undefined =>
    mail.work && !mail.work.sending
      ? { state: { ...mail, carried: undefined, work: { ...mail.work, sending: true, dueAt: now + SENDING_MS } } }
      : undefined;
  const written = await Promise.all(mails.map((mail) => update(ctx, mailKind, mail, sending, { selfDriven: true })));
  return written.filter(({ changed }) => changed);
}

const idsOf = (mails: Written<MailState>[]): string[] | undefined =>
  mails.length > 0 ? mails.map(({ state }) => state.id) : undefined;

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

  const companions = await companionsOf(ctx, merchant, record.state);
  if (isAwaiting(record.state, companions, ctx.now()))
    return unlessMoved((mail, now) => ({ state: { ...mail, work: { ...work, dueAt: now + MINUTE } } }));

  const turnAt =
    work.turnAt !== undefined && ctx.now() - work.turnAt < TURN_KEPT_MS ? work.turnAt : await takeTurn(ctx);
  if (turnAt > ctx.now())
    return unlessMoved((mail, now) => ({ state: { ...mail, work: { ...work, turnAt, dueAt: wakeFor(turnAt, now) } } }));

  const others = await claim(ctx, companions);
  const sending = (mail: MailState, now: number): MailChange => ({
    state: { ...mail, carried: idsOf(others), work: { ...work, sending: true, dueAt: now + SENDING_MS } },
  });
  const own = await unlessMoved(sending, true);
  const [lead, ...rest] = own.changed ? [own, ...others] : others;
  if (lead === undefined) return undefined;
  // Another process took this mail meanwhile. The next one lends its name, so it must say what a bounce is about.
  const first = own.changed
    ? lead
    : await update(ctx, mailKind, lead, (mail) => ({ state: { ...mail, carried: idsOf(rest) } }), { selfDriven: true });
  const outcome = await post(ctx, merchant, personal.to, [lead.state, ...rest.map(({ state }) => state)]);
  const chance = ctx.randomBytes(2).readUInt16BE() / 2 ** 16;
  const settle = (mail: MailState, now: number): MailChange | undefined =>
    afterSending(mail, outcome.kind, { now, chance, vault });
  for (const won of [first, ...rest]) report(ctx, await update(ctx, mailKind, won, settle), outcome);
  return undefined;
}
