// The addresses that bounced or complained. Mailing them again would cost every club its sender's reputation.
import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { itemKey, recordKey } from '#lib/base/records/keys.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { readRefs } from '#lib/base/records/list.js';
import { create } from '#lib/base/records/store.js';

/** It exists while the address is blocked. The events of the mail that caused it tell of it. */
export const blockedAddressKind: Kind<Ref> = {
  name: 'blocked-address',
  schema: z.object({ merchantId: z.string(), id: z.string() }),
};

/** Stands for an address in keys, which no erasure could rewrite. */
export const addressId = ({ vault }: Merchant, email: string): string =>
  vault.id('adr', cleanEmail(email).toLowerCase());

const refOf = (merchant: Merchant, email: string): Ref => ({ merchantId: merchant.id, id: addressId(merchant, email) });

export async function blockedAmong(ctx: Context, merchant: Merchant, emails: string[]): Promise<string[]> {
  const refs = emails.map((email) => refOf(merchant, email));
  const blocked = new Set((await readRefs(ctx, blockedAddressKind, refs)).map(({ id }) => id));
  return emails.filter((email) => blocked.has(addressId(merchant, email)));
}

export async function isBlocked(ctx: Context, merchant: Merchant, email: string): Promise<boolean> {
  return (await blockedAmong(ctx, merchant, [email])).length > 0;
}

export async function block(ctx: Context, merchant: Merchant, email: string): Promise<void> {
  await create(ctx, blockedAddressKind, { state: refOf(merchant, email) });
}

export function unblock(ctx: Context, merchant: Merchant, email: string): Promise<void> {
  return ctx.table.writeMany({ remove: [itemKey(recordKey(blockedAddressKind.name, refOf(merchant, email)))] });
}
