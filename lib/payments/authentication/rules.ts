import { SECOND } from '#lib/base/core/time.js';
import { declineOf } from '#lib/gateways/declines.js';
import type { Authenticated } from '#lib/gateways/spreedly/authentication.js';
import { AUTHENTICATION_TIME_MS } from '#lib/gateways/spreedly/authentication-times.js';
import { type PaymentChange, replaceAttempt, settle } from '../outcomes.js';
import type { Result } from '../result.js';
import type { Payment } from '../state.js';
import { type Authentication, isAuthenticating } from './state.js';

const POLL_MS_MIN = 10 * SECOND;

export type News = Authenticated | { kind: 'skipped' };

export const expiryOf = ({ createdAt }: Payment): number => createdAt + AUTHENTICATION_TIME_MS;

export const dueAgain = (payment: Payment, dueAt: number): Payment =>
  replaceAttempt(payment, { ...payment.attempts[0], dueAt });

export function ended(payment: Payment, result: Result, now: number): PaymentChange | undefined {
  return isAuthenticating(payment) ? settle(payment, payment.attempts[0].reference, result, now) : undefined;
}

export const abandoned = (payment: Payment, now: number): PaymentChange | undefined =>
  ended(payment, { kind: 'failed', decline: declineOf('authentication_abandoned') }, now);

/** The page says when the payer has finished. This is for a tab that was closed, and slows down as the wait grows. */
function waiting(payment: Payment, now: number): Payment {
  return dueAgain(
    payment,
    Math.min(now + Math.max(POLL_MS_MIN, Math.round((now - payment.createdAt) / 2)), expiryOf(payment)),
  );
}

export function withNews(payment: Payment, news: News, now: number): PaymentChange | undefined {
  const wasPending = payment.authentication?.status === 'pending';
  const { pendingAt } = payment.authentication ?? {};
  const having = (authentication: Authentication): Payment => ({ ...payment, authentication });
  switch (news.kind) {
    case 'skipped':
      return { state: dueAgain(having({ status: 'skipped' }), now), events: ['payment.updated'] };
    case 'succeeded': {
      const state = dueAgain(having({ status: 'succeeded', token: news.token, flow: news.flow, pendingAt }), now);
      return { state, events: ['payment.updated'] };
    }
    case 'failed': {
      const state = { ...payment, authentication: { status: 'failed', token: news.token, flow: news.flow } as const };
      const result = { kind: 'declined', decline: declineOf('authentication_failed') } as const;
      return settle(state, payment.attempts[0].reference, result, now);
    }
    case 'pending':
      if (wasPending) return { state: waiting(payment, now) };
      return {
        state: waiting(having({ status: 'pending', token: news.token, pendingAt: now }), now),
        events: ['payment.requires_action'],
      };
    default:
      if (wasPending) return { state: waiting(payment, now) };
      return ended(payment, news.kind === 'refused' ? { ...news, kind: 'failed' } : { kind: 'not_sent' }, now);
  }
}
