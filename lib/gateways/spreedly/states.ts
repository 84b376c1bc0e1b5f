import type { Transaction } from './replies.js';

/** `failed` stopped before a gateway took it up. */
export type Reading = 'succeeded' | 'pending' | 'declined' | 'failed' | 'unknown';

/** `succeeded: false` alone does not mean that nothing was charged, and no unlisted state does either. */
export function readState({ state, succeeded, response }: Partial<Transaction>): Reading {
  if (state === 'succeeded') return succeeded === false ? 'unknown' : 'succeeded';
  if (response?.result_unknown) return 'unknown';
  if (state === 'pending' || state === 'processing') return 'pending';
  if (response?.pending) return 'unknown';
  if (state === 'gateway_processing_failed') return 'declined';
  return state === 'failed' || state === 'gateway_setup_failed' ? 'failed' : 'unknown';
}
