import * as z from 'zod';
import type { Trial } from './trial.js';

/** Set up on one day and judged on a later one. It holds no secret. */
const startedSchema = z.object({ day: z.iso.date(), reference: z.string(), scheduleId: z.string().optional() });
export type Started = z.infer<typeof startedSchema>;

export const findingSchema = z.discriminatedUnion('status', [
  z.object({ status: z.literal('answered'), reading: z.string(), detail: z.string(), needsChange: z.boolean() }),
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

export const answered = (reading: string, detail: string, needsChange = false): Finding => ({
  status: 'answered',
  reading,
  detail,
  needsChange,
});
