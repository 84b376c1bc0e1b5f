import * as z from 'zod';
import type { Exchange } from '#lib/base/core/exchange.js';
import { declineSchema, instantSchema, type Locale } from '#lib/base/core/fields.js';
import { objectSchema } from '#lib/base/core/json.js';
import { instant } from '#lib/base/core/time.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { EXCHANGE_OUTCOMES, explainExchange } from '#lib/gateways/meanings.js';
import { type LoggedEvent } from '../log/event.js';

const shared = { at: instantSchema, objectId: z.string() };

export const entrySchema = z
  .discriminatedUnion('kind', [
    z.object({
      kind: z.literal('event'),
      ...shared,
      eventId: z.string(),
      type: z.string(),
      actor: z.string(),
      amount: z.int().nullable().describe('Of the payment, refund or instalment that the event is about.'),
      decline: declineSchema.nullable(),
      detail: objectSchema,
    }),
    z.object({
      kind: z.literal('exchange'),
      ...shared,
      provider: z.string(),
      message: z.string().describe("The gateway's name for what was sent. No field of a message is ever stored."),
      code: z.string().describe("The gateway's code or HTTP status, or `not_sent`, `no_reply` or `unreadable`."),
      outcome: z.enum(EXCHANGE_OUTCOMES),
      meaning: z.string(),
      durationMs: z.number(),
    }),
  ])
  .meta({ id: 'TimelineEntry' });
export type Entry = z.infer<typeof entrySchema>;

const partSchema = z.object({ id: z.string().optional(), amount: z.int().nullish(), decline: declineSchema.nullish() });
const partsSchema = z.array(partSchema).default([]);
const snapshotSchema = partSchema.extend({ attempts: partsSchema, refunds: partsSchema, instalments: partsSchema });

/** The refund, instalment or attempt that an event is about, or else its whole object. */
function subjectOf({ objectType, data, detail }: LoggedEvent): z.infer<typeof partSchema> | undefined {
  const snapshot = objectType === 'custom' ? undefined : snapshotSchema.safeParse(data).data;
  if (snapshot === undefined) return undefined;
  const partId = detail?.refundId ?? detail?.instalmentId;
  if (partId === undefined) return snapshot.attempts.at(-1) ?? snapshot;
  return [...snapshot.refunds, ...snapshot.instalments].find(({ id }) => id === partId);
}

export function eventEntry(event: LoggedEvent, locale: Locale): Entry {
  const { id: eventId, createdAt: at, objectId, type, actor, detail = {} } = event;
  const subject = subjectOf(event);
  const reason = /declined|failed/.test(type) ? subject?.decline : undefined;
  const decline = reason ? { ...reason, message: declineMessage(reason, locale) } : null;
  // A refund or chargeback can be of less than its instalment or payment.
  const amount = typeof detail.amount === 'number' ? detail.amount : (subject?.amount ?? null);
  return { kind: 'event', at, objectId, eventId, type, actor, amount, decline, detail };
}

export function exchangeEntry(objectId: string, exchange: Exchange, locale: Locale): Entry {
  const { gateway: provider, at, said, ...sent } = exchange;
  return { kind: 'exchange', objectId, provider, ...sent, at: instant(at), ...explainExchange(exchange, locale) };
}
