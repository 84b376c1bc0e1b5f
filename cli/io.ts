import { createInterface } from 'node:readline/promises';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';

/** Everything outside that a command touches. */
export interface Io {
  env: Record<string, string | undefined>;
  /** The result. */
  out: (text: string | Uint8Array) => void;
  /** Progress and errors. */
  err: (text: string) => void;
  /** Whether `err` is a terminal, on which a line can be redrawn. */
  isTerminal: boolean;
  readStdin: () => Promise<string>;
  /** Shows a request and waits for Enter. Absent when nobody is there to ask. */
  askPerson?: (request: string) => Promise<void>;
  now: () => number;
  sleep: (ms: number) => Promise<void>;
  fetch: typeof fetch;
}

async function askPerson(request: string): Promise<void> {
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  await lines.question(`${request} `).finally(() => lines.close());
}

export function processIo(): Io {
  return {
    env: process.env,
    out: (data) => void process.stdout.write(data),
    err: (data) => void process.stderr.write(data),
    isTerminal: process.stderr.isTTY,
    readStdin: () => text(process.stdin),
    askPerson: process.stdin.isTTY ? askPerson : undefined,
    now: Date.now,
    sleep: (ms) => setTimeout(ms),
    fetch,
  };
}
