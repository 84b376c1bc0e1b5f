// The questions that need neither a person nor a night.

import { rowsUnder } from './client.js';
import { CouldNotTell, DUPLICATE, SUCCESS } from './gateway.js';
import { answered, type Question } from './question.js';
import { specimensOf } from './specimens.js';
import { cancelSchedule, createSchedule, holds, newReference, payment, paymentsOf, saleFields } from './trial.js';

const NAMES = ['REFNUM', 'REF'];

const servers: Question = {
  id: 'servers',
  text: 'Do the two servers share their state at once?',
  async ask(trial) {
    const { gateway } = trial;
    if (gateway.options.urls.length < 2) throw new CouldNotTell('It needs two test servers in --sportspay-url.');
    const reference = newReference();
    const [first, second] = [await saleFields(trial, reference), await saleFields(trial, reference, 1)];
    await gateway.must('Sale', first);
    const reply = await gateway.send('Sale', second, 1);
    if (reply.code === DUPLICATE)
      return answered('shared', 'The second server knew a reference at once, in this one try.');
    if (reply.code !== SUCCESS) throw gateway.unexpected('Sale', reply);
    return answered('lagging', 'The second server charged a reference that the first had just charged.');
  },
};

const queryVoided: Question = {
  id: 'query-voided',
  text: 'Does a voided sale still show as approved in a query?',
  async ask(trial) {
    const { voided } = await specimensOf(trial);
    const records = await rowsUnder(trial, voided.operation.reference);
    if (records.some(({ kind }) => kind === undefined))
      throw new CouldNotTell('A record does not say whether it is a sale.');
    if (!records.some(({ kind, undone }) => kind === 'sale' && !undone))
      return answered('hidden', 'The sale left the list.');
    const hasVoid = records.some(({ kind }) => kind === 'void');
    return answered(
      'shown',
      `The sale is still listed, ${hasVoid ? 'beside its' : 'with no sign of the'} void.`,
      !hasVoid,
    );
  },
};

const scheduleReference: Question = {
  id: 'schedule-reference',
  text: "Does a schedule take a payment's reference as REFNUM or as REF?",
  async ask(trial) {
    const tries = NAMES.map((name) => ({ name, reference: newReference() }));
    const payments = tries.map(({ name, reference }, i) => payment(trial, 30 + i, { [name]: reference }));
    const scheduleId = await createSchedule(trial, payments);
    const kept = await paymentsOf(trial, scheduleId).finally(() => cancelSchedule(trial, scheduleId));
    if (kept.length !== tries.length)
      throw new CouldNotTell('The schedule did not list the two payments that it was given.');
    const heeded = tries
      .filter(({ reference }) => kept.some((entry) => holds(entry, reference)))
      .map(({ name }) => name);
    if (heeded.length === 0)
      return answered('neither', 'It shows neither reference, so instalments cannot be matched.', true);
    return answered(
      heeded.length === 2 ? 'either' : heeded.join(),
      `It keeps ${heeded.join(' and ')}. Dues sends both.`,
    );
  },
};

export const directQuestions = [servers, queryVoided, scheduleReference];
