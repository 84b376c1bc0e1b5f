import { addDays, easternDay } from './calendar.js';
import { invoiceFormat, list, optional, required } from './fields.js';
import type { Message } from './gateway.js';
import type { Schedule } from './records.js';
import { scheduleBlock } from './schedule-block.js';
import {
  BAD_SCHEDULE_ID,
  readAmount,
  readCard,
  readDate,
  readNewPayments,
  readPayment,
  readSchedule,
  readScheduleTags,
  SCHEDULE_ID,
} from './schedule-fields.js';
import { attachCard, change, collect, isUnpaid, viewOf } from './schedule-life.js';
import { type Group, type Reply, refuse, success } from './wire.js';

const RESTORE_DAYS_LATE_MAX = 90;

function answer({ gateway }: Message, schedule: Schedule, text: string, fields: Reply = {}): Reply {
  return success(text, { ...fields, ...scheduleBlock(gateway, schedule) });
}

function readUnless(message: Message, lockedStatuses: string): Schedule {
  const schedule = readSchedule(message);
  return lockedStatuses.includes(schedule.status) ? refuse('8311', 'SCHEDULE LOCKED') : schedule;
}

function readEditable(message: Message): Schedule {
  return readUnless(message, message.gateway.readings.locksIdleSchedules ? 'XCS' : 'X');
}

function refuseResult(): never {
  return refuse('8309', 'PAYMENT STATUS DOES NOT ALLOW THIS');
}

function listedPayments({ fields, gateway }: Message): Group[] {
  const treatment = Array.isArray(fields.PYMTS) ? gateway.readings.paymentArraySent : 'read';
  if (treatment === 'refused') refuse('8304', 'INVALID PYMTS');
  return treatment === 'ignored' ? [] : (list(fields, 'PYMTS') ?? []);
}

function create(message: Message): Reply {
  const { fields, gateway } = message;
  const { terminalId } = message.terminal;
  const scheduleId = optional(fields, 'SCHEDID', SCHEDULE_ID, BAD_SCHEDULE_ID) ?? gateway.randomHex(20).toUpperCase();
  const invoice = required(fields, 'INVOICE', invoiceFormat(gateway, 'schedule'), ['8302', 'INVALID INVOICE']);
  if (gateway.index(terminalId).schedules.has(scheduleId)) refuse('8301', 'SCHEDID ALREADY EXISTS');
  const tags = { ...readScheduleTags(message), invoice };
  const payments = readNewPayments(message, listedPayments(message), 0);
  const token = readCard(message, 'save')?.token.value;
  const schedule: Schedule = { terminalId, scheduleId, status: 'N', tags, token, payments };
  change(message, schedule, () => undefined);
  return answer(message, schedule, 'SCHED CREATED');
}

function attach(message: Message): Reply {
  const schedule = readEditable(message);
  const { token, holder } = readCard(message, 'save') ?? refuse('8305', 'MISSING CARD DATA');
  change(message, schedule, () => attachCard(message, schedule, token, holder));
  return answer(message, schedule, 'ATTACHED', { TOKEN: token.value });
}

function addPayments(message: Message): Reply {
  const { fields } = message;
  const { addPaymentForm, scheduleReferenceField } = message.gateway.readings;
  const schedule = readEditable(message);
  const listed = addPaymentForm === 'top_level' ? [] : listedPayments(message);
  const single = addPaymentForm !== 'list' && ('DATE' in fields || 'AMT' in fields) ? [fields] : [];
  const payments = readNewPayments(message, [...listed, ...single], schedule.payments.length);
  const last = payments.at(-1) ?? refuse('8304', 'MISSING PAYMENT DATA');
  change(message, schedule, () => schedule.payments.push(...payments));
  return answer(message, schedule, 'OK', { [scheduleReferenceField]: last.reference });
}

function updatePayment(message: Message): Reply {
  const schedule = readEditable(message);
  const payment = readPayment(message, schedule);
  if (message.gateway.readings.declinedPaymentEditable ? !isUnpaid(payment) : payment.result !== 'N') refuseResult();
  const date = readDate(message, message.fields);
  const amount = readAmount(message, message.fields);
  if (date === undefined && amount === undefined) refuse('8304', 'MISSING PAYMENT DATA');
  change(message, schedule, () =>
    Object.assign(payment, {
      date: date ?? payment.date,
      scheduledDate: date ?? payment.scheduledDate,
      amount: amount ?? payment.amount,
    }),
  );
  return answer(message, schedule, 'OK');
}

function removePayment(message: Message): Reply {
  const schedule = readEditable(message);
  const payment = readPayment(message, schedule);
  if (!isUnpaid(payment)) refuseResult();
  change(message, schedule, () => (payment.result = 'S'));
  return answer(message, schedule, 'OK');
}

function processPayment(message: Message): Reply {
  const { gateway } = message;
  const schedule = readEditable(message);
  const payment = readPayment(message, schedule);
  if (!isUnpaid(payment)) refuseResult();
  const card = readCard(message, 'charge');
  if (card !== undefined) change(message, schedule, () => attachCard(message, schedule, card.token, card.holder));
  if (schedule.token === undefined) refuse('8312', 'NO CARD ATTACHED');
  const { status, response, authorization } = collect(message, schedule, payment);
  if (status !== 'declined') {
    return answer(message, schedule, card === undefined ? 'APPROVED' : 'ATTACHED', { AUTH: authorization });
  }
  const block = gateway.readings.declinedProcessHasBlock ? scheduleBlock(gateway, schedule) : {};
  return { TEXT: response, CODE: '0205', ...block };
}

function suspend(message: Message): Reply {
  const schedule = readUnless(message, 'XCS');
  change(message, schedule, () => (schedule.status = 'S'));
  return answer(message, schedule, 'SUSPENDED');
}

function restore(message: Message): Reply {
  const schedule = readUnless(message, 'XC');
  if (schedule.status !== 'S') refuse('8300', 'SCHEDULE NOT SUSPENDED');
  const oldest = addDays(easternDay(message.at), -RESTORE_DAYS_LATE_MAX);
  if (schedule.payments.some(({ result, date }) => result === 'N' && date < oldest)) {
    refuse('8300', 'PAYMENT OVER 90 DAYS LATE');
  }
  change(message, schedule, () => (schedule.status = 'R'));
  return answer(message, schedule, 'RESTORED');
}

function cancel(message: Message): Reply {
  const schedule = readUnless(message, message.gateway.readings.cancelsSuspendedSchedule ? 'XC' : 'XCS');
  change(message, schedule, () => {
    schedule.status = 'X';
    for (const payment of schedule.payments.filter(isUnpaid)) payment.result = 'S';
  });
  return answer(message, schedule, 'CANCELLED');
}

function getStatus(message: Message): Reply {
  const schedule = readSchedule(message);
  return answer(message, viewOf(message, schedule) ?? schedule, 'OK');
}

export const SCHEDULE_MESSAGES = {
  CS: create,
  AC: attach,
  PA: addPayments,
  PU: updatePayment,
  PR: removePayment,
  PP: processPayment,
  SS: suspend,
  SR: restore,
  SC: cancel,
  GS: getStatus,
};
