import pMap from 'p-map';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { readRecords, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import type { Position } from '#lib/base/records/table.js';
import { unblock } from './addresses.js';
import { type MailSelector, mailIdOf, partitionOf, pointerKey } from './pointers.js';
import { type MailState, mailKind } from './record.js';
import { ended } from './rules.js';

const PAGE_SIZE = 100;
const CONCURRENCY = 10;

async function eraseOne(ctx: Context, merchant: Merchant, record: Stored<MailState>): Promise<void> {
  const email = record.state.personal?.to;
  await update(ctx, mailKind, record, (mail) => {
    if (mail.personal === undefined) return undefined;
    const state = { ...mail, personal: undefined };
    return mail.work ? ended(state, { status: 'failed', reason: 'erased' }, merchant.vault) : { state };
  });
  if (email !== undefined) await ctx.table.writeMany({ remove: [pointerKey(merchant, { email }, record.state)] });
}

/** Takes the address and the words out of an object's mails, or an address's, and stops those that still wait. */
export async function eraseMail(ctx: Context, merchant: Merchant, selector: MailSelector): Promise<void> {
  const partition = partitionOf(merchant, selector);
  let after: Position | undefined;
  do {
    const { items, next } = await ctx.table.query({ partition, limit: PAGE_SIZE, after });
    const refs = items.map((pointer) => ({ merchantId: merchant.id, id: mailIdOf(pointer) }));
    const records = await readRecords(ctx, mailKind, refs);
    await pMap(records, (record) => eraseOne(ctx, merchant, record), { concurrency: CONCURRENCY });
    after = next;
  } while (after !== undefined);
  if ('email' in selector) await unblock(ctx, merchant, selector.email);
}
