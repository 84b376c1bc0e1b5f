// Gives the notice that is due: as an event, and as a mail.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { UNLISTED_EMAIL } from '#lib/gateways/sportspay/formats.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { instalmentIdOf, type Plan } from '../state.js';
import { payerLink } from './link.js';
import { composeMail } from './mail.js';
import { takeDueNotice } from './notices.js';
import { withNotice } from './rules.js';
import type { Notice } from './state.js';

const TRY_AGAIN_MS = HOUR;
const MAIL_REFUSALS_MAX = 5;

/** The write comes first, so a mail goes at most once. Only a mail that SES certainly refused is tried again. */
export async function sendNotice(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { mailSender: from } = ctx.config;
  const { url } = payerLink(ctx, merchant, record.state.id);
  const mails = ({ customer }: Plan): boolean => from !== undefined && customer.email !== UNLISTED_EMAIL;
  let notice: Notice | undefined;
  const written = await update(ctx, planKind, record, (plan, now) => {
    const taken = takeDueNotice(plan, merchant, now);
    ({ notice } = taken);
    const instalmentIds = notice?.numbers.map((number) => instalmentIdOf(plan.id, number));
    const detail = { notice: notice?.type, instalmentIds, mailed: mails(plan), url: mails(plan) ? undefined : url };
    const events = notice && !notice.refusals ? [{ type: 'plan.notice' as const, detail }] : [];
    return revised(plan, taken.plan, { merchant, now, events });
  });
  const sent = written.changed ? notice : undefined;
  if (sent === undefined || from === undefined || !mails(written.state)) return;
  const outcome = await ctx.mailer.send({ from, ...(await composeMail(merchant, written.state, sent, url)) });
  if (outcome === 'sent') return;
  const refusals = (sent.refusals ?? 0) + 1;
  ctx.log.warn('A mail to a payer may not have left', {
    planId: written.state.id,
    notice: sent.type,
    outcome,
    refusals,
  });
  if (outcome === 'unknown' || refusals >= MAIL_REFUSALS_MAX) return;
  await update(ctx, planKind, written, (plan, now) =>
    revised(plan, withNotice(plan, { ...sent, refusals, at: now + TRY_AGAIN_MS }), { merchant, now }),
  );
}
