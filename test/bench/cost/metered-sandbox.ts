import assert from 'node:assert';
import { FUNCTIONS } from '#infra/functions.js';
import { chunks } from '#lib/base/core/chunks.js';
import { sqsEvent } from '#sandbox/aws/event-source.js';
import { functionFor } from '#sandbox/runtime/api-gateway.js';
import { startSandbox } from '#sandbox/sandbox.js';
import { requestEvent } from '../requests.js';
import { Meter } from './meter.js';

function metered(meter: Meter, services, send) {
  const counted =
    (name: string, call) =>
    (...args) => {
      meter.add(name);
      return call(...args);
    };
  const put = (entries) => {
    meter.add('events', entries.length);
    return services.bus.put(entries);
  };
  return {
    ...services,
    table: meter.table(services.table),
    queues: { send },
    bus: { put: counted('busRequests', put) },
    mailer: { send: counted('mails', services.mailer.send) },
    transport: counted('gatewayCalls', services.transport),
  };
}

/** A sandbox with one merchant, whose publisher gets its batches when the caller says, so that counts are exact. */
export async function startMeteredSandbox() {
  const meter = new Meter();
  let held: Set<string> | undefined;
  const intercept = (services, name: string) => {
    const { type } = FUNCTIONS[name].trigger;
    // The sweep runs each minute whatever happens, and is part of the idle cost.
    if (type === 'http' || name === 'publisher') meter.add('invocations');
    if (type === 'http') meter.add('httpRequests');
    const send = async (lane: string, bodies: string[], delaySeconds?: number) => {
      meter.add('queueSends', Math.ceil(bodies.length / 10));
      // A queue with no batching window is taken to hand over one message at a time.
      if (lane !== 'events') meter.add('invocations', bodies.length);
      if (lane === 'events' && held) {
        for (const body of bodies) held.add(body);
        return void (heldMessages += bodies.length);
      }
      meter.add('queueReceivesAndDeletes', 2 * bodies.length);
      await services.queues.send(lane, bodies, delaySeconds);
    };
    return { ...metered(meter, services, send), ...(type === 'everyMinute' && { table: services.table }) };
  };
  let heldMessages = 0;
  const log = { warn: () => undefined, error: (message, fields) => assert.fail(`${message} ${fields?.stack}`) };
  const sandbox = await startSandbox({ frozen: true, startAt: Date.parse('2027-01-11T15:00:00Z'), log, intercept });

  async function request(method: string, path: string, body?: object) {
    const url = path.startsWith('/') ? `/v1/merchants/${sandbox.merchantId}${path}` : path;
    const event = requestEvent(sandbox.apiKey, method, url, body);
    const reply = await sandbox.account.invoke(functionFor(event.rawPath), event);
    assert(reply.statusCode < 400, reply.body);
    return reply.statusCode === 303 ? reply.headers : JSON.parse(reply.body);
  }

  /** Whatever `act` causes goes to the publisher together. */
  async function inOneBatch(act: () => Promise<unknown>) {
    [held, heldMessages] = [new Set(), 0];
    await act();
    await sandbox.timeline.advance(0);
    meter.add('queueReceivesAndDeletes', 2 * Math.ceil(heldMessages / 10));
    const keys = [...held];
    held = undefined;
    for (const batch of chunks(keys, FUNCTIONS.publisher.trigger.batchSize)) {
      const messages = batch.map((Body) => ({ Body }));
      await sandbox.account.invoke('publisher', sqsEvent('events', messages));
    }
  }

  return { sandbox, meter, request, inOneBatch };
}
