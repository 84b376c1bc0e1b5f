import pMap from 'p-map';
import { type DuesClient, DuesError, type KafkaCheck, type SetAsideMessage } from '#lib/client/index.js';
import { command, EXIT } from './command.js';
import { API_FLAGS, connect } from './connect.js';
import type { Io } from './io.js';

const COPIER = 'dues.kafka';
/** Stands for the platform's own log. */
const PLATFORM = '(platform)';
const AT_ONCE = 8;
const WAIT_MS_MAX = 120_000;
const ROWS_SHOWN = 10;

async function* logsOf(dues: DuesClient): AsyncGenerator<{ log: string; events: number }> {
  const { highWaterMark } = await dues.listPlatformEvents({ offset: 'latest' });
  yield { log: PLATFORM, events: highWaterMark };
  for await (const { merchantId, firstOffset, highWaterMark: end } of dues.listEventLogs({ limit: 100 })) {
    yield { log: merchantId, events: end - (firstOffset ?? end) };
  }
}

/** A log that has had no event since Kafka was switched on has no position yet, and none of it is copied. */
async function outboundLags(dues: DuesClient): Promise<{ log: string; lag: number }[]> {
  const lagOf = async ({ log, events }: { log: string; events: number }): Promise<{ log: string; lag: number }> => {
    if (events === 0) return { log, lag: 0 };
    try {
      const consumer = log === PLATFORM ? dues.getPlatformConsumer(COPIER) : dues.merchant(log).getConsumer(COPIER);
      return { log, lag: (await consumer).lag };
    } catch (error) {
      if (error instanceof DuesError && error.code === 'not_found') return { log, lag: events };
      throw error;
    }
  };
  const lags = await pMap(logsOf(dues), lagOf, { concurrency: AT_ONCE });
  return lags.filter(({ lag }) => lag > 0).sort((a, b) => b.lag - a.lag);
}

async function copyAgain(dues: DuesClient, which: string): Promise<{ logs: number; events: number }> {
  const from = { offset: 'earliest' } as const;
  const reset = async ({ log }: { log: string }): Promise<number> => {
    const moved =
      log === PLATFORM ? dues.resetPlatformConsumer(COPIER, from) : dues.merchant(log).resetConsumer(COPIER, from);
    return (await moved).lag;
  };
  const lags = await pMap(which === 'all' ? logsOf(dues) : [{ log: which }], reset, { concurrency: AT_ONCE });
  return { logs: lags.length, events: lags.reduce((sum, lag) => sum + lag, 0) };
}

async function finished(io: Io, dues: DuesClient, started: KafkaCheck): Promise<KafkaCheck> {
  const giveUpAt = io.now() + WAIT_MS_MAX;
  let check = started;
  while (check.status === 'running') {
    if (io.now() > giveUpAt) {
      const problem = 'The kafka-copier function did not answer. Check that its subnets reach DynamoDB and SQS.';
      return { ...check, problems: [problem] };
    }
    await io.sleep(500);
    check = await dues.getKafkaCheck(check.id);
  }
  return check;
}

function table(rows: (string | number | null)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? '-')));
  const widths = cells[0]?.map((_, i) => Math.max(...cells.map((row) => row[i]?.length ?? 0))) ?? [];
  return cells.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')}`.trimEnd());
}

function topicLines({ name, direction, partitions }: KafkaCheck['topics'][number]): string[] {
  const head = ['Partition', 'Leader', 'Replicas', 'In sync', 'First offset', 'Next offset', 'Committed', 'Lag'];
  const rows = partitions.map((one) => [
    ...[one.partition, one.leader, one.replicas.join(','), one.inSyncReplicas.join(',')],
    ...[one.firstOffset, one.nextOffset, one.committedOffset, one.lag],
  ]);
  const shown = [head, ...rows].map((row) => (direction === 'inbound' ? row : row.slice(0, -2)));
  return ['', `Topic ${name} (${direction})`, ...(rows.length > 0 ? table(shown) : [])];
}

/** Null if there is no inbound topic, or any part of its lag could not be read. */
function inboundLagOf({ topics }: KafkaCheck): number | null {
  const lags = topics.find(({ direction }) => direction === 'inbound')?.partitions.map(({ lag }) => lag) ?? [];
  return lags.length === 0 || lags.includes(null) ? null : lags.reduce<number>((sum, lag) => sum + (lag ?? 0), 0);
}

const setAsideRow = ({ createdAt, topic, partition, offset, reason, detail }: SetAsideMessage): string[] => [
  createdAt,
  `${topic}/${partition}@${offset}`,
  reason,
  detail,
];

export const kafka = command(
  {
    about: `Shows the brokers, each partition's leader, replicas and offsets, and the lag in both directions.
The deployment itself asks the brokers, so this machine need not reach them. It takes a platform-wide admin key.`,
    flags: {
      'copy-again': {
        value: 'ID|all',
        help: "Instead, send a merchant's log, or every log, again from its oldest event",
      },
      ...API_FLAGS,
    },
  },
  async ({ io, flags, print }) => {
    const dues = connect(io, flags);
    const started = await dues.startKafkaCheck();
    if (flags['copy-again'] !== undefined) {
      const result = await copyAgain(dues, flags['copy-again']);
      print(result, `Copying ${result.events} events of ${result.logs} logs again. Run dues kafka to watch the lag.`);
      return EXIT.done;
    }
    const check = await finished(io, dues, started);
    const behind = await outboundLags(dues);
    const { data: setAside } = await dues.listSetAsideMessages({ limit: ROWS_SHOWN });
    const { brokers, topics, problems } = check;
    const lag = { outbound: behind.reduce((sum, one) => sum + one.lag, 0), inbound: inboundLagOf(check) };
    const hasInbound = topics.some(({ direction }) => direction === 'inbound');
    const lines = [
      ...(brokers.length > 0 ? ['Brokers', ...table(brokers.map(({ id, address }) => [id, address]))] : []),
      ...topics.flatMap(topicLines),
      '',
      `Outbound lag: ${lag.outbound} events not yet copied`,
      ...table(behind.slice(0, ROWS_SHOWN).map((one) => [one.log, one.lag])),
      ...(hasInbound ? [`Inbound lag: ${lag.inbound ?? 'an unknown number of'} messages not yet taken`] : []),
      ...(setAside.length > 0 ? ['', 'Latest messages set aside', ...table(setAside.map(setAsideRow))] : []),
      ...(problems.length > 0 ? ['', 'Problems', ...problems.map((problem) => `  ${problem}`)] : []),
    ];
    print({ brokers, topics, lag, behind, setAside, problems }, lines.join('\n').trim());
    return problems.length > 0 ? EXIT.needsAttention : EXIT.done;
  },
);
