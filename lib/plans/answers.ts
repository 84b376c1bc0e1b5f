import * as z from 'zod';
import { declineSchema } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { type Answer, accepted } from '#lib/base/http/route.js';
import type { Outcome } from './changes.js';
import type { Failure } from './state.js';
import { planSchema, planView } from './view.js';

export const declinedSchema = z.object({ plan: planSchema.optional(), decline: declineSchema.optional() });

/** 202 means that the change is on record and Dues will see it through. */
export const editReplies = { 200: planSchema, 202: planSchema };
export const chargeReplies = { 201: planSchema, 202: planSchema, 402: declinedSchema };

export function problemOf({ code, decline }: Omit<Failure, 'changeId'>): Problem {
  switch (code) {
    case 'instalment_settled':
      return new Problem(
        409,
        code,
        'The instalment was charged or removed before this change reached it. Read the plan.',
      );
    case 'wrong_state':
      return new Problem(409, code, 'The plan was canceled, or its schedule is gone, so this change was dropped.');
    case 'schedule_unreadable':
      return new Problem(
        409,
        code,
        'The schedule has a payment with no reference, so this plan can only be paused or canceled. See its review item.',
      );
    case 'schedule_locked':
      return new Problem(
        409,
        code,
        'SportsPay takes this change only while the plan runs, and would then charge what is due. Resume the plan first.',
      );
    case 'card_unusable':
      return new Problem(409, 'card_missing', "The plan's card is gone, or may no longer be charged. Attach another.");
    case 'declined':
      return new Problem(402, 'card_declined', `${decline?.message} (${decline?.code})`);
    case 'not_received':
      return new Problem(
        402,
        'payment_failed',
        'The gateway shows no such charge. Another try needs a new Idempotency-Key.',
      );
    case 'gateway_rejected':
      return new Problem(422, code, `The gateway refused this change (code ${decline?.gatewayCode ?? 'none'}).`);
  }
}

export function answerFor({ plan, isPending, failure }: Outcome, status = 200): Answer {
  if (failure === undefined) return isPending ? accepted(planView(plan)) : { status, json: planView(plan) };
  const problem = problemOf(failure);
  throw problem.status === 402
    ? new Problem(402, problem.code, problem.message, { plan: planView(plan), decline: failure.decline })
    : problem;
}

/** Like any call that moves money: 201, 202, or 402 whether it was declined or failed. */
export function chargeAnswerFor(outcome: Outcome): Answer {
  const { plan, failure } = outcome;
  if (failure?.code !== 'declined' && failure?.code !== 'gateway_rejected') return answerFor(outcome, 201);
  const code = failure.code === 'declined' ? 'payment_declined' : 'payment_failed';
  const detail = `${problemOf(failure).message} Another try needs a new Idempotency-Key.`;
  throw new Problem(402, code, detail, { plan: planView(plan), decline: failure.decline });
}
