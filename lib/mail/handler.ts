import { eachMessage, type QueueHandler } from '#lib/base/records/batch.js';
import { unlessOnHold } from '#lib/base/records/hold.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { onDue } from '#lib/base/records/wake.js';
import { probeWaker } from '#lib/events/log/probe.js';
import { readFeedback } from './feedback.js';
import { turnsInOrder } from './pace.js';
import { mailKind } from './record.js';
import { sendMail } from './send.js';

/** The mail queue holds both the keys of mails that are due and what SES says of those that have left. */
export const mailHandler: QueueHandler = (batchCtx, event) => {
  const takeTurn = turnsInOrder();
  const waker = onDue(
    mailKind,
    unlessOnHold((ctx, record) => sendMail(ctx, record, takeTurn)),
  );
  return eachMessage((ctx, body) => {
    const { kindName, ...ref } = parseRecordKey(body);
    const own = [waker, probeWaker].find((one) => one.kindName === kindName);
    return own ? own.wake(ctx, ref, 'mail') : readFeedback(ctx, body);
  })(batchCtx, event);
};
