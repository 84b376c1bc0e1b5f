import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import * as z from 'zod';
import { readDialect } from '#lib/base/core/dialect.js';
import type { Log, LogFields } from '#lib/base/core/ports.js';
import { KAFKA_FLAGS, KAFKA_HELP, kafkaVariables } from './kafka-flags.js';
import { type Sandbox, startSandbox } from './sandbox.js';

const HELP = `Runs Dues on this machine, with simulated gateways.

  --port N                   Port on 127.0.0.1; 0 picks a free one (default 4010)
  --data DIR                 Where the data is kept (default .dues)
  --now INSTANT              Start the clock here, such as 2027-01-15T14:00:00Z. It never goes back
  --restored                 Start on the data as on a table that was restored from a backup
  --json                     Print one line once ready: {url, apiKey, merchantId}
  --sportspay-url URL[,URL]  Use these servers instead of the SportsPay simulator
  --sportspay-dialect FILE   The dialect.json that dues verify-gateway wrote
  --spreedly-url URL         Use this server instead of the Spreedly simulator
${KAFKA_HELP}`;

const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' });

const flagsSchema = z.object({
  port: z
    .string()
    .regex(/^\d{1,5}$/, 'must be a number')
    .transform(Number)
    .pipe(z.number().max(65_535))
    .default(4010),
  data: z.string().min(1).default('.dues'),
  now: z
    .union([z.iso.datetime({ offset: true }), z.iso.date()], {
      error: 'must be an instant, such as 2027-01-15T14:00:00Z',
    })
    .transform(Date.parse)
    .optional(),
  json: z.boolean().optional(),
  restored: z.boolean().optional(),
  help: z.boolean().optional(),
  'sportspay-url': z
    .string()
    .transform((urls) => urls.split(','))
    .pipe(z.array(httpUrl).max(2))
    .optional(),
  'sportspay-dialect': z.string().min(1).optional(),
  'spreedly-url': httpUrl.optional(),
  ...KAFKA_FLAGS,
});

function readFlags(args: string[]): z.infer<typeof flagsSchema> {
  const text = { type: 'string' } as const;
  const flag = { type: 'boolean' } as const;
  const options = {
    port: text,
    data: text,
    now: text,
    'sportspay-url': text,
    'sportspay-dialect': text,
    'spreedly-url': text,
    ...Object.fromEntries(Object.keys(KAFKA_FLAGS).map((name) => [name, text])),
    json: flag,
    restored: flag,
    help: flag,
  };
  const { data, error } = flagsSchema.safeParse(parseArgs({ args, options }).values);
  if (error) throw new Error(error.issues.map(({ path, message }) => `--${String(path[0])} ${message}`).join('\n'));
  return data;
}

const line = (level: string) => (message: string, fields?: LogFields) =>
  void process.stderr.write(`${JSON.stringify({ level, message, ...fields })}\n`);
const log: Log = { warn: line('warn'), error: line('error') };

function banner({ url, apiKey, merchantId }: Sandbox): string {
  const consoleUrl = `${url}/console#key=${apiKey}&merchant=${merchantId}`;
  return `Dues is running, with simulated gateways. No real money moves.

  Try a payment    ${url}/demo
  Console          ${consoleUrl}
  With a season    ${consoleUrl}&season=sample
  API reference    ${url}/docs
  Test cards       4111 1111 1111 1111 approves, 4000 0000 0000 9995 has no funds

For the client and the dues command, with an admin key:

  export DUES_URL=${url} DUES_MERCHANT=${merchantId} DUES_API_KEY=${apiKey}
`;
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return 'code' in error && error.code === 'EADDRINUSE'
    ? 'That port is in use. Pass another with --port.'
    : error.message;
}

/** Runs until interrupted. Exits with 2 for a mistake in the flags, and with 1 if it cannot start. */
export async function runSandboxCommand(args: string[]): Promise<void> {
  let exitCode = 2;
  try {
    const flags = readFlags(args);
    if (flags.help) return void process.stdout.write(HELP);
    const dialectFile = flags['sportspay-dialect'];
    const sportspayDialect = dialectFile === undefined ? undefined : readDialect(readFileSync(dialectFile, 'utf8'));
    const environment = kafkaVariables(flags);
    exitCode = 1;
    // On a large machine V8 lets its heap grow fourfold between collections, which is mostly garbage after an import.
    setFlagsFromString('--heap-growing-percent=50');
    const sandbox = await startSandbox({
      port: flags.port,
      dataDirectory: flags.data,
      startAt: flags.now,
      restored: flags.restored,
      sportspayUrls: flags['sportspay-url'],
      sportspayDialect,
      spreedlyUrl: flags['spreedly-url'],
      environment,
      log,
    });
    for (const signal of ['SIGINT', 'SIGTERM'])
      process.once(signal, () => void sandbox.close().finally(() => process.exit(0)));
    const { url, apiKey, merchantId } = sandbox;
    process.stdout.write(flags.json ? `${JSON.stringify({ url, apiKey, merchantId })}\n` : banner(sandbox));
  } catch (error) {
    process.stderr.write(`${explain(error)}\n`);
    process.exit(exitCode);
  }
}
