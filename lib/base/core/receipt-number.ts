/** What follows the number of the payment, or of the plan: a refund, money paid by hand, and money given back by hand. */
const LETTERS: Record<string, string> = { ref: 'R', off: 'M', ofr: 'H' };

/** It comes from the id, so that it is the same in every mail and on every page, and leads back to its payment. */
export function receiptNumberOf(id: string): string {
  const [prefix = '', digits = '', place] = id.split('_');
  const groups = digits.slice(0, 12).toUpperCase().match(/.{4}/g) ?? [];
  return [...groups, ...(place === undefined ? [] : [`${LETTERS[prefix] ?? ''}${place}`])].join('-');
}
