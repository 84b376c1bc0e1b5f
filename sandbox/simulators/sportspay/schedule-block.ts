import { compactDay } from './calendar.js';
import { cardMask } from './cards.js';
import type { Gateway } from './gateway.js';
import type { Schedule, ScheduledPayment } from './records.js';
import { dollars, formatBrackets, type Group, type Reply } from './wire.js';

function entryOf({ readings }: Gateway, payment: ScheduledPayment): Group {
  const letters: Partial<Record<ScheduledPayment['result'], string>> = {
    N: readings.unprocessedLetter,
    ...(readings.oldStatusLetters ? { X: 'S', S: 'R' } : {}),
  };
  const showsScheduled = readings.processedDate === 'scheduled' && payment.result !== 'N';
  return {
    DATE: compactDay((showsScheduled && payment.scheduledDate) || payment.date),
    AMT: dollars(payment.amount),
    [readings.scheduleReferenceField]: payment.reference,
    RESULT: letters[payment.result] ?? payment.result,
    NOTIFY: payment.notify,
    CARDMASK: payment.cardMask,
    RESPONSE: payment.response,
  };
}

/** The schedule data block. Tag/value encoding flattens it whatever the placement. */
export function scheduleBlock(gateway: Gateway, schedule: Schedule, placement = gateway.readings.scheduleBlock): Reply {
  const card = gateway.tokens.get(schedule.token ?? '')?.card;
  const payments = schedule.payments.map((payment) => entryOf(gateway, payment));
  const block = {
    SCHEDID: schedule.scheduleId,
    PYMTS: payments,
    INVOICE: schedule.tags.invoice,
    CARDMASK: card === undefined ? '' : cardMask(card),
    CARDHASH: card?.hash ?? '',
    CUSTNAME: schedule.tags.customerName ?? '',
    CUSTEMAIL: schedule.tags.customerEmail ?? '',
    STATUS: schedule.status === 'C' && gateway.readings.oldStatusLetters ? 'W' : schedule.status,
  };
  return placement === 'nested' ? { SCHEDULEDATA: block } : block;
}

/** JSON carries `PYMTS` as an array in one edition of the documentation, and as a bracket string in another. */
export function formatJson({ readings }: Gateway, reply: Reply): string {
  if (readings.paymentList === 'array') return JSON.stringify(reply);
  return JSON.stringify(reply, (name, value: unknown) => (name === 'PYMTS' ? formatBrackets(value as Group[]) : value));
}
