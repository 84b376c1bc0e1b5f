// SQS with Lambda's event source mappings: batches, visibility timeouts, partial failures and dead letters.
import assert from 'node:assert';
import { functionSpecs, RECEIVES_MAX, visibilitySeconds } from '#infra/functions.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import type { Lane } from '#lib/base/records/lanes.js';
import { DELAY_SECONDS_MAX } from '#lib/base/records/queues.js';
import type { World } from './world.js';

/**
 * Lambda's recursion guard cuts a chain at 16 hops. The stack switches it off, and a run with `chain_cut` leaves it on.
 * Few chains are that long, so some runs cut sooner.
 */
const HOP_LIMITS = [16, 16, 6, 3];

const CONSUMERS = Object.fromEntries(
  functionSpecs.flatMap(([name, spec]) => (spec.trigger.type === 'queue' ? [[spec.trigger.lane, { name, spec }]] : [])),
);

export class Queues {
  readonly #world: World;
  readonly #hopsMax: number;
  /** A lane is here while a poll of it is on its way. */
  readonly #visible = new Map();

  constructor(world: World) {
    this.#world = world;
    this.#hopsMax = world.random.pick(HOP_LIMITS);
  }

  send(lane: Lane, bodies: string[], delaySeconds: number, hops: number) {
    const { faults, random } = this.#world;
    assert(Number.isInteger(delaySeconds) && delaySeconds >= 0 && delaySeconds <= DELAY_SECONDS_MAX);
    for (const body of bodies) {
      const what = `${lane} ${body.slice(0, 60)}`;
      if (faults.strikes('message_lost', what) || (hops > this.#hopsMax && faults.strikes('chain_cut', what))) continue;
      const lateness = () =>
        faults.strikes('message_late', what) ? random.span(100, 20 * MINUTE) : random.span(5, 200);
      const arrivals = [lateness()];
      // Two copies that arrive together make two workers race for one step.
      if (faults.strikes('message_doubled', what)) arrivals.push(random.chance(0.5) ? arrivals[0] : lateness());
      for (const lateMs of arrivals) this.#show(lane, { body, hops, receives: 0 }, delaySeconds * SECOND + lateMs);
    }
  }

  #show(lane: Lane, message, afterMs: number) {
    const { scheduler, random } = this.#world;
    scheduler.after(afterMs, () => {
      if (this.#visible.get(lane)?.push(message)) return;
      this.#visible.set(lane, [message]);
      const { batchWindowSeconds = 0 } = CONSUMERS[lane].spec.trigger;
      scheduler.after(random.int(1, 20 + batchWindowSeconds * SECOND), () => this.#poll(lane));
    });
  }

  #poll(lane: Lane) {
    const messages = this.#visible.get(lane);
    this.#visible.delete(lane);
    while (messages.length > 0)
      this.#world.scheduler.spawn(this.#consume(lane, messages.splice(0, CONSUMERS[lane].spec.trigger.batchSize)));
  }

  async #consume(lane: Lane, batch) {
    const world = this.#world;
    const { name, spec } = CONSUMERS[lane];
    const visibleAt = world.scheduler.now + visibilitySeconds(spec) * SECOND;
    const Records = batch.map(({ body }, i) => ({ messageId: String(i), body, eventSource: 'aws:sqs' }));
    const result = await world.invoke(name, { Records }, Math.max(...batch.map(({ hops }) => hops)));
    const failed = result?.batchItemFailures.map(({ itemIdentifier }) => batch[itemIdentifier]) ?? batch;
    for (const message of failed) {
      message.receives += 1;
      if (message.receives < RECEIVES_MAX) this.#show(lane, message, visibleAt - world.scheduler.now);
      else world.trace?.(lane, `dead letter ${message.body.slice(0, 60)}`);
    }
  }
}
