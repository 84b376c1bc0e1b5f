// What the commands share: reading flags, help, and printing a result for a person or a program.
import { parseArgs } from 'node:util';
import type { Io } from './io.js';

export const EXIT = { done: 0, failed: 1, usage: 2, needsAttention: 3 } as const;

/** A mistake in the command line. Nothing was done. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

interface Flag {
  help: string;
  /** What to call its value in the help. With neither this nor `choices` the flag is a switch. */
  value?: string;
  /** In place of `value`: the only values that it takes. */
  choices?: readonly string[];
  required?: boolean;
  env?: string;
  /** `-` reads it from standard input. */
  secret?: boolean;
}

type ValueOf<Spec extends Flag> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice | undefined
  : Spec extends { value: string }
    ? Spec extends { required: true }
      ? string
      : string | undefined
    : boolean;
export type Values<Flags extends Record<string, Flag>> = { [Name in keyof Flags]: ValueOf<Flags[Name]> };

export interface Invocation<Flags extends Record<string, Flag>> {
  io: Io;
  flags: Values<Flags>;
  argument: string;
  /** Prints one line of JSON with `--json`, and otherwise the text. */
  print: (json: unknown, text: string) => void;
}

interface Spec<Flags> {
  /** The name of its one positional argument, if it has one. */
  argument?: string;
  about: string;
  flags: Flags;
}

export type Command = (name: string, args: string[], io: Io) => Promise<number>;

const COMMON: Record<string, Flag> = { json: { help: 'Print JSON' }, help: { help: 'Show this' } };

const valueName = ({ value, choices }: Flag): string | undefined => value ?? choices?.join('|');

export function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function helpOf(name: string, { argument, about, flags }: Spec<Record<string, Flag>>): string {
  const rows = Object.entries({ ...flags, ...COMMON }).map(([flag, spec]): [string, string] => [
    `--${flag} ${valueName(spec) ?? ''}`,
    [spec.help, spec.required && 'Required', spec.env && `Or ${spec.env}`, spec.secret && '- reads standard input']
      .filter(Boolean)
      .join('. '),
  ]);
  return `Usage: dues ${[name, argument].filter(Boolean).join(' ')} [flags]\n\n${about}\n\n${columns(rows)}\n`;
}

function parse(flags: Record<string, Flag>, args: string[]): ReturnType<typeof parseArgs> {
  const types = Object.entries(flags).map(
    ([name, flag]) => [name, { type: valueName(flag) ? 'string' : 'boolean' }] as const,
  );
  // `parseArgs` takes `--offset -10` for two flags.
  const joined = args.join('\0').replace(/(^|\0)(--[\w-]+)\0(?=-\d)/g, '$1$2=');
  try {
    return parseArgs({
      args: args.length > 0 ? joined.split('\0') : [],
      options: Object.fromEntries(types),
      allowPositionals: true,
    });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

async function resolve(flags: Record<string, Flag>, given: Record<string, unknown>, io: Io): Promise<unknown> {
  const piped = Object.keys(flags).filter((name) => flags[name]?.secret && given[name] === '-');
  if (piped.length > 1) throw new UsageError(`Only one of --${piped.join(' and --')} can read standard input.`);
  const values: Record<string, unknown> = {};
  for (const [name, flag] of Object.entries(flags)) {
    const { choices, env, required } = flag;
    const typed = piped.includes(name) ? (await io.readStdin()).trim() : given[name];
    // An unset shell variable must not quietly widen a key or fall back to another merchant.
    if (typed === '') throw new UsageError(`--${name} is empty.`);
    if (choices && typeof typed === 'string') oneOf(`--${name}`, choices, typed);
    values[name] = valueName(flag) === undefined ? typed === true : (typed ?? ((env && io.env[env]) || undefined));
    if (required && values[name] === undefined) throw new UsageError(`Pass --${name}${env ? ` or set ${env}` : ''}.`);
  }
  return values;
}

export function command<const Flags extends Record<string, Flag>>(
  spec: Spec<Flags>,
  run: (invocation: Invocation<Flags>) => Promise<number>,
): Command {
  return async (name, args, io) => {
    const { values, positionals } = parse({ ...spec.flags, ...COMMON }, args);
    if (values.help) {
      io.out(helpOf(name, spec));
      return EXIT.done;
    }
    if (positionals.length !== (spec.argument ? 1 : 0)) {
      throw new UsageError(spec.argument ? `Give exactly one ${spec.argument}.` : 'This command takes only flags.');
    }
    const flags = (await resolve(spec.flags, values, io)) as Values<Flags>;
    const print = (json: unknown, text: string): void =>
      io.out(`${values.json ? JSON.stringify(json) : printable(text)}\n`);
    return run({ io, flags, argument: positionals[0] ?? '', print });
  };
}

/** Names and cells come from other people, and must not steer the terminal. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ');

export function oneOf<const Choice extends string>(what: string, choices: readonly Choice[], given: string): Choice {
  const choice = choices.find((candidate) => candidate === given);
  if (choice === undefined) throw new UsageError(`${what} must be one of ${choices.join(', ')}.`);
  return choice;
}

export function wholeNumber(flag: string, given: string, max: number): number {
  if (!/^\d+$/.test(given) || Number(given) < 1 || Number(given) > max) {
    throw new UsageError(`--${flag} must be a whole number from 1 to ${max}.`);
  }
  return Number(given);
}
