// Asks the brokers about themselves and the deployment's topics. It joins no group and writes nothing.
import type { BaseOptions } from '@platformatic/kafka';
import * as z from 'zod';
import {
  type KafkaFindings,
  type KafkaPartition,
  type KafkaSettings,
  outboundTopics,
} from '#lib/base/core/destinations.js';
import { Consumer, explain, findErrorBy, within } from './library.js';

const STEP_MS_MAX = 12_000;
const EARLIEST = -2n;
const LATEST = -1n;

type Layout = Pick<KafkaPartition, 'partition' | 'leader' | 'replicas' | 'inSyncReplicas'>;

/** The client throws when one partition has no leader, which is just when the rest of its answer is wanted. */
const partialAnswerSchema = z.object({
  response: z.object({
    topics: z.tuple([
      z.object({
        partitions: z
          .array(
            z.object({
              partitionIndex: z.int(),
              leaderId: z.int(),
              replicaNodes: z.array(z.int()),
              isrNodes: z.array(z.int()),
            }),
          )
          .min(1),
      }),
    ]),
  }),
});

const known = (value: number | bigint | undefined): number | null =>
  value === undefined || value < 0 ? null : Number(value);

async function layoutOf(client: Consumer, topic: string): Promise<Layout[]> {
  try {
    const { topics } = await client.metadata({ topics: [topic], forceUpdate: true });
    return (topics.get(topic)?.partitions ?? []).map(({ leader, replicas, isr }, partition) => ({
      partition,
      leader: known(leader),
      replicas,
      inSyncReplicas: isr,
    }));
  } catch (error) {
    const { data } = partialAnswerSchema.safeParse(findErrorBy(error as Error, 'code', 'PLT_KFK_RESPONSE'));
    if (data === undefined) throw error;
    return data.response.topics[0].partitions
      .map(({ partitionIndex, leaderId, replicaNodes, isrNodes }) => ({
        partition: partitionIndex,
        leader: known(leaderId),
        replicas: replicaNodes,
        inSyncReplicas: isrNodes,
      }))
      .sort((a, b) => a.partition - b.partition);
  }
}

function faultsOf(topic: string, { partition, leader, replicas, inSyncReplicas }: Layout): string[] {
  if (leader === null) return [`Partition ${partition} of ${topic} has no leader.`];
  if (inSyncReplicas.length >= replicas.length) return [];
  return [`Partition ${partition} of ${topic} has ${inSyncReplicas.length} of ${replicas.length} replicas in sync.`];
}

export async function inspect(
  settings: KafkaSettings,
  readOptions: () => Promise<BaseOptions>,
): Promise<KafkaFindings> {
  const problems: string[] = [];
  const attempt = <Value>(what: string, work: Promise<Value>): Promise<Value | undefined> =>
    within(STEP_MS_MAX, work).catch((error) => void problems.push(`${what}: ${explain(error)}`));

  const options = await attempt('The settings', readOptions());
  if (options === undefined) return { brokers: [], topics: [], problems };
  const client = new Consumer({ ...options, groupId: settings.inbound?.consumerGroupId ?? 'dues' });

  const describe = async (name: string): Promise<KafkaFindings['topics'][number]> => {
    const isInbound = name === settings.inbound?.topic;
    const direction = isInbound ? 'inbound' : 'outbound';
    const layout = await attempt(`The topic ${name}`, layoutOf(client, name));
    if (layout === undefined) return { name, direction, partitions: [] };
    problems.push(...layout.flatMap((partition) => faultsOf(name, partition)));
    const group = { topics: [{ topic: name, partitions: layout.map(({ partition }) => partition) }] };
    const committed = isInbound
      ? await attempt(`The group ${client.groupId}`, client.listCommittedOffsets(group))
      : undefined;
    // One partition a request, so that a broker that is down hides only its own.
    const offsetOf = async ({ partition, leader }: Layout, timestamp: bigint): Promise<number | null> => {
      if (leader === null) return null;
      const asked = client.listOffsets({ topics: [name], partitions: { [name]: [partition] }, timestamp });
      return known((await attempt(`Broker ${leader}`, asked))?.get(name)?.[partition]);
    };
    const measure = async (one: Layout): Promise<KafkaPartition> => {
      const [firstOffset, nextOffset] = await Promise.all([offsetOf(one, EARLIEST), offsetOf(one, LATEST)]);
      const committedOffset = known(committed?.get(name)?.[one.partition]);
      const isMeasured = committed !== undefined && firstOffset !== null && nextOffset !== null;
      const lag = isMeasured ? Math.max(0, nextOffset - Math.max(firstOffset, committedOffset ?? 0)) : null;
      return { ...one, firstOffset, nextOffset, committedOffset, lag };
    };
    const partitions = await Promise.all(layout.map(measure));
    return { name, direction, partitions };
  };

  try {
    const cluster = await attempt('The brokers', client.metadata({ topics: [] }));
    if (cluster === undefined) return { brokers: [], topics: [], problems };
    const brokers = [...cluster.brokers].map(([id, { host, port }]) => ({ id, address: `${host}:${port}` }));
    const names = [...outboundTopics(settings), ...(settings.inbound ? [settings.inbound.topic] : [])];
    const topics = await Promise.all(names.map(describe));
    return { brokers: brokers.sort((a, b) => a.id - b.id), topics, problems: [...new Set(problems)] };
  } finally {
    await within(1_000, client.close(true)).catch(() => undefined);
  }
}
