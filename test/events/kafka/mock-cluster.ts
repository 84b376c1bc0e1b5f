import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { findTool } from '#test/support/tools.js';

const [kcat, python] = [findTool('kcat'), findTool('python3')];
export const hasKafkaTools = Boolean(kcat && python);

/** librdkafka's mock cluster on loopback. Each topic has four partitions, led by brokers 1, 2, 3 and 1. */
export async function startMockCluster(...topics: string[]) {
  const script = fileURLToPath(new URL('mock-cluster.py', import.meta.url));
  const holder = spawn(python, [script], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: holder.stdout })[Symbol.asyncIterator]();
  const brokers = (await lines.next()).value;
  const order = async (...words) => {
    holder.stdin.write(`${words.join(' ')}\n`);
    const { value } = await lines.next();
    if (value !== '0') throw new Error(`The mock cluster answered ${value} to ${words.join(' ')}`);
  };
  const resetLeaders = async (topic) => {
    for (const partition of [0, 1, 2, 3]) await order('leader', topic, partition, (partition % 3) + 1);
  };
  for (const topic of topics) {
    await order('topic', topic, 4);
    await resetLeaders(topic);
  }
  const run = (args, input = '') => {
    const running = promisify(execFile)(kcat, ['-b', brokers, ...args], { maxBuffer: 50_000_000 });
    running.child.stdin.end(input);
    return running;
  };
  const whole = (topic) => ['-C', '-t', topic, '-o', 'beginning', '-e', '-X', 'fetch.wait.max.ms=10'];
  return {
    brokers,
    order,
    resetLeaders,
    /** Everything in a topic, as another Kafka client sees it. */
    async read(topic = topics[0]) {
      const { stdout } = await run([...whole(topic), '-q', '-J', '-X', 'check.crcs=true']);
      const messages = stdout.split('\n').flatMap((line) => (line === '' ? [] : JSON.parse(line)));
      return messages.map((message) => ({ ...message, event: JSON.parse(message.payload) }));
    },
    /** How a topic's batches are compressed, which only that client's debug output tells. */
    async codecs(topic) {
      const { stderr } = await run([...whole(topic), '-d', 'msg,fetch']);
      return [...new Set([...stderr.matchAll(/aborted msgsets, (\w+)\)/g)].map(([, codec]) => codec))];
    },
    /** Each line is one message. */
    write: (topic, lines, ...args) => run(['-P', '-t', topic, ...args], lines.join('\n')),
    /** A stopped process keeps its connections and answers nothing, like a cluster cut off by the network. */
    freeze: () => holder.kill('SIGSTOP'),
    thaw: () => holder.kill('SIGCONT'),
    async close() {
      holder.kill('SIGKILL');
      await once(holder, 'exit');
    },
  };
}
