import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { readDialect } from '#lib/base/core/dialect.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import { command, EXIT, oneOf, UsageError, type Values, wholeNumber } from '../command.js';
import type { Io } from '../io.js';
import { clientQuestions } from './client-questions.js';
import { depositQuestion } from './deposit-question.js';
import { directQuestions } from './direct-questions.js';
import { CouldNotTell, isTestGateway, TestGateway } from './gateway.js';
import { hostedQuestions } from './hosted-questions.js';
import { layoutQuestions } from './layout-questions.js';
import { notificationQuestion } from './notification-question.js';
import { overnightQuestions } from './overnight-questions.js';
import { answered, type Finding, findingSchema, Mismatch, type Question } from './question.js';
import type { Trial } from './trial.js';

const QUESTIONS = [
  ...layoutQuestions,
  ...clientQuestions,
  ...directQuestions,
  depositQuestion,
  notificationQuestion,
  ...overnightQuestions,
  ...hostedQuestions,
];
const IDS = QUESTIONS.map(({ id }) => id);

const FLAGS = {
  'sportspay-url': {
    value: 'URL[,URL]',
    required: true,
    help: 'The test gateway, such as https://testgate.interpaypos.com/api',
  },
  'terminal-id': { value: 'ID', required: true, help: 'A test terminal' },
  password: { value: 'SECRET', required: true, env: 'DUES_SPORTSPAY_PASSWORD', secret: true, help: 'Its password' },
  card: { value: 'NUMBER', help: 'A test card that is approved. The default is 4111111111111111' },
  'declining-card': { value: 'NUMBER', help: 'A test card that can be saved, but whose charges are declined' },
  listen: { value: 'PORT', help: "A port on 127.0.0.1 to which the terminal's notifications are forwarded" },
  only: { value: 'LIST', help: `Ask only these, even if answered before: ${IDS.join(', ')}` },
  out: { value: 'DIR', help: 'For the dialect, the report and the scrubbed replies. The default is gateway-report' },
} as const;

const reportSchema = z.object({
  /** Tells one terminal's report from another's without naming it. */
  subject: z.string(),
  findings: z.array(findingSchema.and(z.object({ id: z.string(), question: z.string() }))),
});
type Entry = z.infer<typeof reportSchema>['findings'][number];

function earlierFindings(path: string, subject: string): Entry[] {
  if (!existsSync(path)) return [];
  let report: z.infer<typeof reportSchema>;
  try {
    report = reportSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    throw new UsageError(`${path} is not a report of this command. Pass another --out.`);
  }
  if (report.subject !== subject)
    throw new UsageError(`${path} is about another terminal or gateway. Pass another --out.`);
  return report.findings;
}

function trialOf(io: Io, flags: Values<typeof FLAGS>, repliesPath: string): Trial {
  const urls = flags['sportspay-url'].split(',').map((url) => url.trim());
  if (urls.length > 2 || !urls.every(isTestGateway)) {
    throw new UsageError(
      "This charges cards, so --sportspay-url takes only one or two of the vendor's test or staging hosts, or this machine.",
    );
  }
  const keep = (exchange: object): void => appendFileSync(repliesPath, `${JSON.stringify(exchange)}\n`);
  return {
    io,
    gateway: new TestGateway({ io, urls, terminalId: flags['terminal-id'], password: flags.password, keep }),
    dialect: {},
    card: (flags.card ?? '4111111111111111').replace(/[ -]/g, ''),
    decliningCard: flags['declining-card']?.replace(/[ -]/g, ''),
    listenPort: flags.listen === undefined ? undefined : wholeNumber('listen', flags.listen, 65_535),
  };
}

/** A slip on the second day keeps what the first day set up. */
async function ask(trial: Trial, question: Question, earlier: Entry | undefined): Promise<Entry> {
  const started = earlier?.status === 'answered' ? undefined : earlier?.started;
  const finding = await question.ask(trial, started).catch((error: unknown): Finding => {
    if (error instanceof Mismatch || (error instanceof Problem && error.status === 422))
      return answered('fails', error.message, true);
    if (!(error instanceof CouldNotTell || error instanceof Problem)) throw error;
    return { status: 'could_not_tell', detail: error.message, started };
  });
  return { id: question.id, question: question.text, ...finding };
}

const dialectOf = (entries: Iterable<Entry>): Trial['dialect'] =>
  readDialect(Object.assign({}, ...[...entries].map((entry) => (entry.status === 'answered' ? entry.dialect : {}))));

function describe(entry: Entry): string {
  const heading = `${entry.question} (${entry.id})\n  `;
  if (entry.status === 'waiting') return `${heading}WAITING: ${entry.detail} Run this again after ${entry.runAgainAt}.`;
  if (entry.status === 'could_not_tell') return `${heading}COULD NOT TELL: ${entry.detail}`;
  return `${heading}${entry.reading}: ${entry.detail}${entry.needsChange ? ' DO NOT GO LIVE until Dues handles this.' : ''}`;
}

export const verifyGateway = command(
  {
    about: `Tries what SportsPay's documentation leaves open, with charges of about $1 on a test terminal, and reports what it saw.
It sends every message through Dues's own client, and writes the dialect.json that the construct and the sandbox take.
Three questions need you to pay a hosted page. Two need a second run on a later day, with the same --out.`,
    flags: FLAGS,
  },
  async ({ io, flags, print }) => {
    const { out = 'gateway-report' } = flags;
    const trial = trialOf(io, flags, join(out, 'replies.jsonl'));
    const only = flags.only?.split(',').map((id) => oneOf('Each of --only', IDS, id.trim()));
    const subject = digest(flags['terminal-id'], trial.gateway.options.urls[0] ?? '').slice(0, 12);
    const path = join(out, 'report.json');
    const entries = new Map(earlierFindings(path, subject).map((entry) => [entry.id, entry]));
    mkdirSync(out, { recursive: true });
    // Wrong credentials are one failure, not a list of open questions.
    await trial.gateway.must('GetAPIKey', { TYPE: 'Z', SUBTYPE: 'TA', ACTION: 'GETAPIKEY' });

    for (const question of QUESTIONS) {
      const earlier = entries.get(question.id);
      if (only ? !only.includes(question.id) : earlier?.status === 'answered' && !earlier.needsChange) continue;
      // What a question taught before must not colour its new answer.
      trial.dialect = dialectOf([...entries.values()].filter((entry) => entry !== earlier));
      io.err(`Trying ${question.id}\n`);
      entries.set(question.id, await ask(trial, question, earlier));
      writeFileSync(path, `${JSON.stringify({ subject, findings: [...entries.values()] }, null, 2)}\n`);
    }
    const dialect = dialectOf(entries.values());
    writeFileSync(join(out, 'dialect.json'), `${JSON.stringify(dialect, null, 2)}\n`);
    const findings = (only ?? IDS).flatMap((id) => entries.get(id) ?? []);
    print(
      { findings, dialect },
      `${findings.map(describe).join('\n\n')}\n\nThe report and the scrubbed replies are in ${out}. Deploy with its dialect.json as sportspayDialect.`,
    );
    return findings.every((entry) => entry.status === 'answered' && !entry.needsChange)
      ? EXIT.done
      : EXIT.needsAttention;
  },
);
