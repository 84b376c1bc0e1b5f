// One warm Lambda function: a bundle in a process of its own.
import { performance } from 'node:perf_hooks';
import { pathToFileURL } from 'node:url';
import { answerWith } from './remote.mjs';

let handler;

const invoke = (event, timeoutMs) => handler(event, { getRemainingTimeInMillis: () => timeoutMs });

answerWith({
  async load() {
    const start = performance.now();
    ({ handler } = await import(pathToFileURL(`${process.env.LAMBDA_TASK_ROOT}/index.mjs`).href));
    return performance.now() - start;
  },
  invoke,
  /** Runs here, so that passing events between processes is not part of what is timed. */
  async round(events, concurrency, timeoutMs) {
    const queue = events.values();
    const latenciesMs = [];
    const start = performance.now();
    const cpu = process.cpuUsage();
    const work = async () => {
      for (const event of queue) {
        const sent = performance.now();
        const { statusCode, body } = await invoke(event, timeoutMs);
        latenciesMs.push(performance.now() - sent);
        if (statusCode !== 201) throw new Error(`A request was answered ${statusCode}: ${body}`);
      }
    };
    await Promise.all(Array.from({ length: concurrency }, work));
    const { user, system } = process.cpuUsage(cpu);
    return { ms: performance.now() - start, cpuMs: (user + system) / 1_000, latenciesMs };
  },
  usage() {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    return { peakMb: Math.round(maxRSS / 1_024), cpuMs: (userCPUTime + systemCPUTime) / 1_000 };
  },
});
