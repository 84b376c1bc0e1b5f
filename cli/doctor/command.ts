import { isLoopback } from '#lib/base/core/origins.js';
import { DuesError, type Probe } from '#lib/client/index.js';
import { command, EXIT, UsageError, type Values, wholeNumber } from '../command.js';
import { API_FLAGS, connect } from '../connect.js';
import type { Io } from '../io.js';
import { checkAccount } from './account.js';
import { checkHold, checkMerchants, followProbe } from './deployment.js';
import { type Finding, note, trouble } from './finding.js';

const FLAGS = {
  region: { value: 'REGION', help: "Check this Region's quotas and SES, with your usual AWS credentials" },
  'mail-sender': { value: 'ADDRESS', help: 'The mailSender that you will deploy with' },
  'mail-per-second': { value: 'N', help: 'Its mailPerSecond. The default is 10' },
  reserving: { value: 'N', help: 'How much concurrency you will reserve, in all' },
  endpoint: { value: 'URL', help: "Where Lambda and SES are, if not at the Region's usual addresses" },
  url: { ...API_FLAGS.url, required: false, help: 'Check the deployment that is here' },
  'api-key': { ...API_FLAGS['api-key'], required: false, help: 'A platform-wide admin key' },
  merchant: { value: 'ID', help: 'Check only this merchant' },
} as const;
type Flags = Values<typeof FLAGS>;

const DEFAULT_MAIL_PER_SECOND = 10;

function connectionOf({ region, endpoint }: Flags): object {
  if (endpoint === undefined) return { region };
  if (!URL.canParse(endpoint)) throw new UsageError('--endpoint must be a URL.');
  // A stand-in on this machine gets no real credentials, and none are looked for.
  const local = { credentials: { accessKeyId: 'sandbox', secretAccessKey: 'sandbox' }, defaultsMode: 'standard' };
  return { region, endpoint, ...(isLoopback(new URL(endpoint)) && local) };
}

async function checkDeployment(io: Io, url: string, flags: Flags): Promise<{ findings: Finding[]; probe?: Probe }> {
  const { 'api-key': key, merchant } = flags;
  if (key === undefined) throw new UsageError('Pass --api-key or set DUES_API_KEY.');
  const dues = connect(io, { url, 'api-key': key });
  const probe = await dues.createProbe().catch((error: unknown) => {
    if (error instanceof DuesError && ![401, 403].includes(error.status ?? 0)) return error;
    throw error;
  });
  if (probe instanceof DuesError) {
    const mend =
      "Check the address against the stack's Url output. For a 500, read the log of api: it may not reach the table.";
    return { findings: [trouble('table', `No record could be written: ${probe.message}`, mend)] };
  }
  const ids: string[] = [];
  if (merchant === undefined) for await (const { id } of dues.listMerchants()) ids.push(id);
  else ids.push((await dues.merchant(merchant).getMerchant()).id);
  io.err('Following a record, which can take a minute or two.\n');
  const sendsMail = probe.mailSender !== null;
  const findings = [
    ...(await followProbe(io, dues, probe, ids[0]).catch((error: Error) => [
      trouble('probe', error.message, 'Read the log of api.'),
    ])),
    ...(await checkHold(dues)),
    ...(sendsMail
      ? []
      : [note('mail', 'Dues mails nobody.', 'Set mailSender, or send the links in plan.notice yourself.')]),
    ...(await checkMerchants(dues, ids, sendsMail)),
  ];
  return { findings, probe };
}

const lineOf = ({ check, status, found, mend }: Finding): string =>
  `${status.padEnd(8)} ${check}: ${found}${mend ? `\n${' '.repeat(9)}${mend}` : ''}`;

export const doctor = command(
  {
    about: `Checks an account before deploying (--region), a deployment (--url), or both, and says how to mend what it finds.
It moves no money and sends no mail.`,
    flags: FLAGS,
  },
  async ({ io, flags, print }) => {
    const { url, region, reserving, 'mail-per-second': rate } = flags;
    if (url === undefined && region === undefined) throw new UsageError('Pass --region, --url or both.');
    const wanted = {
      connection: connectionOf(flags),
      reserving: reserving === undefined ? 0 : wholeNumber('reserving', reserving, 100_000),
      mailPerSecond: rate === undefined ? undefined : wholeNumber('mail-per-second', rate, 10_000),
    };
    const { findings, probe } =
      url === undefined ? { findings: [], probe: undefined } : await checkDeployment(io, url, flags);
    const mailSender = flags['mail-sender'] ?? probe?.mailSender ?? undefined;
    const mailPerSecond = wanted.mailPerSecond ?? probe?.mailPerSecond ?? DEFAULT_MAIL_PER_SECOND;
    const all = [
      ...(region === undefined ? [] : await checkAccount({ ...wanted, mailSender, mailPerSecond })),
      ...findings,
    ];
    print({ findings: all }, all.map(lineOf).join('\n'));
    return all.some(({ status }) => status === 'trouble') ? EXIT.needsAttention : EXIT.done;
  },
);
