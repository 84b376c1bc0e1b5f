import type { Context, Gateway } from './gateway.js';
import type { Notification, Schedule, ScheduledPayment } from './records.js';
import { formatJson, scheduleBlock } from './schedule-block.js';
import { formatTagValue } from './wire.js';

const RETRY_SECONDS = [60, 300, 1800, 7200];
const DELAY_FAULT_MS = 3_600_000;

function bodyOf(gateway: Gateway, schedule: Schedule, payment: ScheduledPayment): string {
  const approved = payment.result === 'A';
  const { terminalId: TERMID, scheduleId: SCHEDID } = schedule;
  const identity = { SCHEDID, INVOICE: schedule.tags.invoice };
  const outcome = { REFNUM: payment.reference, APPROVED: approved ? 'Y' : 'N' };
  switch (gateway.readings.notificationShape) {
    case 'tag_value':
      return formatTagValue({
        TERMID,
        TYPE: 'N',
        SUBTYPE: 'P',
        ...outcome,
        ...scheduleBlock(gateway, schedule, 'flat'),
      });
    case 'nested_json':
      return formatJson(gateway, {
        TERMID,
        TYPE: 'N',
        SUBTYPE: 'SP',
        ...identity,
        ...outcome,
        RESPONSE: payment.response,
        ...scheduleBlock(gateway, schedule, 'nested'),
      });
    case 'code_and_text':
      return formatJson(gateway, {
        TERMID,
        SUBTYPE: 'SP',
        ...identity,
        REF: payment.reference,
        CODE: approved ? '0000' : '0205',
        TEXT: payment.response,
        ...scheduleBlock(gateway, schedule),
      });
  }
}

/** The body is fixed now, so a late delivery tells of an old state. */
export function notify({ gateway, at }: Context, schedule: Schedule, payment: ScheduledPayment): void {
  if (gateway.readings.notificationDelivery === 'never') return;
  gateway.saveNotification({
    id: String(gateway.notifications.size),
    terminalId: schedule.terminalId,
    scheduleId: schedule.scheduleId,
    paymentId: payment.id,
    body: bodyOf(gateway, schedule, payment),
    contentType: gateway.readings.notificationShape === 'tag_value' ? 'text/plain' : 'application/json',
    attempts: 0,
    dueAt: at,
  });
}

function finish(gateway: Gateway, notification: Notification, mark: 'Y' | 'E'): void {
  gateway.saveNotification(Object.assign(notification, { dueAt: undefined, body: '' }));
  const schedule = gateway.index(notification.terminalId).schedules.get(notification.scheduleId);
  const payment = schedule?.payments.find(({ id }) => id === notification.paymentId);
  if (schedule === undefined || payment === undefined || payment.response === '') return;
  payment.notify = mark;
  gateway.saveSchedule(schedule);
}

export async function deliver(gateway: Gateway, notification: Notification): Promise<void> {
  const { options } = gateway;
  const postpone = (ms: number): void =>
    gateway.saveNotification(Object.assign(notification, { dueAt: options.now() + ms }));
  const fault = options.faults.take('Notification');
  if (fault === 'lose_request') return finish(gateway, notification, 'E');
  if (fault === 'delay') return postpone(DELAY_FAULT_MS);

  const url = gateway.context(notification.terminalId).terminal.notificationUrl;
  const { body, contentType } = notification;
  const post = (): ReturnType<typeof options.post> => options.post(url, body, contentType).catch(() => undefined);
  if (fault === 'duplicate' || gateway.readings.notificationDelivery === 'twice') await post();
  const answer = fault === 'outage' ? undefined : await post();
  const heard = fault !== 'lose_reply' && answer?.status === 200 ? answer.body.trim() : 'RETRY';
  if (heard !== 'RETRY') return finish(gateway, notification, heard === 'OK' ? 'Y' : 'E');

  const waitSeconds = RETRY_SECONDS[notification.attempts];
  notification.attempts += 1;
  return waitSeconds === undefined ? finish(gateway, notification, 'E') : postpone(waitSeconds * 1000);
}
