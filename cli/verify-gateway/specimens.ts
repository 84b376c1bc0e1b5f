// One of each message that moves money, made once a run. Their values differ, which tells a record's fields apart.
import { amend, approved, charge, type Made, untilListed } from './client.js';
import type { Trial } from './trial.js';

export interface Specimens {
  sale: Made;
  refund: Made;
  hold: Made;
  capture: Made;
  release: Made;
  voided: Made;
  undoing: Made;
  declined?: Made;
  /** On a stored token, with cents, and the newest of all. */
  last: Made;
  storedTokenSale: 'S' | 'E';
  listedAfterMs: number;
}

async function make(trial: Trial): Promise<Specimens> {
  const paid = async (given: Parameters<typeof charge>[1]): Promise<Made> =>
    approved(trial, await charge(trial, given));
  const sale = await paid({
    kind: 'sale',
    amount: 100,
    reporting: { programs: [{ description: 'Check', amount: 100 }] },
  });
  const refund = await amend(trial, 'refund', sale, 41);
  const hold = await paid({ kind: 'authorize', amount: 112 });
  const capture = await amend(trial, 'capture', hold);
  const release = await amend(trial, 'void', await paid({ kind: 'authorize', amount: 113 }));
  const voided = await paid({ kind: 'sale', amount: 114 });
  const undoing = await amend(trial, 'void', voided);
  const { decliningCard } = trial;
  const tried =
    decliningCard === undefined ? undefined : await charge(trial, { kind: 'sale', amount: 115 }, decliningCard);
  const last = await paid({ kind: 'sale', amount: 137, token: sale.token, isCardStored: true });
  const storedTokenSale = trial.gateway.lastRequest.TYPE === 'E' ? 'E' : 'S';
  const { waitedMs: listedAfterMs } = await untilListed(trial, last.operation.reference);
  const declined = tried?.outcome.kind === 'declined' ? tried : undefined;
  return { sale, refund, hold, capture, release, voided, undoing, declined, last, storedTokenSale, listedAfterMs };
}

const made = new WeakMap<Trial, Promise<Specimens>>();

export function specimensOf(trial: Trial): Promise<Specimens> {
  const specimens = made.get(trial) ?? make(trial);
  made.set(trial, specimens);
  return specimens;
}
