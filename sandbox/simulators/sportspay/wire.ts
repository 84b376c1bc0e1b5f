import * as z from 'zod';

export type Group = Record<string, string>;
/** A request's fields: text, or a list of groups. */
export type Fields = Record<string, string | Group[]>;
export interface Reply {
  [name: string]: string | Group[] | Reply | undefined;
}

export const FORMAT_ERROR = ['1000', 'FORMAT ERROR'] as const;

/** Ends a message with a code other than success. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    text: string,
  ) {
    super(text);
  }
}

export function refuse(code: string, text: string): never {
  throw new Refusal(code, text);
}

export function success(text: string, fields: Reply = {}): Reply {
  return { TEXT: text, CODE: '0000', ...fields };
}

export function dollars(cents: number): string {
  return `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
}

const LISTS = new Set(['PYMTS', 'SPLIT', 'PROGRAM', 'PLAYER', 'ACCOUNT']);
const jsonFields = z.record(z.string(), z.union([z.string(), z.array(z.record(z.string(), z.string()))]));

export function parseJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    refuse(...FORMAT_ERROR);
  }
  const parsed = jsonFields.safeParse(value);
  if (parsed.success) return parsed.data;
  return parsed.error.issues[0]?.path[0] === 'REF' ? refuse('1031', 'BAD CHAR IN REF') : refuse(...FORMAT_ERROR);
}

/** Splits at each `&` that is neither doubled nor inside a list's brackets. */
function splitPairs(text: string): [string, string][] {
  const pairs: [string, string][] = [];
  for (let start = 0; start < text.length; ) {
    const equals = text.indexOf('=', start);
    if (equals < 0) refuse(...FORMAT_ERROR);
    const name = text.slice(start, equals);
    let end = equals + 1;
    for (let inGroup = false; end < text.length; end += 1) {
      if (LISTS.has(name) && (text[end] === '[' || text[end] === ']')) inGroup = text[end] === '[';
      if (text[end] !== '&' || inGroup) continue;
      if (text[end + 1] !== '&') break;
      end += 1;
    }
    pairs.push([name, text.slice(equals + 1, end)]);
    start = end + 1;
  }
  return pairs;
}

function decode(value: string): string {
  try {
    return decodeURIComponent(value.replaceAll('&&', '&').replaceAll('+', ' '));
  } catch {
    return refuse(...FORMAT_ERROR);
  }
}

/** A list stays text, with its values decoded, so that it can be told from a JSON array. */
export function parseTagValue(text: string): Fields {
  const decodeField = (name: string, value: string): Fields[string] =>
    LISTS.has(name) && value.startsWith('[') ? formatBrackets(parseBrackets(value, decode)) : decode(value);
  return Object.fromEntries(splitPairs(text).map(([name, value]) => [name, decodeField(name, value)]));
}

export function parseBrackets(text: string, read = (value: string): string => value.replaceAll('&&', '&')): Group[] {
  if (!text.startsWith('[') || !text.endsWith(']')) refuse(...FORMAT_ERROR);
  return text
    .slice(1, -1)
    .split('][')
    .map((group) => Object.fromEntries(splitPairs(group).map(([name, value]) => [name, read(value)])));
}

export function formatBrackets(groups: Group[]): string {
  return groups.map((group) => `[${formatTagValue(group)}]`).join('');
}

/** Replies are flat and not URL-encoded, and an `&` in a URL is written `%38`. */
export function formatTagValue(reply: Reply): string {
  return Object.entries(reply)
    .flatMap(([name, value]) => {
      if (value === undefined) return [];
      if (Array.isArray(value)) return `${name}=${formatBrackets(value)}`;
      if (typeof value === 'object') return formatTagValue(value);
      return `${name}=${value.replaceAll('&', name === 'URL' ? '%38' : '&&')}`;
    })
    .join('&');
}
