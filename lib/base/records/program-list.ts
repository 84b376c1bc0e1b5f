// The records of one program. A pointer is written just before its record, so the list never lags, and the record decides.
import type { Context } from '../core/context.js';
import { digest } from '../core/ids.js';
import { invalid } from '../core/problem.js';
import type { Kind, Ref } from './kind.js';
import type { Listing, Page } from './list.js';

const FORMAT = 1;

const partitionOf = (kindName: string, merchantId: string, program: string): string =>
  `program-list#${merchantId}#${kindName}#${digest(program).slice(0, 16)}`;

export async function listUnderProgram<State extends Ref>(
  ctx: Context,
  kind: Pick<Kind<State>, 'name' | 'program' | 'listOrder'>,
  before: State | undefined,
  after: State,
): Promise<void> {
  const program = kind.program?.(after);
  const sk = program === undefined ? undefined : kind.listOrder?.(after);
  if (program === undefined || sk === undefined || program === (before && kind.program?.(before))) return;
  const pk = partitionOf(kind.name, after.merchantId, program);
  await ctx.table.writeMany({ put: [{ pk, sk, format: FORMAT, id: after.id }] });
}

/** Some may have moved to another program, or never been written. */
export async function programEntries(
  ctx: Context,
  kindName: string,
  program: string,
  { merchantId, from, to, limit, cursor, oldestFirst = false }: Listing,
): Promise<Page<{ id: string; order: string }>> {
  const partition = partitionOf(kindName, merchantId, program);
  const ownTag = digest(partition, String(oldestFirst)).slice(0, 8);
  const [sk, tag = cursor === undefined ? ownTag : ''] = Buffer.from(cursor ?? '', 'base64url')
    .toString()
    .split('\n');
  if (cursor !== undefined && (!sk || tag !== ownTag || sk < (from ?? sk) || sk > (to ?? sk)))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const after = sk ? { pk: partition, sk } : undefined;
  const { items } = await ctx.table.query({ partition, from, to, descending: !oldestFirst, limit: limit + 1, after });
  const data = items.slice(0, limit).map((item) => ({ id: String(item.id), order: item.sk }));
  const last = items.length > limit ? data.at(-1) : undefined;
  return { data, nextCursor: last ? Buffer.from(`${last.order}\n${ownTag}`).toString('base64url') : null };
}
