// The questions that need a person to pay a hosted page.

import { MINUTE } from '#lib/base/core/time.js';
import { readTransaction } from '#lib/gateways/sportspay/transaction.js';
import { CouldNotTell, SUCCESS } from './gateway.js';
import { answered, type Question } from './question.js';
import {
  AMOUNT,
  approveOnPage,
  bothNames,
  cancelSchedule,
  createSchedule,
  newReference,
  newSale,
  payment,
  recordsOf,
  requirePerson,
  resultOf,
  type Trial,
  untilListed,
} from './trial.js';

async function outlastAcknowledgement({ io }: Trial): Promise<void> {
  io.err('Waiting 5 minutes for the gateway to reverse it.\n');
  await io.sleep(5 * MINUTE);
}

const resultAfterCapture: Question = {
  id: 'result-after-capture',
  text: 'Does GetResult still answer once the payment is captured?',
  async ask(trial) {
    const { gateway } = trial;
    const session = await approveOnPage(trial, { AMT: AMOUNT, REFNUM: newReference() });
    await gateway.must('Ack', { ...session, ACTION: 'Ack', ACK: 'Y' });
    const reply = await gateway.send('GetResult', { ...session, ACTION: 'GetResult' });
    if (reply.code === SUCCESS) return answered('repeats', 'It gives the result again.');
    if (reply.code !== '9006') throw gateway.unexpected('GetResult', reply);
    return answered('forgets', 'It answers 9006, so Dues confirms a lost acknowledgement by a query.');
  },
};

const queryUnacknowledged: Question = {
  id: 'query-unacknowledged',
  text: 'Does a payment that was never acknowledged show as approved in a query?',
  async ask(trial) {
    const reference = newReference();
    await approveOnPage(trial, { AMT: AMOUNT, REFNUM: reference, INV: reference });
    await outlastAcknowledgement(trial);
    // Its absence means something only if a later sale can be found.
    await untilListed(trial, (await newSale(trial)).reference);
    const isShown = (await recordsOf(trial, reference)).some((record) => !readTransaction(record).undone);
    return isShown
      ? answered('shown', 'It is listed after its reversal, so a query alone does not prove that money was kept.')
      : answered('hidden', 'It is not listed as approved after its reversal.');
  },
};

const unacknowledgedInstalment: Question = {
  id: 'unacknowledged-instalment',
  text: 'Is an instalment that is paid on a hosted page reversed when it is never acknowledged?',
  async ask(trial) {
    requirePerson(trial);
    const reference = newReference();
    const scheduleId = await createSchedule(trial, [payment(trial, 30, bothNames(reference))]);
    try {
      await approveOnPage(trial, { SCHEDID: scheduleId, REFNUM: reference });
      await outlastAcknowledgement(trial);
      const result = await resultOf(trial, scheduleId, reference);
      if (result === 'A')
        return answered('stands', 'The schedule still shows it as paid. Check in the portal that the money was kept.');
      if (result === 'N' || result === 'W') return answered('reversed', 'The schedule shows it as unpaid again.');
      throw new CouldNotTell(`The schedule shows the payment as ${result ?? 'missing'}.`);
    } finally {
      await cancelSchedule(trial, scheduleId);
    }
  },
};

export const hostedQuestions = [resultAfterCapture, queryUnacknowledged, unacknowledgedInstalment];
