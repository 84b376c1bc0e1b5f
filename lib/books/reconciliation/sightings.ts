// Notes which references the gateway's list has shown, so that ours can be checked against it with memory flat.
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import type { Key } from '#lib/base/records/table.js';

const KEPT_MS = 14 * DAY;

const keyOf = (merchantId: string, reference: string): Key => ({ pk: `sighting#${merchantId}#${reference}`, sk: '-' });

export async function noteSightings(
  ctx: Context,
  merchantId: string,
  lines: { reference: string; mark: string }[],
): Promise<void> {
  const ttl = Math.ceil((ctx.now() + KEPT_MS) / 1_000);
  const marks = new Map(lines.map(({ reference, mark }) => [reference, mark]));
  await ctx.table.writeMany({
    put: [...marks].map(([reference, mark]) => ({ ...keyOf(merchantId, reference), format: 1, mark, ttl })),
  });
}

/** By reference, the mark of the line that was last seen under it. */
export async function marksSighted(
  ctx: Context,
  merchantId: string,
  references: string[],
): Promise<Map<string, string>> {
  const found = await ctx.table.getMany(references.map((reference) => keyOf(merchantId, reference)));
  const start = keyOf(merchantId, '').pk.length;
  return new Map(found.flatMap(({ pk, mark }) => (typeof mark === 'string' ? [[pk.slice(start), mark]] : [])));
}

/** A reference without a sighting is only a suspect: it is then looked up by itself. */
export async function unsighted<Entry extends { reference: string }>(
  ctx: Context,
  merchantId: string,
  entries: Entry[],
): Promise<Entry[]> {
  const found = await ctx.table.getMany(entries.map(({ reference }) => keyOf(merchantId, reference)));
  const seen = new Set(found.map(({ pk }) => pk));
  return entries.filter(({ reference }) => !seen.has(keyOf(merchantId, reference).pk));
}
