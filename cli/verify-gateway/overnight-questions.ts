// The questions that one run sets up and a later run judges.

import { addDays, instantAt } from '#lib/base/core/calendar.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { CouldNotTell, DUPLICATE, SUCCESS } from './gateway.js';
import { answered, type Finding, type Question, type Started } from './question.js';
import {
  attachCard,
  bothNames,
  cancelSchedule,
  createSchedule,
  newReference,
  newSale,
  onSchedule,
  payment,
  resultOf,
  saleFields,
  type Trial,
  today,
} from './trial.js';

/** The batch closes at midnight "EST", which in summer may mean one o'clock. */
const SAFE_HOUR = 2;

function waiting({ io }: Trial, started: Started, nights: number, detail: string): Finding | undefined {
  const at = instantAt(GATEWAY_TIME_ZONE, addDays(started.day, nights), SAFE_HOUR);
  return io.now() < at ? { status: 'waiting', detail, runAgainAt: new Date(at).toISOString(), started } : undefined;
}

async function startGuardedSale(trial: Trial): Promise<Started> {
  const { reference } = await newSale(trial);
  const repeat = await trial.gateway.send('Sale', await saleFields(trial, reference));
  if (repeat.code !== DUPLICATE) throw trial.gateway.unexpected('A repeat within the same batch', repeat);
  return { day: today(trial), reference };
}

const referenceGuard: Question = {
  id: 'repeated-reference',
  text: 'Is a repeated reference still refused after the batch has closed?',
  async ask(trial, earlier) {
    const started = earlier ?? (await startGuardedSale(trial));
    const wait = waiting(trial, started, 1, 'The batch must close first.');
    if (wait) return wait;
    const reply = await trial.gateway.send('Sale', await saleFields(trial, started.reference));
    if (reply.code === DUPLICATE)
      return answered('refused', 'It was refused on a later day, provided that this terminal settles nightly.');
    if (reply.code !== SUCCESS) throw trial.gateway.unexpected('Sale', reply);
    return answered('charged_again', 'It was charged a second time. Dues never sends a sale twice.');
  },
};

async function startDeclinedSchedule(trial: Trial): Promise<Started> {
  const { gateway, card, decliningCard } = trial;
  if (decliningCard === undefined) throw new CouldNotTell('It needs --declining-card, which the vendor can name.');
  const reference = newReference();
  const names = bothNames(reference);
  const scheduleId = await createSchedule(trial, [payment(trial, 0, names)]);
  try {
    await attachCard(trial, scheduleId, decliningCard);
    await gateway.send('PP', { ...onSchedule('PP', scheduleId), ...names });
    if ((await resultOf(trial, scheduleId, reference)) !== 'D')
      throw new CouldNotTell('--declining-card was not declined.');
    await attachCard(trial, scheduleId, card);
  } catch (error) {
    await cancelSchedule(trial, scheduleId);
    throw error;
  }
  return { day: today(trial), reference, scheduleId };
}

const retryAfterNewCard: Question = {
  id: 'retry-after-new-card',
  text: 'Does the gateway retry a declined instalment by itself once it has a new card?',
  async ask(trial, earlier) {
    const started = earlier ?? (await startDeclinedSchedule(trial));
    const { scheduleId = '', reference } = started;
    const result = await resultOf(trial, scheduleId, reference);
    if (result === 'A') return answered('retries', 'It charged the new card unasked.');
    // The hour of the nightly run is not known, so only a whole day without a retry counts.
    const wait = waiting(trial, started, 2, 'A whole day must pass first.');
    if (wait) return wait;
    if (result !== 'D') throw new CouldNotTell(`The schedule shows the payment as ${result ?? 'missing'}.`);
    await cancelSchedule(trial, scheduleId);
    return answered('never', 'The instalment stayed declined for a whole day after the new card.');
  },
};

export const overnightQuestions = [referenceGuard, retryAfterNewCard];
