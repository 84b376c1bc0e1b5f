// What is kept of an inbound Kafka message that could not become an event.
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { listAll } from '#lib/base/records/list.js';
import { update } from '#lib/base/records/store.js';
import { setAsideKind } from '#lib/events/kafka/inbound/set-aside.js';
import type { Mentions, Objects } from './mentions.js';
import { ERASED_TEXT } from './scrub.js';

/** A broken producer can leave millions, and the rest of an erasure must not wait on them. */
const NEWEST_MAX = 5_000;

/** An excerpt may be cut short, so it cannot be parsed. */
const unescaped = (json: string): string =>
  json.replace(/\\u([\da-f]{4})|\\[nrt]/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : ' ',
  );

/** The record stays, so that its message is still not taken when it comes again. */
export async function eraseSetAside(
  ctx: Context,
  merchantId: string,
  objects: Objects,
  isTheirs: Mentions,
): Promise<void> {
  let left = NEWEST_MAX;
  for await (const message of listAll(ctx, setAsideKind, { merchantId: PLATFORM })) {
    const text = unescaped(message.value);
    const owner = /"merchantId"\s*:\s*"([\w-]{1,100})"/.exec(text)?.[1] ?? merchantId;
    const isAnothers = async (): Promise<boolean> =>
      owner !== merchantId && (await findSettings(ctx, owner)) !== undefined;
    const isErased = message.value === ERASED_TEXT;
    if (!isErased && (isTheirs(text) || objects.some(({ id }) => text.includes(id))) && !(await isAnothers()))
      await update(ctx, setAsideKind, message, (state) => ({
        state: { ...state, value: ERASED_TEXT, detail: ERASED_TEXT },
      }));
    if (--left === 0) return;
  }
}
