import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import type { Change } from '#lib/base/records/kind.js';
import { withMiss } from '#lib/gateways/misses.js';
import type { ExportOutcome } from '#lib/gateways/spreedly/exports.js';
import {
  type CardExport,
  type Exclusions,
  type ExportEvent,
  type ExportFile,
  REASONS_MAX,
  statusOf,
} from './record.js';

const GIVE_UP_AFTER_MS = 3 * DAY;

export function grouped(reasons: [id: string, reason: string][]): Exclusions {
  const groups = new Map<string, string[]>();
  for (const [id, given] of reasons) {
    const reason = groups.has(given) || groups.size < REASONS_MAX ? given : "See the export in Spreedly's dashboard.";
    const ids = groups.get(reason) ?? [];
    ids.push(id);
    groups.set(reason, ids);
  }
  return [...groups].map(([reason, ids]) => ({ reason, ids }));
}

/** `cards.csv` becomes `cards-1.csv`, `cards-2.csv` and so on. */
export function numberedUrl(url: string, number: number): string {
  const extension = /(?<=[^/])(\.[A-Za-z0-9]{1,8}){1,2}$/.exec(url)?.[0] ?? '';
  return `${url.slice(0, url.length - extension.length)}-${number}${extension}`;
}

export function withFile(state: CardExport, index: number, file: ExportFile): Change<CardExport, ExportEvent> {
  const next = { ...state, files: state.files.with(index, file) };
  const status = statusOf(next);
  return {
    state: next,
    events: status === 'processing' || status === statusOf(state) ? [] : [`card_export.${status}`],
  };
}

/** `tokens` are in the order of the file's cards. */
export function fileAfter(file: ExportFile, outcome: ExportOutcome, tokens: string[], now: number): ExportFile {
  const transactionId = ('transactionId' in outcome && outcome.transactionId) || file.transactionId;
  const ended = { ...file, transactionId, sealedTokens: undefined, dueAt: undefined, misses: undefined };
  if (outcome.kind === 'failed') return { ...ended, status: 'failed', error: outcome.reason };
  if (outcome.kind === 'succeeded') {
    const reasons = file.paymentMethodIds.flatMap((id, i): [string, string][] => {
      const reason = outcome.excluded.get(tokens[i] ?? '');
      return reason === undefined ? [] : [[id, reason]];
    });
    return { ...ended, status: 'succeeded', excluded: grouped(reasons) };
  }
  const miss = outcome.kind === 'missing' ? withMiss(file.misses, now) : undefined;
  if (miss?.isCertain) return { ...ended, status: 'failed', error: 'The request never reached Spreedly.' };
  const waitedMs = now - (file.sentAt ?? now);
  if (waitedMs >= GIVE_UP_AFTER_MS) return { ...ended, status: 'unknown' };
  const dueAt = now + Math.min(Math.max(waitedMs, MINUTE), HOUR);
  return { ...file, transactionId, misses: miss?.misses ?? file.misses, dueAt };
}
