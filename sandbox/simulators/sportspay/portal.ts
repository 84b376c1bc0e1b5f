// Staff edit a schedule in the vendor's portal under the same rules as a program does.
import type { Gateway } from './gateway.js';
import { SCHEDULE_MESSAGES } from './schedules.js';
import { releaseOverdue } from './session-life.js';
import { dollars, Refusal } from './wire.js';

const SUBTYPES = {
  suspend: 'SS',
  restore: 'SR',
  cancel: 'SC',
  add: 'PA',
  update: 'PU',
  remove: 'PR',
  collect: 'PP',
} as const;

export interface PortalEdit {
  action: keyof typeof SUBTYPES;
  reference?: string;
  date?: string;
  amount?: number;
}

export class PortalRefusal extends Error {}

export function editInPortal(gateway: Gateway, terminalId: string, scheduleId: string, edit: PortalEdit): void {
  const { action, reference = `HQ-${gateway.randomHex(12).toUpperCase()}`, date, amount } = edit;
  const terms = {
    REFNUM: reference,
    REF: reference,
    ...(date !== undefined && { DATE: date.replaceAll('-', '') }),
    ...(amount !== undefined && { AMT: dollars(amount) }),
  };
  const isListed = action === 'add' && gateway.readings.addPaymentForm === 'list';
  const fields = { SCHEDID: scheduleId, ...(isListed ? { PYMTS: [terms] } : terms) };
  releaseOverdue(gateway);
  try {
    SCHEDULE_MESSAGES[SUBTYPES[action]]({ ...gateway.context(terminalId), fields, server: 0 });
  } catch (error) {
    throw error instanceof Refusal ? new PortalRefusal(error.message) : error;
  }
}
