import { blockOf } from './schedule-block.js';
import { scheduleIdSchema } from './schedules.js';
import { parseBody, textOf } from './wire.js';

/** What a notification claims. Anyone who knows the URL can send one. */
export interface Claim {
  scheduleId: string;
  terminalId?: string;
  approvedReference?: string;
}

/** Reads all three documented shapes. */
export function readNotification(body: string): Claim | undefined {
  const fields = parseBody(body) ?? {};
  const scheduleId = scheduleIdSchema.safeParse(textOf(fields, 'SCHEDID') ?? textOf(blockOf(fields), 'SCHEDID')).data;
  if (scheduleId === undefined) return undefined;
  const isApproved = textOf(fields, 'APPROVED')?.toUpperCase() === 'Y' || textOf(fields, 'CODE') === '0000';
  return {
    scheduleId,
    terminalId: textOf(fields, 'TERMID'),
    approvedReference: isApproved ? textOf(fields, 'REFNUM', 'REF') : undefined,
  };
}
