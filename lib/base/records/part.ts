// How a folder reads a few fields of a record that a higher folder owns.
import type * as z from 'zod';
import type { Context } from '../core/context.js';
import { type Envelope, fromItem } from './envelope.js';
import { itemKey, recordKey } from './keys.js';
import type { Ref } from './kind.js';

/** The reader declares the fields, and the owner builds its state on them. No migration may reshape them. */
export interface Part<Fields> {
  kindName: string;
  schema: z.ZodType<Fields>;
}

export const partOf = <Fields>({ schema }: Part<Fields>, { state }: Envelope): Fields =>
  schema.parse(JSON.parse(state));

/** In the order asked for, leaving out what does not exist. */
export async function readParts<Fields>(ctx: Context, part: Part<Fields>, refs: Ref[]): Promise<Fields[]> {
  const items = await ctx.table.getMany(refs.map((ref) => itemKey(recordKey(part.kindName, ref))));
  return items.map((item) => partOf(part, fromItem(item)));
}

export async function readPart<Fields>(ctx: Context, part: Part<Fields>, ref: Ref): Promise<Fields | undefined> {
  const item = await ctx.table.get(itemKey(recordKey(part.kindName, ref)));
  return item && partOf(part, fromItem(item));
}
