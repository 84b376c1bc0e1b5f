import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll } from 'vitest';
import { FaultQueue } from '#sandbox/simulators/faults.js';
import { listen } from '#sandbox/simulators/listen.js';
import { SportsPaySimulator } from '#sandbox/simulators/sportspay/index.js';

export const TERMINAL = 'TEST0001';
export const GOOD = '4111111111111111';
export const NO_FUNDS = '4000000000009995';
export const DAY = 86_400;
export const HOLDER = { CUSTNAME: 'Ada Roy', CUSTEMAIL: 'ada@example.com' };

/** Two listening servers for the file, and a function that puts a new simulator behind them. */
export function useSimulator() {
  let latest;
  let listeners;
  beforeAll(async () => {
    listeners = await Promise.all([0, 1].map((index) => listen((request) => latest.server(index)(request))));
  });
  afterAll(() => Promise.all(listeners.map((listener) => listener.close())));

  return (readings = {}, { directory = undefined, ...terminal } = {}) => {
    let now = Date.parse('2027-01-10T17:00:00Z');
    let serial = 10_000;
    const faults = new FaultQueue();
    const posts = [];
    const answers = [];
    const post = async (_url, body) => {
      posts.push(body);
      return answers.shift() ?? { status: 200, body: 'OK' };
    };
    const sim = new SportsPaySimulator({ now: () => now, randomBytes, faults, post, readings, directory });
    latest = sim;
    sim.origins = listeners.map(({ url }) => url);
    const urls = { returnUrl: 'https://club.example/back', notificationUrl: 'https://club.example/notify' };
    sim.addTerminal({ terminalId: TERMINAL, password: 'secret', ...urls, dynamicUrls: false, ...terminal });

    const raw = (body, server = 0) => fetch(sim.origins[server], { method: 'POST', body });
    const send = async (fields, server = 0) =>
      (await raw(JSON.stringify({ TERMID: TERMINAL, PASS: 'secret', ...fields }), server)).json();
    const token = (card = GOOD) => sim.tokenize(TERMINAL, card);
    return {
      sim,
      faults,
      posts,
      answers,
      raw,
      send,
      token,
      sale: (REF, fields = {}, server = 0) => send({ TYPE: 'S', AMT: '25.00', REF, TOKEN: token(), ...fields }, server),
      start: (fields = { AMT: '125.00', REFNUM: 'HOSTED-0001' }) =>
        send({ TYPE: 'W', ACTION: 'StartSession', REQUESTID: String(serial++), ...HOLDER, ...fields }),
      hosted: (ACTION, { SECUREID }, ACK = 'Y') => send({ TYPE: 'W', ACTION, SECUREID, ACK }),
      books: () => sim.ledger(TERMINAL).map(({ kind, amount, status }) => `${kind} ${amount} ${status}`),
      async advance(seconds) {
        const until = now + seconds * 1000;
        for (let due = sim.nextDueAt(); due !== undefined && due <= until; due = sim.nextDueAt()) {
          now = Math.max(now, due);
          await sim.runDue();
        }
        now = until;
      },
    };
  };
}
