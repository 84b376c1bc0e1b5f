import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

/** librdkafka's mock cluster on loopback, which lives as long as the kcat that holds it and makes the topic. */
export async function startMockCluster(kcat: string, topic: string) {
  const holder = spawn(kcat, ['-b', '127.0.0.1:1', '-X', 'test.mock.num.brokers=3', '-C', '-t', topic, '-o', 'end'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const brokers = await new Promise<string>((resolve, reject) => {
    let said = '';
    holder.once('exit', () => reject(new Error(`kcat ended: ${said}`)));
    holder.stderr.on('data', (chunk) => {
      said += chunk;
      const [addresses] = /(127\.0\.0\.1:\d+,){2}127\.0\.0\.1:\d+/.exec(said) ?? [];
      if (addresses && said.includes('Reached end of topic')) resolve(addresses);
    });
  });
  return {
    brokers,
    /** Everything in the topic, as another Kafka client sees it. */
    async read() {
      const args = ['-b', brokers, '-C', '-t', topic, '-o', 'beginning', '-e', '-q', '-J'];
      const { stdout } = await promisify(execFile)(kcat, args, { maxBuffer: 50_000_000 });
      const messages = stdout.split('\n').flatMap((line) => (line === '' ? [] : JSON.parse(line)));
      return messages.map((message) => ({ ...message, event: JSON.parse(message.payload) }));
    },
    /** A stopped process keeps its connections and answers nothing, like a cluster cut off by the network. */
    freeze: () => holder.kill('SIGSTOP'),
    thaw: () => holder.kill('SIGCONT'),
    async close() {
      holder.kill('SIGKILL');
      await once(holder, 'exit');
    },
  };
}
