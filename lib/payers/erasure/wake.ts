import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { DAY, MINUTE } from '#lib/base/core/time.js';
import { listIds } from '#lib/base/records/list.js';
import { read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { customerKey, paymentMethodKind } from '#lib/cards/saved/record.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { eraseMail } from '#lib/mail/erase.js';
import { familyKey } from '#lib/plans/family.js';
import { objectsOfCustomer, removeFromSearch } from '../search/customers.js';
import { searchFollower } from '../search/follower.js';
import { livePlansOf } from './cards.js';
import { mentionsOf } from './mentions.js';
import { stillTheirs } from './moved.js';
import { ERASERS, eraseCard } from './objects.js';
import { erasureKind, WAITING_SHOWN } from './record.js';
import { eraseNotes } from './reviews.js';
import { eraseSetAside } from './set-aside.js';

export const SEALED_EMAIL = 'erasure';
const OBJECTS_PER_STEP = 25;

/** The indexes that find a customer's objects lag, so an erasure ends only after a look that finds nothing, this much later. */
const SETTLING_MS = 3 * MINUTE;

async function eraseSome(
  ctx: Context,
  merchant: Merchant,
  email: string,
): Promise<{ erased: number; waitingFor: string[] }> {
  const merchantId = merchant.id;
  const waitingFor: string[] = [];
  let erased = 0;
  const objects = await stillTheirs(ctx, merchantId, emailKey(email), await objectsOfCustomer(ctx, merchantId, email));
  const isTheirs = await mentionsOf(ctx, merchantId, email, objects);
  await eraseNotes(ctx, merchantId, objects, isTheirs);
  await eraseSetAside(ctx, merchantId, objects, isTheirs);
  for (const { type, id, families } of objects) {
    if (erased === OBJECTS_PER_STEP) return { erased, waitingFor };
    if (await ERASERS[type](ctx, { merchantId, id })) {
      await eraseMail(ctx, merchant, { objectId: id });
      if (type === 'plan') await ctx.table.writeMany({ remove: [familyKey(merchantId, emailKey(email), id)] });
      for (const family of families) await removeFromSearch(ctx, merchantId, { family, objectId: id });
      erased += 1;
    } else waitingFor.push(id);
  }
  // What is still in use may need a card, or may yet save one.
  if (waitingFor.length > 0) return { erased, waitingFor };
  await eraseMail(ctx, merchant, { email });
  const key = customerKey(email.toLowerCase());
  const cards = await listIds(ctx, paymentMethodKind, {
    merchantId,
    from: key,
    to: `${key}~`,
    limit: OBJECTS_PER_STEP,
  });
  for (const id of cards.data) waitingFor.push(...(await livePlansOf(ctx, { merchantId, id })));
  if (waitingFor.length > 0) return { erased, waitingFor };
  for (const id of cards.data) await eraseCard(ctx, { merchantId, id });
  return { erased: erased + cards.data.length, waitingFor };
}

export const erasureWaker = onDue(erasureKind, async (ctx, record) => {
  const { merchantId, work, createdAt } = record.state;
  if (work === undefined) return;
  const merchant = await loadMerchant(ctx, merchantId);
  // While its own event waits for the publisher, so may that of an object which the index then lacks.
  const isIndexBehind =
    record.envelope.outbox.length > 0 ||
    (await read(ctx, consumerKind, { merchantId, id: searchFollower.name }))?.state.behind !== undefined;
  const typed = merchant.vault.unseal(SEALED_EMAIL, work.sealedEmail);
  let erased = 0;
  const waitingFor: string[] = [];
  // An address with litter is stored cleaned, but was stored as typed by an earlier release.
  for (const email of new Set([typed, cleanEmail(typed)])) {
    const step = await eraseSome(ctx, merchant, email);
    erased += step.erased;
    waitingFor.push(...step.waitingFor);
  }

  await update(ctx, erasureKind, record, (erasure, now) => {
    if (erasure.work?.dueAt !== work.dueAt) return undefined;
    const state = { ...erasure, erased: erasure.erased + erased, waitingFor: waitingFor.slice(0, WAITING_SHOWN) };
    if (erased + waitingFor.length === 0 && !isIndexBehind && now - createdAt >= SETTLING_MS) {
      return { state: { ...state, work: undefined, finishedAt: now }, events: ['erasure.completed'] };
    }
    const delayMs = erased > 0 ? MINUTE : Math.min(DAY, Math.max(SETTLING_MS, now - createdAt));
    return { state: { ...state, work: { ...work, dueAt: now + delayMs } } };
  });
});
