// Who a plan is for, from addresses as people paste them: one a line, a mail program's To field, or two columns of a sheet.
import { cleanEmail } from '#lib/base/core/email.js';

export const RECIPIENTS_MAX = 200;
const LINE_LENGTH_MAX = 20_000;

export interface Recipient {
  customer: { email: string; name?: string };
  participant?: { name: string };
}

export interface Fault {
  line: number;
  fault: 'no_address' | 'unclear' | 'repeated' | 'too_many';
}

export const isAddress = (email: string): boolean =>
  email.length <= 254 && /^[^\s@<>]+@[^\s@<>.]+(\.[^\s@<>.]+)+$/.test(email);

/** Each cell is an address, with or without its owner's name, or else the player's name. */
function recipientsIn(line: string): Recipient[] | Fault['fault'] {
  if (line.length > LINE_LENGTH_MAX) return 'too_many';
  const cells = (line.match(/(?:"[^"]*"|[^",;\t])+/g) ?? []).map((cell) => cell.trim()).filter(Boolean);
  const players = cells.filter((cell) => !cell.includes('@')).map((cell) => cell.replaceAll('"', ''));
  const customers = cells
    .filter((cell) => cell.includes('@'))
    .flatMap((cell) => (cell.includes('<') || cell.split('@').length === 2 ? [cell] : cell.split(/\s+/)))
    .map((cell) => ({
      email: cleanEmail(cell),
      name: /^([^<@]+)</.exec(cell)?.[1]?.replaceAll('"', '').trim() || undefined,
    }));
  if (customers.length === 0) return 'no_address';
  const isClear = players.length === 0 || (players.length === 1 && customers.length === 1);
  if (!isClear || !customers.every(({ email }) => isAddress(email))) return 'unclear';
  return customers.map((customer) => ({ customer, participant: players[0] ? { name: players[0] } : undefined }));
}

export function recipientsOf(pasted: string): Recipient[] | Fault {
  const all = new Map<string, Recipient>();
  for (const [i, text] of pasted.split(/\r\n?|\n/).entries()) {
    const found = text.trim() === '' ? [] : recipientsIn(text);
    if (typeof found === 'string') return { line: i + 1, fault: found };
    for (const recipient of found) {
      const key = `${recipient.customer.email} ${recipient.participant?.name ?? ''}`.toLowerCase();
      if (all.has(key)) return { line: i + 1, fault: 'repeated' };
      if (all.set(key, recipient).size > RECIPIENTS_MAX) return { line: i + 1, fault: 'too_many' };
    }
  }
  return [...all.values()];
}
