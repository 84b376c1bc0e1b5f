import * as z from 'zod';
import { type Dialect, readDialect } from '#lib/base/core/dialect.js';
import type { Trial } from './trial.js';

/** Set up on one day and judged on a later one. It holds no secret. */
const startedSchema = z.object({ day: z.iso.date(), reference: z.string(), scheduleId: z.string().optional() });
export type Started = z.infer<typeof startedSchema>;

export const findingSchema = z.discriminatedUnion('status', [
  z.object({
    status: z.literal('answered'),
    reading: z.string(),
    detail: z.string(),
    needsChange: z.boolean() /** What it adds to the dialect. */,
    dialect: z.custom<Dialect>().transform(readDialect).optional(),
  }),
  z.object({ status: z.literal('waiting'), detail: z.string(), runAgainAt: z.string(), started: startedSchema }),
  z.object({ status: z.literal('could_not_tell'), detail: z.string(), started: startedSchema.optional() }),
]);
export type Finding = z.infer<typeof findingSchema>;

export interface Question {
  id: string;
  text: string;
  /** Throws `CouldNotTell` sooner than guess. */
  ask(trial: Trial, started: Started | undefined): Promise<Finding>;
}

/** The gateway answered, and not as Dues needs. The message says how. */
export class Mismatch extends Error {
  override readonly name = 'Mismatch';
}

export const answered = (reading: string, detail: string, needsChange = false): Finding & { status: 'answered' } => ({
  status: 'answered',
  reading,
  detail,
  needsChange,
});
