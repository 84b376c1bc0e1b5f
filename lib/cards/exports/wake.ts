// A file is sent once, like a charge: a second copy of its card numbers could overwrite or repeat the first.

import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { notificationUrl } from '#lib/accounts/merchants/urls.js';
import type { Context } from '#lib/base/core/context.js';
import { MINUTE } from '#lib/base/core/time.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue } from '#lib/base/records/wake.js';
import { type ExportOutcome, lookUpExport, sendExport } from '#lib/gateways/spreedly/exports.js';
import { RECEIVER_TOKEN, receiverKind } from './receiver.js';
import { type CardExport, cardExportKind } from './record.js';
import { fileAfter, withFile } from './rules.js';
import { unsealTokens } from './sealed.js';

/** Longer than a worker lives. */
const SEND_TIME_MAX_MS = 2 * MINUTE;

/** Sends or looks up one file. If more is due, the write that ends it wakes the export again. */
export const cardExportWaker = onDue(cardExportKind, async (ctx, known) => {
  const { merchantId, id, receiverId, template, files } = known.state;
  const index = files.findIndex(({ dueAt }) => dueAt !== undefined && dueAt <= ctx.now());
  const file = files[index];
  if (file === undefined) return;
  const merchant = await loadMerchant(ctx, merchantId);
  const receiver = (await load(ctx, receiverKind, { merchantId, id: receiverId })).state;
  const isNew = file.status === 'queued';
  const record = isNew ? await markSent(ctx, known, index) : known;
  if (record === undefined) return;

  const cardTokens = unsealTokens(merchant.vault, file);
  const request = {
    cardTokens,
    paymentMethodIds: file.paymentMethodIds,
    template,
    url: file.url,
    transactionId: file.transactionId,
    sentAt: file.sentAt ?? ctx.now(),
    receiverToken: merchant.vault.unseal(RECEIVER_TOKEN, receiver.sealedToken),
    callbackUrl: `${notificationUrl(ctx, merchant, 'spreedly')}?export=${id}.${index}`,
  };
  const notSetUp: ExportOutcome = isNew
    ? { kind: 'failed', reason: 'The merchant has left Spreedly.' }
    : { kind: 'unknown' };
  const outcome = merchant.spreedly
    ? await (isNew ? sendExport : lookUpExport)(spreedlyOf(ctx, merchant), request)
    : notSetUp;
  await update(ctx, cardExportKind, record, (state, now) => {
    const current = state.files[index];
    return current?.status === 'sent'
      ? withFile(state, index, fileAfter(current, outcome, cardTokens, now))
      : undefined;
  });
});

/** Undefined for all but the one process that may now send the file. */
async function markSent(
  ctx: Context,
  known: Stored<CardExport>,
  index: number,
): Promise<Stored<CardExport> | undefined> {
  const rule = (state: CardExport, now: number): ReturnType<typeof withFile> | undefined => {
    const file = state.files[index];
    if (file?.status !== 'queued') return undefined;
    return withFile(state, index, { ...file, status: 'sent', sentAt: now, dueAt: now + SEND_TIME_MAX_MS });
  };
  const written = await update(ctx, cardExportKind, known, rule, { selfDriven: true });
  return written.changed ? written : undefined;
}
