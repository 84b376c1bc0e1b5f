import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { type Locale, localeSchema } from '#lib/base/core/fields.js';
import { notFound } from '#lib/base/core/problem.js';
import { ok, type Route } from '#lib/base/http/route.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { parseRecordKey, recordKey } from '#lib/base/records/keys.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { pendingEvents, readEnvelopes } from '#lib/base/records/outbox.js';
import { type LoggedEvent, loggedEvent, objectsOf } from '../log/event.js';
import { isExpired, openRun, pointerPartition, runPartition, unpack } from '../log/log-items.js';
import { type Entry, entrySchema, eventEntry, exchangeEntry } from './entries.js';

/** How many of the log's runs are read for one object. Each holds at least one of its events. */
const RUNS_MAX = 200;

const timelineSchema = z
  .object({
    data: z.array(entrySchema).describe('Oldest first.'),
    truncated: z.boolean().describe('Older events were left out. `GET ~/events?objectId=` has them.'),
  })
  .meta({ id: 'Timeline' });
export type Timeline = z.infer<typeof timelineSchema>;

const originSchema = z.object({ checkoutId: z.string().optional() });

async function historyOf(ctx: Context, envelope: Envelope, locale: Locale): Promise<Timeline> {
  const { merchantId, id } = parseRecordKey(envelope.pk);
  const partition = pointerPartition(merchantId, id);
  const { items: pointers } = await ctx.table.query({ partition, descending: true, limit: RUNS_MAX + 1 });
  const keys = pointers.slice(0, RUNS_MAX).map(({ sk }) => ({ pk: runPartition(merchantId), sk }));
  const runs = (await ctx.table.getMany(keys.reverse())).map(openRun).filter((run) => !isExpired(run, ctx.now()));
  const logged = runs.flatMap((run) => unpack(run).filter((event) => objectsOf(event).includes(id)));
  // The outbox was read first, so an event that is being published is seen twice, never missed.
  const pending = pendingEvents(envelope).map((event) => loggedEvent(event, 0));
  const events = new Map<string, LoggedEvent>([...logged, ...pending].map((event) => [event.id, event]));
  return {
    data: [
      ...envelope.exchanges.map((exchange) => exchangeEntry(id, exchange, locale)),
      ...[...events.values()].map((event) => eventEntry(event, locale)),
    ],
    truncated: pointers.length > RUNS_MAX,
  };
}

const byTime = (a: Entry, b: Entry): number => Date.parse(a.at) - Date.parse(b.at);

export function timelineRoutes(kinds: (Kind<Ref, string> | Kind<Ref>)[]): Route[] {
  const names = kinds.filter(({ published }) => published !== undefined).map(({ name }) => name);
  const find = async (ctx: Context, ref: Ref, among = names): Promise<Envelope[]> =>
    readEnvelopes(
      ctx,
      among.map((name) => recordKey(name, ref)),
    );
  return [
    merchantRoute(
      {
        operation: 'getTimeline',
        method: 'GET',
        path: '/timelines/{id}',
        tag: 'Console',
        summary: "Read any object's events and gateway exchanges",
        description:
          "A payment's timeline takes in that of its checkout, and any object's that of its mail. An object keeps its latest 40 exchanges.",
        scope: 'read',
        query: z.strictObject({ locale: localeSchema.default('en').describe('The language of the explanations.') }),
        replies: { 200: timelineSchema },
      },
      async ({ ctx, params, query: { locale } }) => {
        const [envelope] = await find(ctx, params);
        if (envelope === undefined) throw notFound('object');
        const isPayment = parseRecordKey(envelope.pk).kindName === 'payment';
        const checkoutId = isPayment ? originSchema.parse(JSON.parse(envelope.state)).checkoutId : undefined;
        const checkouts = checkoutId === undefined ? [] : await find(ctx, { ...params, id: checkoutId }, ['checkout']);
        const parts = await Promise.all([...checkouts, envelope].map((part) => historyOf(ctx, part, locale)));
        return ok({
          data: parts.flatMap(({ data }) => data).sort(byTime),
          truncated: parts.some(({ truncated }) => truncated),
        });
      },
    ),
  ];
}
