import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { Problem, tooMany, wrongState } from '#lib/base/core/problem.js';
import { HOUR, instant } from '#lib/base/core/time.js';
import { created, ok } from '#lib/base/http/route.js';
import { load, update } from '#lib/base/records/store.js';
import { asOf } from '../overdue.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { inDueOrder, isOpen, type Plan, statusOf } from '../state.js';
import { nextDaytime } from './daytime.js';
import { payerLink } from './link.js';
import { withNotice } from './queue.js';
import { type Notice } from './state.js';
import { isStalled } from './timed-notices.js';

const tag = 'Plans';
const REMINDER_INTERVAL_MS = HOUR;

function reminded(plan: Plan, merchant: MerchantState, now: number): Plan | Problem {
  const withStatus = (wanted: string): number[] =>
    inDueOrder(plan.instalments.filter(({ status }) => status === wanted)).map(({ number }) => number);
  const [declined, next] = [withStatus('declined'), withStatus('scheduled').slice(0, 1)];
  if (plan.stage !== 'running' || declined.length + next.length === 0)
    return wrongState(`This plan is ${statusOf(plan)}, with nothing to remind its payer of.`);
  const waitMs = (plan.followUp.remindedAt ?? -Infinity) + REMINDER_INTERVAL_MS - now;
  if (waitMs > 0) return tooMany('reminded_recently', 'This payer was reminded less than an hour ago.', waitMs);
  const late = isStalled(plan) ? plan.instalments.flatMap((one) => (one.late && isOpen(one) ? one.number : [])) : [];
  const notice: Pick<Notice, 'type' | 'numbers'> =
    declined.length > 0
      ? { type: 'declined', numbers: declined }
      : late.length > 0
        ? { type: 'overdue', numbers: late }
        : { type: 'reminder', numbers: next };
  return withNotice(
    { ...plan, followUp: { ...plan.followUp, remindedAt: now } },
    { ...notice, at: nextDaytime(merchant, now) },
  );
}

export const followUpRoutes = [
  merchantRoute(
    {
      operation: 'remindPayer',
      method: 'POST',
      path: '/plans/{id}/remind',
      tag,
      summary: 'Mail the payer about what is past due, or else what is due next',
      description: "At most once an hour. Outside the merchant's daytime the mail waits for the morning.",
      scope: 'write',
      replies: { 200: z.object({ sendAt: instantSchema }) },
    },
    async ({ ctx, merchant, params, request }) => {
      const rule = (plan: Plan, now: number): ReturnType<typeof revised> | Problem => {
        const next = reminded(asOf(plan, merchant, now), merchant, now);
        return next instanceof Problem ? next : revised(plan, next, { merchant, now });
      };
      const { state } = await update(ctx, planKind, params, rule, { request });
      return ok({ sendAt: instant(nextDaytime(merchant, state.followUp.remindedAt ?? ctx.now())) });
    },
  ),
  merchantRoute(
    {
      operation: 'createPayerLink',
      method: 'POST',
      path: '/plans/{id}/payer-link',
      tag,
      summary: "Get a link to the payer's page",
      description: 'Whoever has the link can see the plan, pay it and change its card.',
      scope: 'write',
      replies: { 201: z.object({ url: z.string(), expiresAt: instantSchema }) },
    },
    async ({ ctx, merchant, params }) => {
      const { url, expiresAt } = payerLink(ctx, merchant, (await load(ctx, planKind, params)).state.id);
      return created({ url, expiresAt: instant(expiresAt) });
    },
  ),
];
