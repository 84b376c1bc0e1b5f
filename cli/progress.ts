import type { Io } from './io.js';

const POLL_MS = 1_000;
const BAR_WIDTH = 30;

export function bar(done: number, total: number): string {
  const filled = Math.floor((BAR_WIDTH * done) / total);
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${done}/${total}`;
}

/** Reads a job until it is no longer running. A terminal gets one line that is redrawn, and a log a line a change. */
export async function watch<Job extends { status: string }>(
  io: Io,
  first: Job,
  read: () => Promise<Job>,
  describe: (job: Job) => string,
): Promise<Job> {
  let shown = '';
  for (let job = first; ; job = await read()) {
    const line = describe(job);
    if (line !== shown) io.err(io.isTerminal ? `\r${line}` : `${line}\n`);
    shown = line;
    if (job.status !== 'running') {
      if (io.isTerminal) io.err('\n');
      return job;
    }
    await io.sleep(POLL_MS);
  }
}
