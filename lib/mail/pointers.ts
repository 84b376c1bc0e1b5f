// From an object, and from an address, to its mails. Erasure relies on these, so they are items and not a lagging index.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import { byCreation } from '#lib/base/records/kind.js';
import { type Page, readMany } from '#lib/base/records/list.js';
import type { Key } from '#lib/base/records/table.js';
import { addressId } from './addresses.js';
import { KEPT_MS, type MailState, mailKind } from './record.js';

export type MailSelector = { objectId: string } | { email: string };

const POINTER = /^\d{14}(mail_\w+)$/;

export function partitionOf(merchant: Merchant, selector: MailSelector): string {
  return `mail-of#${merchant.id}#${'email' in selector ? addressId(merchant, selector.email) : selector.objectId}`;
}

export const pointerKey = (merchant: Merchant, selector: MailSelector, mail: MailState): Key => ({
  pk: partitionOf(merchant, selector),
  sk: byCreation(mail),
});

export function pointTo(ctx: Context, merchant: Merchant, mail: MailState, email: string): Promise<void> {
  const ttl = Math.ceil((mail.createdAt + KEPT_MS) / SECOND);
  const keys = [{ objectId: mail.objectId }, { email }].map((selector) => pointerKey(merchant, selector, mail));
  return ctx.table.writeMany({ put: keys.map((key) => ({ ...key, format: 1, ttl })) });
}

export const mailIdOf = ({ sk }: Key): string => POINTER.exec(sk)?.[1] ?? '';

/** Newest first. */
export async function listMailOf(
  ctx: Context,
  merchant: Merchant,
  selector: MailSelector,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<MailState>> {
  if (cursor !== undefined && !POINTER.test(cursor))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const pk = partitionOf(merchant, selector);
  const after = cursor === undefined ? undefined : { pk, sk: cursor };
  const { items } = await ctx.table.query({ partition: pk, descending: true, limit: limit + 1, after });
  const page = items.slice(0, limit);
  const mails = await readMany(ctx, mailKind, merchant.id, page.map(mailIdOf));
  // A repeated step leaves a second pointer, with another time.
  const orders = new Set(page.map(({ sk }) => sk));
  return {
    data: mails.filter((mail) => orders.has(byCreation(mail))),
    nextCursor: items.length > limit ? (page.at(-1)?.sk ?? null) : null,
  };
}
