import * as z from 'zod';

export const objectSchema = z.record(z.string(), z.unknown());

export const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** Nothing if it is not JSON. The parser's own message is dropped, because it quotes the text, which can hold a secret. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
