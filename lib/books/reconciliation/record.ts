// One merchant's reconciliation of one day. It is both the report and the place where the work has got to.

import * as z from 'zod';
import { dateSchema, instantSchema, providerSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import { addsFields, type Kind } from '#lib/base/records/kind.js';

const countsSchema = z
  .object({
    checked: z.int(),
    repaired: z.int().describe('How many differed from the gateway and were corrected.'),
    flagged: z.int().describe('How many could not be corrected, and have a review item.'),
    unreachable: z.int().describe('How many the gateway would not answer for.'),
  })
  .meta({ id: 'ReconciliationCounts' });
export type Counts = z.infer<typeof countsSchema>;
export const NOTHING: Counts = { checked: 0, repaired: 0, flagged: 0, unreachable: 0 };

export function addCounts(...all: Partial<Counts>[]): Counts {
  const sum = (name: keyof Counts): number => all.reduce((total, counts) => total + (counts[name] ?? 0), 0);
  return {
    checked: sum('checked'),
    repaired: sum('repaired'),
    flagged: sum('flagged'),
    unreachable: sum('unreachable'),
  };
}

/** The plans first, so that every instalment has its payment before the payments are compared. */
const progressSchema = z.discriminatedUnion('phase', [
  z.object({ phase: z.literal('plans'), after: z.string().optional(), retryIds: z.array(z.string()) }),
  z.object({ phase: z.literal('spreedly'), after: z.string().optional() }),
  z.object({ phase: z.literal('theirs'), skip: z.int() }),
  z.object({ phase: z.literal('ours'), amended: z.boolean(), cursor: z.string().optional() }),
]);
export type Progress = z.infer<typeof progressSchema>;

const stateSchema = z.object({
  merchantId: z.string(),
  /** The date, in the gateway's time zone. */
  id: z.string(),
  startedAt: z.number(),
  finishedAt: z.number().optional(),
  onDemand: z.boolean(),
  /** The day from which it was asked to compare again. */
  from: dateSchema.optional(),
  plans: countsSchema,
  payments: countsSchema,
  /** The last day whose payments have been compared in full, by this run or an earlier one. */
  paymentsThrough: dateSchema,
  /** Absent once it has finished. */
  work: z
    .object({
      progress: progressSchema,
      /** Set while it reads an account that the merchant has left. */
      former: z.object({ provider: providerSchema, account: z.string(), paymentsThrough: dateSchema }).optional(),
      /** Counts the steps taken, so that none is counted twice. */
      step: z.int(),
      failures: z.int(),
      dueAt: z.number(),
    })
    .optional(),
});
export type Report = z.infer<typeof stateSchema>;

export const reportSchema = z
  .object({
    id: dateSchema.describe("The run's date, in Eastern time."),
    status: z.enum(['running', 'completed']),
    plans: countsSchema,
    payments: countsSchema,
    paymentsThrough: dateSchema.describe('The last day whose payments have been compared in full.'),
    startedAt: instantSchema,
    finishedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Reconciliation' });

export function reportView({
  id,
  work,
  plans,
  payments,
  paymentsThrough,
  startedAt,
  finishedAt,
}: Report): z.infer<typeof reportSchema> {
  const status = work === undefined ? 'completed' : 'running';
  return {
    id,
    status,
    plans,
    payments,
    paymentsThrough,
    startedAt: instant(startedAt),
    finishedAt: instantOrNull(finishedAt),
  };
}

export const reportKind: Kind<Report, 'reconciliation.completed'> = {
  name: 'reconciliation',
  schema: stateSchema,
  migrations: [addsFields],
  dueAt: ({ work }) => work?.dueAt,
  lane: () => 'reconciliation',
  listOrder: ({ id }) => id,
  published: {
    schema: reportSchema,
    view: reportView,
    events: {
      'reconciliation.completed': 'A reconciliation that was asked for has ended, or a daily one found something.',
    },
  },
};
