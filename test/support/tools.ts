import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A program's path. Without it CI fails; elsewhere the tests that need it are left out, with a notice. */
export function findTool(...names: string[]): string | undefined {
  const paths = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) => names.map((name) => join(directory, name)));
  const found = paths.find((path) => existsSync(path));
  if (found === undefined && process.env.DUES_REQUIRE_TOOLS) throw new Error(`${names[0]} is not installed`);
  if (found === undefined)
    process.stderr.write(`\nLEFT OUT: the tests that need ${names[0]}, which is not on the PATH.\n`);
  return found;
}
