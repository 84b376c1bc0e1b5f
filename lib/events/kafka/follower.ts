import assert from 'node:assert';
import type { KafkaMessage, KafkaSettings } from '#lib/base/core/destinations.js';
import { FOLLOWER_PREFIX } from '../log/consumer.js';
import type { LoggedEvent } from '../log/event.js';
import type { Follower, FollowersOf } from '../log/follower.js';

function kafkaFollower({ partitionBy }: KafkaSettings): Follower {
  return {
    name: `${FOLLOWER_PREFIX}kafka`,
    lane: 'kafka',
    async take(ctx, { merchantId, events }) {
      const message = (event: LoggedEvent): KafkaMessage => ({
        key: { object: event.objectId, merchant: merchantId, round_robin: null }[partitionBy],
        value: JSON.stringify(event),
        headers: { id: event.id, type: event.type },
      });
      assert(ctx.kafka, 'Only the kafka lane has a producer');
      await ctx.kafka.send(events.map(message));
    },
  };
}

export const kafkaFollowers: FollowersOf = ({ config }) => (config.kafka ? [kafkaFollower(config.kafka)] : []);
