// The gateway's two encodings, JSON and tag/value, read into one shape: upper-case names and trimmed text values.
import { objectSchema } from '#lib/base/core/json.js';

export interface Fields {
  [name: string]: string | Fields | Fields[] | undefined;
}

const NESTING_MAX = 6;

/** Decides by the body, never by its content type. */
export function parseBody(body: string): Fields | undefined {
  const trimmed = body.trim();
  if (!trimmed.startsWith('{')) return parseTagValue(trimmed);
  try {
    return fromJson(parseKeepingDigits(trimmed), NESTING_MAX);
  } catch {
    return undefined;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Numbers come out as the text that was sent: parsed, `40.00` would lose its point and be read as 40 cents. */
function parseKeepingDigits(json: string): unknown {
  // The pattern takes linear time only on well-formed JSON.
  JSON.parse(json);
  return JSON.parse(json.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${token}"`)));
}

function fromJson(json: unknown, levels: number): Fields | undefined {
  const object = levels === 0 ? undefined : objectSchema.safeParse(json).data;
  if (object === undefined) return undefined;
  const valueOf = (value: unknown): Fields[string] => {
    if (typeof value === 'string') return value.trim();
    if (typeof value === 'boolean') return String(value);
    // An entry that cannot be read stays, or its list could pass for an empty one.
    return Array.isArray(value) ? value.map((entry) => fromJson(entry, levels - 1) ?? {}) : fromJson(value, levels - 1);
  };
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name.toUpperCase(), valueOf(value)]));
}

/**
 * `A=1&B=[C=2&D=3][C=4]`. Values are not URL-encoded: each pair splits at its first `=`, `&&` is a literal `&`, and
 * `%38` stands for `&` inside a URL. An `&` between brackets does not end the field.
 */
export function parseTagValue(text: string, withLists = true): Fields {
  const entries: [string, string | Fields[]][] = [];
  const lastClose = text.lastIndexOf(']');
  let at = 0;
  while (at < text.length) {
    const nameEnd = find(text, /[=&]/g, at);
    const name = text.slice(at, nameEnd).trim().toUpperCase();
    at = nameEnd + 1;
    if (text[nameEnd] !== '=') continue;
    const groups: Fields[] = [];
    while (withLists && text[at] === '[' && at < lastClose) {
      const close = text.indexOf(']', at);
      groups.push(parseTagValue(text.slice(at + 1, close), false));
      at = close + (text.startsWith('&[', close + 1) ? 2 : 1);
    }
    const end = valueEnd(text, at);
    const value = text.slice(at, end).replaceAll('&&', '&').replaceAll('%38', '&').trim();
    entries.push([name, groups.length > 0 ? groups : value]);
    at = end + 1;
  }
  return Object.fromEntries(entries);
}

function find(text: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

function valueEnd(text: string, from: number): number {
  let at = text.indexOf('&', from);
  while (at !== -1 && text[at + 1] === '&') at = text.indexOf('&', at + 2);
  return at === -1 ? text.length : at;
}

/** The first of these fields that holds text. A blank field counts as absent. */
export function textOf(fields: Fields, ...names: string[]): string | undefined {
  return names.map((name) => fields[name]).find((value): value is string => typeof value === 'string' && value !== '');
}

/** A list comes as an array, or as bracket groups even inside JSON. */
export function listOf(value: Fields[string]): Fields[] | undefined {
  const list = typeof value === 'string' && value.startsWith('[') ? parseTagValue(`L=${value}`).L : value;
  return Array.isArray(list) ? list : undefined;
}

/** A list as bracket groups. Its values must hold none of the marks that give those their shape. */
export function toBrackets(groups: Record<string, string>[]): string {
  const pairsOf = (group: Record<string, string>): string[] => Object.entries(group).map((pair) => pair.join('='));
  return groups.map((group) => `[${pairsOf(group).join('&')}]`).join('');
}
