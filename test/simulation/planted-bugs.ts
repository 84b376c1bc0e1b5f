// Mistakes that a payments system could plausibly make. `npm run simulate -- --bug NAME --runs 1000` must catch each.
export interface PlantedBug {
  file: string;
  /** Must occur exactly once in the file. */
  find: string;
  replace: string;
}

export const PLANTED_BUGS: Record<string, PlantedBug> = {
  'resend-on-timeout': {
    file: 'lib/gateways/sportspay/connection.ts',
    find: "if (answer.kind !== 'not_sent') return answer;",
    replace: "if (answer.kind === 'reply') return answer;",
  },
  'timeout-means-failed': {
    file: 'lib/payments/next-attempt.ts',
    find: "case 'not_sent':",
    replace: "case 'not_sent': case 'unknown':",
  },
  'one-miss-is-enough': {
    file: 'lib/payments/misses.ts',
    find: 'isCertain: misses.count',
    replace: 'isCertain: true || misses.count',
  },
  'no-version-check': {
    file: 'lib/records/store.ts',
    find: 'ctx.table.put(toItem(envelope), envelope.version - 1)',
    replace:
      '(current ? ctx.table.writeMany({ put: [toItem(envelope)] }).then(() => true) : ctx.table.put(toItem(envelope), 0))',
  },
  'loser-sends-too': {
    file: 'lib/payments/queued.ts',
    find: '!won.changed || ',
    replace: '',
  },
  'no-order-claim': {
    file: 'lib/payments/start.ts',
    find: 'await claimOrder(ctx, merchant.id, orderId, id)',
    replace: 'ctx.now()',
  },
  'open-refunds-do-not-count': {
    file: 'lib/payments/state.ts',
    find: ' || isOpen(refund)',
    replace: '',
  },
  'forget-idempotency-keys': {
    file: 'lib/records/store.ts',
    find: 'isReplay(current, options.request) ?',
    replace: 'false ?',
  },
  'trust-the-notification': {
    file: 'lib/plans/sportspay/notified.ts',
    find: '  const plan = record.state;',
    replace: `const plan = record.state;
      const named = numberOf(plan, claim.approvedReference ?? '');
      if (named) await update(ctx, planKind, record, (state) => ({
        state: { ...state, instalments: state.instalments.map((one) => one.number === named ? { ...one, status: 'paid' } : one) },
      }));`,
  },
  'drop-the-outbox': {
    file: 'lib/records/stored.ts',
    find: '[...(previous?.outbox ?? [])]',
    replace: '[]',
  },
  'sweep-ignores-the-outbox': {
    file: 'lib/records/envelope.ts',
    find: 'outbox[0] && outbox[0].at + PUBLISH_GRACE_MS',
    replace: 'undefined',
  },
  'ignore-failed-entries': {
    file: 'lib/events/bus.ts',
    find: 'accepted[i] !== true',
    replace: 'false',
  },
};
