import type { Context } from '#lib/base/core/context.js';
import { withHint } from '#lib/base/core/hints.js';
import { read, update } from '#lib/base/records/store.js';
import { cardExportKind } from './record.js';
import { withFile } from './rules.js';

/** Brings a file's next look-up forward. A hint that is dropped only leaves it to the poll. */
export async function hintAtExport(ctx: Context, merchantId: string, callbackUrl: string): Promise<void> {
  const [, id, position] = /\?export=(exp_\w{24})\.(\d{1,2})$/.exec(callbackUrl) ?? [];
  const record = id === undefined ? undefined : await read(ctx, cardExportKind, { merchantId, id });
  if (record === undefined) return;
  await update(ctx, cardExportKind, record, (state, now) => {
    const file = state.files[Number(position)];
    const hints = withHint(state.hints, now);
    if (file?.status !== 'sent' || hints === undefined) return undefined;
    return withFile({ ...state, hints }, Number(position), { ...file, dueAt: now });
  });
}
