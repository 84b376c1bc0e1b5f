import type { Ref } from './kind.js';
import type { Key } from './table.js';

/** A wake message is this key and, but for `earlyWake`, nothing else. */
export function recordKey(kindName: string, { merchantId, id }: Ref): string {
  return `${kindName}#${merchantId}#${id}`;
}

export function parseRecordKey(pk: string): Ref & { kindName: string } {
  const [kindName = '', merchantId = '', ...id] = pk.split('#');
  return { kindName, merchantId, id: id.join('#') };
}

/** A message to the publisher that leaves beside a write, and so names the version that it is about. */
export const earlyWake = (pk: string, version: number): string => `v${version} ${pk}`;

/** The version is 0 in a message that left after its write. */
export function parseWake(body: string): { pk: string; version: number } {
  const [prefix = '', version = 0] = /^v(\d+) /.exec(body) ?? [];
  return { pk: body.slice(prefix.length), version: Number(version) };
}

export function itemKey(pk: string): Key {
  return { pk, sk: '-' };
}
