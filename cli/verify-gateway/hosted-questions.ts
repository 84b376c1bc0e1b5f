// The questions that need a person to pay a hosted page.

import { MINUTE } from '#lib/base/core/time.js';
import {
  acknowledge,
  getResult,
  type Session,
  type SessionRequest,
  startSession,
} from '#lib/gateways/sportspay/hosted.js';
import { lineOf, rowsUnder, untilListed } from './client.js';
import { CouldNotTell } from './gateway.js';
import { answered, Mismatch, type Question } from './question.js';
import {
  bothNames,
  CUSTOMER,
  cancelSchedule,
  createSchedule,
  newReference,
  newSale,
  payment,
  requirePerson,
  resultOf,
  type Trial,
} from './trial.js';

/** Leaves the payment approved and not acknowledged. */
async function approveOnPage(trial: Trial, schedule?: SessionRequest['schedule']): Promise<Session> {
  const askPerson = requirePerson(trial);
  const line = lineOf(trial);
  const terms = { amount: 100, invoice: newReference(), customer: CUSTOMER, locale: 'en', saveCard: true } as const;
  const session = await startSession(line, { ...terms, newReference, schedule });
  await askPerson(
    `Pay with a test card at ${session.url}\nThe page that follows may not load. Press Enter within two minutes of paying.`,
  );
  const result = await getResult(line, session);
  if (result.kind === 'captured') throw new CouldNotTell('The gateway captured the payment without being asked to.');
  if (result.kind !== 'approved') throw trial.gateway.unanswered('GetResult');
  const { held, reference = session.reference } = result.approval;
  if (held === undefined || reference !== session.reference)
    throw new Mismatch("A page's result lacks the card's token, or has another reference than it was given.");
  return session;
}

async function outlastAcknowledgement({ io }: Trial): Promise<void> {
  io.err('Waiting 5 minutes for the gateway to reverse it.\n');
  await io.sleep(5 * MINUTE);
}

const resultAfterCapture: Question = {
  id: 'result-after-capture',
  text: 'Does GetResult still answer once the payment is captured?',
  async ask(trial) {
    const line = lineOf(trial);
    const session = await approveOnPage(trial);
    if ((await acknowledge(line, session)).kind !== 'captured')
      throw new Mismatch(`Ack was answered ${trial.gateway.lastAnswer}.`);
    const { kind } = await getResult(line, session);
    if (kind === 'no_answer') throw trial.gateway.unanswered('GetResult');
    const answer = trial.gateway.lastAnswer;
    await untilListed(trial, session.reference);
    if (kind === 'captured') return answered('repeats', 'It gives the result again.');
    return answered('forgets', `It answers ${answer}, so Dues confirms a lost acknowledgement by a query.`);
  },
};

const queryUnacknowledged: Question = {
  id: 'query-unacknowledged',
  text: 'Does a payment that was never acknowledged show as approved in a query?',
  async ask(trial) {
    const { reference } = await approveOnPage(trial);
    await outlastAcknowledgement(trial);
    // Its absence means something only if a later sale can be found.
    await untilListed(trial, (await newSale(trial)).reference);
    const isShown = (await rowsUnder(trial, reference)).some(({ undone, approved }) => !undone && approved !== false);
    const finding = isShown
      ? answered('shown', 'It is listed after its reversal, so a query alone does not prove that money was kept.')
      : answered('hidden', 'It is not listed as approved after its reversal.');
    return { ...finding, dialect: { listsReversed: isShown } };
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
      await approveOnPage(trial, { id: scheduleId, server: 0, reference });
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
