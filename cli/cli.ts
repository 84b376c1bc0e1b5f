import { DuesError } from '#lib/client/index.js';
import { type Command, columns, EXIT, printable, UsageError } from './command.js';
import type { Io } from './io.js';

/** Each is loaded only when it is run. */
const COMMANDS: Record<string, { summary: string; load: () => Promise<Command> }> = {
  sandbox: {
    summary: 'Run Dues on this machine, with simulated gateways',
    load: async () => (await import('./sandbox.js')).sandbox,
  },
  'add-merchant': {
    summary: 'Add a club or league',
    load: async () => (await import('./add-merchant.js')).addMerchant,
  },
  'update-merchant': {
    summary: "Change some of a merchant's settings, such as its password",
    load: async () => (await import('./update-merchant.js')).updateMerchant,
  },
  'create-key': { summary: 'Make an API key', load: async () => (await import('./create-key.js')).createKey },
  import: {
    summary: 'Create or adopt plans from a workbook or a CSV file',
    load: async () => (await import('./import.js')).importFile,
  },
  export: {
    summary: 'Save payments, instalments, the past-due list or the journal',
    load: async () => (await import('./export.js')).exportFile,
  },
  tail: { summary: "Print a merchant's events as they happen", load: async () => (await import('./tail.js')).tail },
  reconcile: {
    summary: "Check a merchant against the gateway's books now",
    load: async () => (await import('./reconcile.js')).reconcile,
  },
  kafka: {
    summary: "Show the deployment's Kafka brokers, partitions and lags",
    load: async () => (await import('./kafka.js')).kafka,
  },
  doctor: {
    summary: 'Check an account or a deployment, and say how to mend it',
    load: async () => (await import('./doctor/command.js')).doctor,
  },
  restore: {
    summary: 'See what a restore of the table lost, and release Dues afterwards',
    load: async () => (await import('./restore.js')).restore,
  },
  redrive: {
    summary: "Send a dead-letter queue's messages back",
    load: async () => (await import('./redrive.js')).redrive,
  },
  'verify-gateway': {
    summary: "Try SportsPay's undocumented behaviour with test credentials",
    load: async () => (await import('./verify-gateway/command.js')).verifyGateway,
  },
};

const HELP = `Usage: dues COMMAND [flags]

${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

Every command takes --help and --json.
Exit codes: 0 done, 1 failed, 2 a mistake in the command, 3 done, but something needs a person.
`;

function describe(error: unknown): { code: string; detail: string } {
  if (error instanceof DuesError) return { ...error.problem, code: error.code, detail: error.message };
  const detail = error instanceof Error ? error.message || error.name : String(error);
  return { code: error instanceof UsageError ? 'usage' : 'failed', detail };
}

export async function runCli([name = '', ...args]: string[], io: Io): Promise<number> {
  if (['--help', '-h', 'help'].includes(name)) {
    io.out(HELP);
    return EXIT.done;
  }
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (entry === undefined) {
    io.err(name === '' ? HELP : `There is no such command.\n\n${HELP}`);
    return EXIT.usage;
  }
  try {
    return await (await entry.load())(name, args, io);
  } catch (caught) {
    const error = describe(caught);
    const isUsage = caught instanceof UsageError;
    if (args.includes('--json')) io.out(`${JSON.stringify({ error })}\n`);
    io.err(`${printable(error.detail)}${isUsage ? ` See dues ${name} --help.` : ''}\n`);
    return isUsage ? EXIT.usage : EXIT.failed;
  }
}
