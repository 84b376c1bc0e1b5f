// The records of one program. A pointer is written just before its record, so the list never lags, and the record decides.
import type { Context } from '../core/context.js';
import { digest } from '../core/ids.js';
import type { Kind, Ref } from './kind.js';

const FORMAT = 1;

export const programPartition = (kindName: string, merchantId: string, program: string): string =>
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
  const pk = programPartition(kind.name, after.merchantId, program);
  await ctx.table.writeMany({ put: [{ pk, sk, format: FORMAT, id: after.id }] });
}
