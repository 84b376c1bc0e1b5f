// What makes a row the same plan in another copy of the file. Plan ids derive from it, so it can never change.
import { fold } from '../cells/words.js';
import type { RowRequest } from '../schemas.js';
import type { Row } from './table.js';

export interface Identities {
  identity: string;
  /** What the first release made of the row, which read no player or team and cleaned no address. */
  formerIdentity: string;
}

function keysOf(request: RowRequest, { originalCells: cells }: Row): [current: string, former: string] {
  if ('scheduleId' in request) return [request.scheduleId, request.scheduleId];
  const { customer, description = '', split, participant, program } = request;
  const terms = [split?.total, split?.count, split?.firstDueOn, split?.every];
  const key = (email: string, name: string, text: string, labels: string[]): string =>
    JSON.stringify([email.toLowerCase(), fold(name), fold(text), ...terms, ...labels.map(fold)]);
  const names = [cells['first name'], cells.name, cells['last name']];
  const formerName = names.every(Boolean) ? (cells.name ?? '') : names.join(' ');
  return [
    key(
      customer.email,
      customer.name ?? '',
      description,
      (participant ?? program) ? [participant?.name ?? '', program ?? ''] : [],
    ),
    key(cells.email ?? customer.email, formerName, cells.description ?? '', []),
  ];
}

/** Two rows that are alike, as for twins, are two plans. */
function numbering(): (key: string) => string {
  const seen = new Map<string, number>();
  return (key) => {
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${seen.get(key)} ${key}`;
  };
}

/** For the rows of one file, in order. */
export function identifier(): (request: RowRequest, row: Row) => Identities & { isRepeat: boolean } {
  const [current, former] = [numbering(), numbering()];
  return (request, row) => {
    const [key, formerKey] = keysOf(request, row);
    const identity = current(key);
    return { identity, formerIdentity: former(formerKey), isRepeat: !identity.startsWith('1 ') };
  };
}
