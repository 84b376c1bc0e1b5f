// What Dues has once told the platform, in a reply or in an event, is still true at the end.
import { WITHDRAWN } from '../stories/staff.js';
import type { Ending } from './ending.js';

/** By the prefix of an id: the statuses that promise something, and what each may still turn into. */
const MAY_BECOME = {
  pay: {
    succeeded: ['voided', 'unknown'],
    authorized: ['succeeded', 'voided', 'unknown'],
    declined: [],
    failed: [],
    voided: [],
  },
  ref: { succeeded: [], declined: [], failed: [] },
  chk: { complete: [], declined: [], canceled: [], expired: [], reversed: [] },
  plan: { canceled: [] },
  ins: { paid: [], paid_offline: [], removed: [] },
};

/** The objects in a reply or an event, with those inside them. */
function objectsIn(body) {
  const outer = body.payment ?? body.refund ?? body.checkout ?? body.plan ?? body;
  return [outer, ...(outer.refunds ?? []), ...(outer.instalments ?? [])].filter(
    ({ id }) => MAY_BECOME[id?.split('_')[0]],
  );
}

export function repliesHold({ club, payments, checkouts, plans, events, fail, reviews }: Ending) {
  const final = new Map([...payments, ...checkouts, ...plans].flatMap(objectsIn).map((object) => [object.id, object]));
  const said = [
    ...club.calls.flatMap(({ replies }) => replies.map(({ body }) => body)),
    ...events.map(({ data }) => data),
  ];
  const broken = new Set<string>();
  for (const { id, status } of said.flatMap(objectsIn)) {
    const now = final.get(id);
    const allowed = MAY_BECOME[id.split('_')[0]][status];
    if (now === undefined) broken.add(`${id} is gone`);
    else if (allowed && now.status !== status && !allowed.includes(now.status)) {
      const reference = now.reference ?? now.attempts?.[0].reference;
      const isOwnedUp = reviews.some((review) => review.type === 'late_approval' && review.reference === reference);
      if (!isOwnedUp) broken.add(`${id} was ${status}, and is ${now.status}`);
    }
  }
  for (const message of broken) fail('broken word', message);
}

export function keysHold({ club, payments, fail }: Ending) {
  for (const { key, replies } of club.calls) {
    const ids = new Set(replies.flatMap(({ body }) => objectsIn(body)[0]?.id ?? []));
    if (ids.size > 1) fail('broken word', `${key} was answered with ${[...ids].join(' and ')}`);
  }
  // A request that was only ever refused must have done nothing.
  const mayHaveActed = (path: string) =>
    club.calls.filter(
      (call) => call.path === path && !(call.replies.length === call.sends && call.replies.every(isRefusal)),
    ).length;
  for (const { id, planId, refunds, attempts, customer } of payments) {
    const isWithdrawn = club.calls.some(
      ({ path, body }) => body?.reason === WITHDRAWN && (path.includes(planId) || body.planIds?.includes(planId)),
    );
    // No reason is kept for an erased payer.
    const reasons = customer?.email.startsWith('erased@') ? [WITHDRAWN, '[erased]', null] : [WITHDRAWN];
    const made = {
      refunds: refunds
        .filter(({ reason }) => !isWithdrawn || !reasons.includes(reason))
        .filter(({ reference }) => !club.portalLines.some((line) => line.reference === reference)),
      void: attempts.filter(({ kind }) => kind === 'void'),
      capture: attempts.filter(({ kind }) => kind === 'capture'),
    };
    for (const [action, { length }] of Object.entries(made))
      if (length > mayHaveActed(`/payments/${id}/${action}`))
        fail('broken word', `${id} has more ${action} than were asked for`);
  }
}

const isRefusal = ({ status }) => status === 409 || status === 422;
