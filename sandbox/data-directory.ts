import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface DataDirectory {
  /** A file's path, or nothing when the sandbox keeps everything in memory. */
  file: (name: string) => string | undefined;
  subdirectory: (name: string) => string | undefined;
  /** The last sandbox here did not stop in good order. */
  crashed: boolean;
  release(): void;
}

function readOwner(path: string): number | undefined {
  try {
    return Number(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** A killed process that its parent has not collected yet still has its id, but holds nothing. */
function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || readFileSync(`/proc/${pid}/cmdline`).length > 0;
  } catch {
    return false;
  }
}

export function openDataDirectory(path: string | undefined): DataDirectory {
  if (path === undefined) return { file: () => undefined, subdirectory: () => undefined, crashed: false, release() {} };
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const lock = join(path, 'pid');
  const owner = readOwner(lock);
  if (owner && owner !== process.pid && isRunning(owner)) {
    throw new Error(
      `Process ${owner} is using ${path}. Stop it or pass another --data; if it is no sandbox, delete ${lock}.`,
    );
  }
  writeFileSync(lock, String(process.pid));
  return {
    file: (name) => join(path, `${name}.jsonl`),
    subdirectory(name) {
      mkdirSync(join(path, name), { recursive: true });
      return join(path, name);
    },
    crashed: owner !== undefined,
    release: () => rmSync(lock, { force: true }),
  };
}
