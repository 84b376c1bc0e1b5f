// 3-D Secure on the payer's page. Whichever button was pressed, its payment waits here for the payer's browser.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { notFound } from '#lib/base/core/problem.js';
import { parseInput } from '#lib/base/http/input.js';
import { type HttpReply, jsonReply } from '#lib/base/http/message.js';
import { load, read } from '#lib/base/records/store.js';
import { continueAuthentication, describeBrowser } from '#lib/payments/authentication/continue.js';
import { isAuthenticating } from '#lib/payments/authentication/state.js';
import { authenticateAction } from '#lib/payments/authentication/view.js';
import { paymentKind } from '#lib/payments/record.js';
import { isOpen, type Payment } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import { isOpen as isUnpaid } from '#lib/plans/state.js';
import { syncPlan } from '#lib/plans/sync.js';
import { bankPage, leaveWith, reportFields } from './confirm-page.js';
import { type Visit } from './plan-page.js';
import { type Note } from './texts.js';

export const CONFIRM = '/confirm';

/** Nothing unless a payment of this plan is waiting for 3-D Secure. */
export async function confirmPage(ctx: Context, visit: Visit, accept?: string): Promise<HttpReply | undefined> {
  const { merchant, plan } = visit;
  const { paymentId: id, byPayer } = plan.charges?.charging ?? {};
  const payment = id && byPayer ? (await read(ctx, paymentKind, { merchantId: merchant.id, id }))?.state : undefined;
  if (payment === undefined || !isAuthenticating(payment)) return undefined;
  const [{ amount }] = payment.attempts;
  const asked = new Set(plan.change?.steps.flatMap((step) => (step.do === 'collect' ? step.number : [])));
  const rest = sumAmounts(plan.instalments.filter((one) => asked.has(one.number) && isUnpaid(one)));
  return bankPage(ctx, visit, { action: CONFIRM, subject: { paymentId: payment.id }, amount, rest, accept });
}

const reportSchema = z.object({ ...reportFields, paymentId: z.string().max(100) });

/** Brings the plan up to date first, which may begin the next of several payments. */
async function noteAfter(ctx: Context, { merchant, plan }: Visit, { attempts: [attempt] }: Payment): Promise<Note> {
  await syncPlan(ctx, merchant, plan.id);
  const { state } = await load(ctx, planKind, plan);
  if (isOpen(attempt) || state.charges?.charging !== undefined) return 'confirming';
  // A later part of the same request may have been refused.
  const changeId = state.charges?.confirmedChangeId;
  const failure = state.failures?.find((one) => one.changeId === changeId);
  if (attempt.status === 'approved') return failure ? 'partly_paid' : 'paid';
  if (attempt.decline?.code === 'authentication_failed') return 'not_confirmed';
  return attempt.status === 'declined' ? 'declined' : 'not_finished';
}

/** Answers with what the page's script is to do next, or where it is to go. */
export async function reportStep(ctx: Context, visit: Visit, form: URLSearchParams): Promise<HttpReply> {
  const { merchant, plan } = visit;
  const { paymentId: id, step, browserInfo } = parseInput(reportSchema, Object.fromEntries(form));
  const record = await load(ctx, paymentKind, { merchantId: merchant.id, id });
  if (record.state.planId !== plan.id || record.state.authentication === undefined) throw notFound('payment');
  const { payment, finalize } = await (browserInfo === undefined
    ? continueAuthentication(ctx, merchant, record, step)
    : describeBrowser(ctx, merchant, record, { browserInfo }));
  const action = authenticateAction(payment);
  if (isAuthenticating(payment)) return jsonReply(200, { nextAction: action && { ...action, finalize } });
  return leaveWith(visit, await noteAfter(ctx, visit, payment));
}
