// `npm run bench`. docs/developing/performance.md explains each row.
import { cpus, loadavg } from 'node:os';
import { inspect, parseArgs } from 'node:util';
import { Bundles } from './rig/bundles.js';

/** Loaded by name, so that one row does not wait for the others' modules. */
const ROWS = [
  'payments',
  'background',
  'latency',
  'cold',
  'webhook',
  'reconcile',
  'scale',
  'history',
  'log',
  'rush',
  'memory',
  'cost',
  'start',
];
/** These take minutes, so they run only when named. */
const SLOW_ROWS = ['bulk', 'sandbox'];

const HELP = `Measures Dues on this machine. Exits with 1 only if a run goes wrong, not if a target is missed.

  --only ROW[,ROW]   Any of ${ROWS.join(', ')}
                     or of these, which run only when named: ${SLOW_ROWS.join(', ')}
  --json             One line of JSON a row. After the payments row comes {"ratio": N}
  --small            Tiny sizes, which only show that the rows still run
`;

function readFlags() {
  try {
    const flag = { type: 'boolean' } as const;
    const { values } = parseArgs({ options: { only: { type: 'string' }, json: flag, small: flag, help: flag } });
    const names = values.only?.split(',') ?? ROWS;
    const unknown = names.find((name) => ![...ROWS, ...SLOW_ROWS].includes(name));
    if (unknown !== undefined) throw new Error(`There is no row "${unknown}".`);
    return { ...values, names };
  } catch (error) {
    process.stderr.write(`${error.message}\n\n${HELP}`);
    process.exit(2);
  }
}

const { names, json, small = false, help } = readFlags();
const print = (text: string) => process.stdout.write(`${text}\n`);

if (help) print(HELP);
else {
  const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version, load: loadavg()[0] };
  print(json ? JSON.stringify({ machine }) : inspect(machine, { breakLength: 120 }));
  const bundles = new Bundles();
  try {
    for (const row of names) {
      const { target, measure } = await import(`./rows/${row}.js`);
      const { met, ...figures } = await measure({ bundles, small });
      if (!json) {
        print(`\n${row}: ${target}. ${met ? 'Met' : 'MISSED'}.\n${inspect(figures, { depth: 5, breakLength: 120 })}`);
        continue;
      }
      print(JSON.stringify({ row, target, met, ...figures }));
      if (row === 'payments') print(`{"ratio": ${figures.ratio.median}}`);
    }
  } finally {
    bundles.remove();
  }
}
