// Which events in outboxes already have offsets. The head names the newest claim. An older one has either left its
// outboxes, or has an item of its own in the list of claims.
import pMap from 'p-map';
import type { Context } from '#lib/base/core/context.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { clearOutbox, readEnvelopes } from '#lib/base/records/outbox.js';
import { type Claim, claimKey, type Head, readClaims, readHead } from './log-items.js';

/** Listing a claim costs two writes. One this small is instead released by whoever claims next. */
const UNLISTED_SOURCES_MAX = 2;
const RELEASE_CONCURRENCY = 50;

export const isListed = ({ sources }: Claim): boolean => sources.length > UNLISTED_SOURCES_MAX;

export interface View {
  head: Head;
  /** Every claim before the head's that may still have events in `envelopes`. All of them are stored. */
  older: Claim[];
  envelopes: Map<string, Envelope>;
}

export async function envelopesOf(ctx: Context, keys: string[]): Promise<Map<string, Envelope>> {
  return new Map((await readEnvelopes(ctx, keys)).map((envelope) => [envelope.pk, envelope]));
}

export const keysOf = ({ sources }: Claim): string[] => sources.map(({ pk }) => pk);

/** The outboxes are read last, so a claim that was no longer listed has already left them. */
export async function look(ctx: Context, merchantId: string, keys: string[]): Promise<View> {
  const head = await readHead(ctx, merchantId);
  const older = head.followsListed ? await readClaims(ctx, merchantId, { from: 0, end: head.first }) : [];
  return { head, older, envelopes: await envelopesOf(ctx, isListed(head) ? keys : [...keys, ...keysOf(head)]) };
}

/** Brings a view up to date without reading the outboxes again, if every claim made since can still be seen. */
export async function lookAgain(ctx: Context, merchantId: string, view: View): Promise<View | undefined> {
  const head = await readHead(ctx, merchantId);
  if (head.version === view.head.version || !isListed(head)) return undefined;
  const between = await readClaims(ctx, merchantId, { from: view.head.end, end: head.first });
  if (between.length < head.version - view.head.version - 1) return undefined;
  return { head, older: [...view.older, view.head, ...between], envelopes: view.envelopes };
}

/** By record, the last `objectVersion` that has an offset. */
export function claimedThrough(oldestFirst: Claim[]): Map<string, number> {
  return new Map(oldestFirst.flatMap(({ sources }) => sources.map(({ pk, through }) => [pk, through] as const)));
}

function clearOutboxes(ctx: Context, through: Map<string, number>, envelopes: Envelope[]): Promise<unknown> {
  return pMap(envelopes, (envelope) => clearOutbox(ctx, envelope, through.get(envelope.pk) ?? 0), {
    concurrency: RELEASE_CONCURRENCY,
    stopOnError: false,
  });
}

function unlist(ctx: Context, merchantId: string, claims: Claim[]): Promise<void> {
  return ctx.table.writeMany({ remove: claims.filter(isListed).map(({ end }) => claimKey(merchantId, end)) });
}

/** Takes these records' claimed events out of their outboxes, and unlists each claim that is then wholly released. */
export async function releaseRecords(ctx: Context, merchantId: string, view: View, keys: string[]): Promise<void> {
  const claims = [...view.older, view.head];
  const own = keys.flatMap((pk) => view.envelopes.get(pk) ?? []);
  await clearOutboxes(ctx, claimedThrough(claims), own);
  // An envelope that was read before a claim's events were raised says nothing of them.
  const seen = new Map(own.map(({ pk, eventCount }) => [pk, eventCount]));
  const isReleased = ({ sources }: Claim): boolean =>
    sources.every(({ pk, through }) => (seen.get(pk) ?? 0) >= through);
  await unlist(ctx, merchantId, claims.filter(isReleased));
}

/** Pass its envelopes only if they were read after the claim was made. */
export async function releaseClaim(
  ctx: Context,
  merchantId: string,
  claim: Claim,
  known?: Map<string, Envelope>,
): Promise<void> {
  const envelopes = known ?? (await envelopesOf(ctx, keysOf(claim)));
  const own = keysOf(claim).flatMap((pk) => envelopes.get(pk) ?? []);
  await clearOutboxes(ctx, claimedThrough([claim]), own);
  await unlist(ctx, merchantId, [claim]);
}
