// Gives the notice that is due: as a mail, and as an event.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { dayStart } from '#lib/base/records/day-order.js';
import { readMany } from '#lib/base/records/list.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { withdrawNotTold } from '#lib/mail/not-told.js';
import { mailIdFor, type NewMail, queueMail } from '#lib/mail/queue.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { hasOtherPlans } from '../family.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { instalmentIdOf, numbered, type Plan } from '../state.js';
import { morningOf } from './daytime.js';
import { familyLink, payerLink } from './link.js';
import { type Links, letterOf } from './mail.js';
import { takeDueNotice } from './notices.js';
import { isAwaited, putOffUntil } from './one-a-day.js';
import type { Notice } from './state.js';
import { announcesCharge, withTelling } from './telling.js';

function mailOf(merchant: Merchant, plan: Plan, notice: Notice, links: Links): NewMail {
  const { type, numbers, at } = notice;
  const { email: to } = plan.customer;
  const letter = letterOf(merchant, plan, notice, links);
  return { key: JSON.stringify([numbers, at, to, letter.subject]), objectId: plan.id, topic: type, to, letter };
}

/** How the mail shares an envelope with the family's others. */
function postingOf(
  merchant: Merchant,
  plan: Plan,
  notice: Notice,
  hasSiblings: boolean,
  now: number,
): Partial<NewMail> {
  const morning = morningOf(merchant, dateIn(merchant.timeZone, now));
  const daily = !isAwaited(plan, notice) || undefined;
  const hasCompany = hasSiblings || plan.withdrawal !== undefined;
  return {
    daily,
    announces: announcesCharge(plan, notice) || undefined,
    rushAt: daily || notice.at === morning ? morning : undefined,
    gather: hasCompany && !notice.urgent ? 'wait' : 'now',
  };
}

/** When the latest charge of a receipt was made. It matters only on a restored table. */
async function chargedAt(
  ctx: Context,
  { timeZone }: Merchant,
  plan: Plan,
  notice?: Notice,
): Promise<number | undefined> {
  const restore = notice?.type === 'receipt' ? await latestRestore(ctx) : undefined;
  if (notice === undefined || restore === undefined) return undefined;
  const ids = notice.numbers.flatMap((number) => numbered(plan, number)?.paymentId ?? []);
  const payments = await readMany(ctx, paymentKind, plan.merchantId, ids);
  if (payments.length < notice.numbers.length) return undefined;
  // SportsPay gives only the day, so a charge that was found on hold may be from any hour of it.
  const timeOf = ({ provider, createdAt }: Payment): number =>
    provider === 'sportspay' && createdAt <= (restore.releasedAt ?? Infinity)
      ? dayStart(timeZone, dateIn(timeZone, createdAt))
      : createdAt;
  return Math.max(...payments.map(timeOf));
}

/** The mail is stored first, under an id that the notice gives it, so a crash neither loses nor doubles it. */
export async function sendNotice(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { url } = payerLink(ctx, merchant, record.state);
  const links = { url, familyUrl: familyLink(ctx, merchant, emailKey(record.state.customer.email)).url };
  const due = takeDueNotice(record.state, merchant, ctx.now());
  const wanted = due.notice && mailOf(merchant, due.plan, due.notice, links);
  const hasSiblings = wanted !== undefined && (await hasOtherPlans(ctx, due.plan));
  const quietUntil =
    hasSiblings &&
    due.notice &&
    (await putOffUntil(ctx, merchant, record.state, { notice: due.notice, mailId: mailIdFor(wanted) }));
  if (quietUntil) {
    await update(ctx, planKind, record, (plan, now) =>
      revised(plan, { ...plan, followUp: { ...plan.followUp, quietUntil } }, { merchant, now }),
    );
    return;
  }
  const posting = due.notice && postingOf(merchant, due.plan, due.notice, hasSiblings, ctx.now());
  const happenedAt = await chargedAt(ctx, merchant, due.plan, due.notice);
  const mail = wanted && (await queueMail(ctx, merchant, { ...wanted, ...posting, happenedAt }));
  const mailed = mail !== undefined && mail.status !== 'failed';
  const written = await update(ctx, planKind, record, (plan, now) => {
    const { notice, plan: next } = takeDueNotice(plan, merchant, now);
    if (notice === undefined) return revised(plan, next, { merchant, now });
    // Another notice has come first meanwhile. The plan is still due, and is woken again for it.
    if (wanted === undefined || mailIdFor(mailOf(merchant, next, notice, links)) !== mailIdFor(wanted))
      return undefined;
    const instalmentIds = notice.numbers.map((number) => instalmentIdOf(plan.id, number));
    const detail = { notice: notice.type, instalmentIds, mailed, mailId: mail?.id, url: mailed ? undefined : url };
    return revised(plan, withTelling(next, notice, mail?.id, now), {
      merchant,
      now,
      events: [{ type: 'plan.notice', detail }],
    });
  });
  const [former, latest] = [record, written].map(({ state }) => state.followUp.telling?.mailId);
  if (former && latest && former !== latest) await withdrawNotTold(ctx, { merchantId: merchant.id, id: former });
}
