import { text } from '#lib/base/core/fields.js';

/** Short, because every event of a plan repeats the notes of all its instalments. */
export const shortNote = text(100)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'Must be one line of text')
  .optional()
  .describe('Such as the number of the cheque.');

export const reasonSchema = text(200)
  .trim()
  .regex(/^[^\p{Cc}\p{Cs}]+$/u, 'Must be one line of text')
  .describe('For staff. The payer is not shown it.');
