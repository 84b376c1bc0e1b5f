// The gateway may approve a page for an instalment that was paid while the page was open. That approval gets no Ack.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { load } from '#lib/base/records/store.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Approval } from '#lib/gateways/sportspay/hosted.js';
import { recordsUnder } from '#lib/gateways/sportspay/query.js';
import { planKind } from '#lib/plans/record.js';
import { referenceOf } from '#lib/plans/sportspay/references.js';
import { instalmentWithId, isOwed } from '#lib/plans/state.js';
import type { PlanCheckout } from './for-plan.js';
import { ACK_WINDOW_MS } from './record.js';
import { lineOf, soughtOf } from './session.js';

const CLOCKS_DIFFER_MS = MINUTE;
/** The payer is waiting, and the usual answer is that there is nothing to find. */
const FORMS_TRIED = 3;
/** How long the list of transactions is given to show a charge. */
const LIST_LAG_MS = 70 * SECOND;

/** The schedule cannot tell, since this very approval makes the instalment look paid. The list of transactions can. */
export async function isStillOwed(
  ctx: Context,
  merchant: Merchant,
  checkout: PlanCheckout,
  { authorizationCode }: Approval,
): Promise<'owed' | 'paid' | 'unsure'> {
  const { planId, instalmentId = '', session, createdAt, returnedAt = createdAt } = checkout;
  const askedAt = ctx.now();
  const line = lineOf(ctx, merchant, checkout);
  const records = line ? await recordsUnder(line, soughtOf(checkout), FORMS_TRIED) : 'unreachable';

  const { state: plan } = await load(ctx, planKind, { merchantId: merchant.id, id: planId });
  const instalment = instalmentWithId(plan, instalmentId);
  if (instalment === undefined || !isOwed(instalment) || referenceOf(plan, instalment) !== session.reference)
    return 'paid';
  const sending = plan.schedule?.sending?.message;
  if (sending?.type === 'collect' && sending.reference === session.reference) return 'unsure';
  // This approval is at most three minutes old, so it is not what was seen before that.
  const wasSeenEarlier = ctx.now() - (instalment.sightings?.at ?? Infinity) > ACK_WINDOW_MS + CLOCKS_DIFFER_MS;
  if (records === 'unusable') return wasSeenEarlier ? 'paid' : 'owed';
  const today = dateIn(GATEWAY_TIME_ZONE, ctx.now());
  if (typeof records === 'string') return instalment.dueOn <= today || instalment.sightings ? 'unsure' : 'owed';

  // The instalment was unpaid when the page was opened, so whatever is older than the page was reversed.
  const openedOn = dateIn(GATEWAY_TIME_ZONE, createdAt - CLOCKS_DIFFER_MS);
  const sales = records.filter(
    ({ kind = 'sale', date = openedOn, at = createdAt }) =>
      kind === 'sale' && date >= openedOn && at >= createdAt - CLOCKS_DIFFER_MS,
  );
  const isAnothers = sales.some(
    ({ authorization }) => authorization && authorizationCode && authorization !== authorizationCode,
  );
  if (isAnothers || sales.length > 1 || (wasSeenEarlier && sales.length > 0)) return 'paid';
  return instalment.racesTheRun && askedAt - returnedAt < LIST_LAG_MS ? 'unsure' : 'owed';
}
