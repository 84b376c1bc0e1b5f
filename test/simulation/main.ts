import { parseArgs } from 'node:util';
import * as z from 'zod';
import { isCaught, PLANTED_BUGS, seedsFor } from './planted-bugs.js';
import { seedsFrom, startRunner } from './runner.js';
import { problemsOf, report, summarize } from './summary.js';

const HELP = `Runs Dues through seeded faults, and checks it against the simulated gateways' books.

  --seed N     The first seed (default 1)
  --runs M     How many seeds (default 1). A single run prints its trace
  --jobs J     How many threads (default 1)
  --restores   Run the story in which the table is restored from a backup
  --offline    Run the story of part payments, bounced cheques and chargebacks
  --bug NAME   Plant a bug. Several runs take only seeds that suit it, and stop when its check fails:
               ${Object.keys(PLANTED_BUGS).join('\n               ')}

Exits with 1 if a check fails, and with 2 for a mistake in the flags.`;

const count = (max: number) => z.coerce.number('must be a number').int().min(1).max(max).default(1);
const flagsSchema = z.object({
  seed: count(2 ** 30),
  runs: count(1_000_000),
  jobs: count(256),
  bug: z.enum(Object.keys(PLANTED_BUGS)).optional(),
  restores: z.boolean().optional(),
  offline: z.boolean().optional(),
  help: z.boolean().optional(),
});

function readFlags() {
  const text = { type: 'string' } as const;
  try {
    const options = {
      seed: text,
      runs: text,
      jobs: text,
      bug: text,
      restores: { type: 'boolean' },
      offline: { type: 'boolean' },
      help: { type: 'boolean' },
    } as const;
    return flagsSchema.parse(parseArgs({ options }).values);
  } catch (error) {
    console.error(error.issues?.map(({ path, message }) => `--${path[0]}: ${message}`).join('\n') ?? error.message);
    return process.exit(2);
  }
}

/** Prints each result as it comes, and returns them all in the order of their seeds. */
async function runCampaign({ seed, runs, jobs, bug: name, restores, offline }) {
  const bug = PLANTED_BUGS[name];
  // The jobs share one iterator.
  const seeds = bug && runs > 1 ? seedsFor(bug, seed, runs) : seedsFrom(seed, runs).values();
  const results = [];
  const work = async () => {
    const runner = await startRunner(bug && { [name]: bug });
    try {
      for (const next of seeds) {
        const result = await runner.run(next, { traced: runs === 1, bug: name, restores, offline });
        results.push(result);
        for (const line of [...result.trace, ...problemsOf(result)]) console.log(line);
        if (bug && isCaught(bug, result)) break;
      }
    } finally {
      await runner.close();
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return results.sort((a, b) => a.seed - b.seed);
}

async function main(flags) {
  const startedAt = performance.now();
  const results = await runCampaign(flags);
  const summary = summarize(results);
  const failed = results.filter(({ violations }) => violations.length > 0).length;
  if (flags.runs > 1 && flags.bug === undefined && !flags.restores && !flags.offline) console.log(report(summary));
  if (failed === 0) for (const problem of summary.problems) console.log(problem);
  console.log(`${results.length} run, ${failed} failed, in ${((performance.now() - startedAt) / 1_000).toFixed(1)} s`);
  process.exitCode = summary.problems.length > 0 ? 1 : 0;
}

const flags = readFlags();
if (flags.help) console.log(HELP);
else await main(flags);
