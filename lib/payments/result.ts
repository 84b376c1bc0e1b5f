import type { Vault } from '#lib/base/core/vault.js';
import { type StoredCard, storeCard } from '#lib/cards/saved/card-token.js';
import type { Finding, Outcome, Verdict } from '#lib/gateways/gateway.js';
import { sealAction } from './sealed.js';

/** An outcome or a finding, with any secret in it sealed. */
export type Result = (Outcome | Finding) & {
  storedCard?: StoredCard;
  isCardTemporary?: boolean;
  sealedAction?: string;
  note?: string;
};

export function sealResult(vault: Vault, outcome: Outcome | Finding): Result {
  if (outcome.kind === 'pending' && outcome.action) {
    return { ...outcome, action: undefined, sealedAction: sealAction(vault, outcome.action) };
  }
  if (outcome.kind !== 'approved' || outcome.held === undefined) return outcome;
  const { held } = outcome;
  return { ...outcome, held: undefined, storedCard: storeCard(vault, held), isCardTemporary: held.temporary };
}

export const isVerdict = (result: Result): result is Result & Verdict =>
  ['approved', 'declined', 'failed'].includes(result.kind);
