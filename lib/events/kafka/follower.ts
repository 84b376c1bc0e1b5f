import assert from 'node:assert';
import type { KafkaMessage, KafkaSettings } from '#lib/base/core/destinations.js';
import { FOLLOWER_PREFIX } from '../log/consumer.js';
import { type LoggedEvent, matchesType } from '../log/event.js';
import type { Follower, FollowersOf } from '../log/follower.js';

/** The type itself wins, then its narrowest family. */
function topicOf({ topic, topicsByType = {} }: KafkaSettings, type: string): string {
  const matches = Object.keys(topicsByType).filter((pattern) => matchesType([pattern], type));
  const [best] = matches.includes(type) ? [type] : matches.sort((a, b) => b.length - a.length);
  return (best && topicsByType[best]) ?? topic;
}

function kafkaFollower(settings: KafkaSettings): Follower {
  return {
    name: `${FOLLOWER_PREFIX}kafka`,
    lane: 'kafka',
    async take(ctx, { merchantId, events }) {
      const message = (event: LoggedEvent): KafkaMessage => ({
        topic: topicOf(settings, event.type),
        key: { object: event.objectId, merchant: merchantId, round_robin: null }[settings.partitionBy],
        value: JSON.stringify(event),
        headers: { id: event.id, type: event.type },
      });
      assert(ctx.kafka, 'Only the kafka lane has a producer');
      await ctx.kafka.send(events.map(message));
    },
  };
}

export const kafkaFollowers: FollowersOf = ({ config }) => (config.kafka ? [kafkaFollower(config.kafka)] : []);
