import { parseArgs } from 'node:util';
import * as z from 'zod';
import { runSeeds, seedsFrom } from './campaign.js';
import { PLANTED_BUGS } from './planted-bugs.js';
import { report, summarize } from './summary.js';

const HELP = `Runs Dues through seeded faults, and checks it against the simulated gateways' books.

  --seed N     The first seed (default 1)
  --runs M     How many seeds (default 1). A single run prints its trace
  --jobs J     How many threads (default 1)
  --bug NAME   Plant a bug first, and stop at the first seed that fails:
               ${Object.keys(PLANTED_BUGS).join('\n               ')}

Exits with 1 if a check fails, and with 2 for a mistake in the flags.`;

const count = (max: number) => z.coerce.number('must be a number').int().min(1).max(max).default(1);
const flagsSchema = z.object({
  seed: count(2 ** 30),
  runs: count(1_000_000),
  jobs: count(256),
  bug: z.enum(Object.keys(PLANTED_BUGS)).optional(),
  help: z.boolean().optional(),
});

function readFlags() {
  const text = { type: 'string' } as const;
  try {
    const options = { seed: text, runs: text, jobs: text, bug: text, help: { type: 'boolean' } } as const;
    return flagsSchema.parse(parseArgs({ options }).values);
  } catch (error) {
    console.error(error.issues?.map(({ path, message }) => `--${path[0]}: ${message}`).join('\n') ?? error.message);
    return process.exit(2);
  }
}

async function main({ seed, runs, jobs, bug }) {
  const startedAt = performance.now();
  const results = await runSeeds({
    seeds: seedsFrom(seed, runs),
    jobs,
    traced: runs === 1,
    bug: PLANTED_BUGS[bug],
    onResult({ seed: ended, violations, trace }) {
      for (const line of trace) console.log(line);
      for (const { check, message } of violations) console.log(`seed ${ended}: ${check}: ${message}`);
      return bug !== undefined && violations.length > 0;
    },
  });
  const summary = summarize(results);
  const failed = results.filter(({ violations }) => violations.length > 0).length;
  if (runs > 1) console.log(report(summary));
  if (failed === 0) for (const problem of summary.problems) console.log(problem);
  console.log(`${results.length} run, ${failed} failed, in ${((performance.now() - startedAt) / 1_000).toFixed(1)} s`);
  process.exitCode = summary.problems.length > 0 ? 1 : 0;
}

const flags = readFlags();
if (flags.help) console.log(HELP);
else await main(flags);
