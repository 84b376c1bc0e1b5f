import { parseBody } from '#lib/gateways/sportspay/wire.js';
import { listen } from '#sandbox/simulators/listen.js';
import { CouldNotTell } from './gateway.js';
import { answered, type Question } from './question.js';
import {
  attachCard,
  bothNames,
  cancelSchedule,
  createSchedule,
  newReference,
  onSchedule,
  patiently,
  payment,
  type Trial,
} from './trial.js';

const LOOKS_LIKE_PROOF = /authorization|sign|hmac|digest|secret|^pass|key$|^x-.*(token|auth)/i;

interface Received {
  headerNames: string[];
  body: string;
}

async function provoke(trial: Trial, port: number): Promise<Received | undefined> {
  const reference = newReference();
  const names = bothNames(reference);
  let received: Received | undefined;
  const listener = await listen(async (request) => {
    const body = await request.text();
    const isOurs = body.includes(reference);
    if (isOurs) received = { headerNames: [...request.headers.keys()], body };
    // Another schedule's notification is meant for someone else, so the gateway should send it again.
    return isOurs ? new Response('OK') : new Response('RETRY', { status: 503 });
  }, port).catch(() => {
    throw new CouldNotTell(`Port ${port} is not free.`);
  });
  let scheduleId: string | undefined;
  try {
    scheduleId = await createSchedule(trial, [payment(trial, 30, names)]);
    await attachCard(trial, scheduleId, trial.card);
    await trial.gateway.must('PP', { ...onSchedule('PP', scheduleId), ...names });
    return (await patiently(trial, () => Promise.resolve(received))).value;
  } finally {
    await listener.close();
    if (scheduleId !== undefined) await cancelSchedule(trial, scheduleId);
  }
}

export const notificationQuestion: Question = {
  id: 'notification-proof',
  text: 'Does a notification carry any proof of where it came from?',
  async ask(trial) {
    const { gateway, listenPort, io } = trial;
    if (listenPort === undefined) {
      throw new CouldNotTell("It needs --listen, with the terminal's notification URL forwarded to that port.");
    }
    const received = await provoke(trial, listenPort);
    if (received === undefined) throw new CouldNotTell('No notification came within two minutes.');
    const { headerNames, body } = received;
    const fields = parseBody(body) ?? {};
    gateway.scrubber.learn(fields);
    gateway.options.keep({
      at: new Date(io.now()).toISOString(),
      name: 'Notification',
      headerNames,
      body: gateway.scrubber.scrub(body),
    });
    const proof = [...headerNames, ...Object.keys(fields)].filter((name) => LOOKS_LIKE_PROOF.test(name));
    return proof.length === 0
      ? answered('none', 'No header or field looks like a signature. Dues reads the schedule back after each one.')
      : answered('possible', `Ask the vendor about ${proof.join(', ')}, unless your own proxy added that.`);
  },
};
