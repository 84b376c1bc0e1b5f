import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { text } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import { eventSchema, offsetSchema, typePatternsSchema } from './event.js';
import { readHead } from './log-items.js';
import { firstOffset, highWaterMark, highWaterMarkSchema, offsetOf, positionSchema } from './offsets.js';
import { readEvents } from './read.js';
import { restoresOf } from './restores.js';

const PAGE_EVENTS_MAX = 1_000;
/** HTTP API gives up at 30 s. */
const WAIT_SECONDS_MAX = 20;
const POLL_MS = 250;

/** A query has only text, and turns the unescaped `+` of a time zone into a space. */
function fromQuery(value: string): unknown {
  if (value === '') return 'earliest';
  return /^-?\d+$/.test(value) ? Number(value) : value.replace(/ (\d\d:\d\d)$/, '+$1');
}

export const feedQuerySchema = z.strictObject({
  offset: z
    .string()
    .max(40)
    .transform(fromQuery)
    .pipe(positionSchema)
    .optional()
    .meta({
      type: ['integer', 'string'],
      description: 'An offset, `-n` for the last n events, `earliest` (the default), `latest`, or a time.',
    }),
  limit: z.coerce.number().int().min(1).max(PAGE_EVENTS_MAX).default(100),
  type: text(2_000)
    .transform((list) => list.split(',').map((type) => type.trim()))
    .pipe(typePatternsSchema)
    .optional()
    .describe('Types or families, with commas between: `payment.*,plan.completed`.'),
  objectId: text(200).optional(),
  waitSeconds: z.coerce
    .number()
    .int()
    .min(0)
    .max(WAIT_SECONDS_MAX)
    .default(0)
    .describe('How long to wait for an event, if there is none yet.'),
});

export const feedSchema = z
  .object({
    data: z.array(eventSchema),
    nextOffset: offsetSchema.describe('Read from here next. A filtered page can be empty and not be the last.'),
    highWaterMark: highWaterMarkSchema,
    restores: z
      .array(z.object({ restoreId: z.string(), offset: offsetSchema }))
      .optional()
      .describe('Present once the table has been restored. If one is new to you, read again from its `offset`.'),
  })
  .meta({ id: 'EventPage' });

export const expiredSchema = z.object({ firstOffset: offsetSchema.optional().describe('The oldest event kept.') });

export function offsetExpired(oldest: number): Problem {
  const detail = `That offset has passed the log's retention. The oldest event kept is at offset ${oldest}.`;
  return new Problem(410, 'offset_expired', detail, { firstOffset: oldest });
}

export async function readFeed(
  ctx: Context,
  merchantId: string,
  { offset = 'earliest', limit, type: types, objectId, waitSeconds }: z.infer<typeof feedQuerySchema>,
): Promise<z.infer<typeof feedSchema>> {
  let end = await highWaterMark(ctx, merchantId);
  let from = await offsetOf(ctx, merchantId, end, offset);
  const restores = await restoresOf(ctx, merchantId);
  const until = ctx.now() + waitSeconds * SECOND;
  // The pauses are counted as well as timed, because the sandbox's clock can stand still.
  for (let pauses = (waitSeconds * SECOND) / POLL_MS; ; pauses -= 1) {
    const page = await readEvents(ctx, merchantId, { from, end, limit, types, objectId });
    if (page === undefined) throw offsetExpired(await firstOffset(ctx, merchantId, end));
    const isOver = pauses === 0 || ctx.now() >= until;
    if (page.data.length > 0 || page.nextOffset < end || isOver) return { ...page, highWaterMark: end, restores };
    from = page.nextOffset;
    await ctx.pause(POLL_MS);
    if ((await readHead(ctx, merchantId)).end > end) end = await highWaterMark(ctx, merchantId);
  }
}
