import type { Ref } from './kind.js';
import type { Key } from './table.js';

/** A wake message is this key and nothing else. */
export function recordKey(kindName: string, { merchantId, id }: Ref): string {
  return `${kindName}#${merchantId}#${id}`;
}

export function parseRecordKey(pk: string): Ref & { kindName: string } {
  const [kindName = '', merchantId = '', ...id] = pk.split('#');
  return { kindName, merchantId, id: id.join('#') };
}

export function itemKey(pk: string): Key {
  return { pk, sk: '-' };
}
