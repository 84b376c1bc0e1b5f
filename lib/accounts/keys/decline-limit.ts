// Card testing shows as a run of declines. Only declines are counted, so an approved payment writes to no shared item.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { errorFields } from '#lib/base/core/ports.js';
import { Problem, tooMany } from '#lib/base/core/problem.js';
import { DAY, MINUTE } from '#lib/base/core/time.js';
import type { Caller } from '#lib/base/http/access.js';
import { addsFields, type Kind, type Ref } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';
import type { Merchant } from '../merchants/merchant.js';

const WINDOW_MS = 10 * MINUTE;
/** One payer is stopped at half of the merchant's limit, within these bounds. */
const PAYER_LIMIT = { least: 3, most: 10 };
const PAYERS_KEPT = 200;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  count: z.int(),
  until: z.number(),
  /** By a keyed digest of a customer or a network address, the latest last. Kept here so that a check is one read. */
  payers: z.array(z.tuple([z.string(), z.int()])).optional(),
});
type Declines = Omit<z.infer<typeof stateSchema>, keyof Ref>;

export const declineCountKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'decline-count',
  schema: stateSchema,
  migrations: [addsFields],
  discardAt: ({ until }) => until + DAY,
};

const cacheKey = ({ merchantId, id }: Ref): string => `declines ${merchantId} ${id}`;

export const ipSchema = z
  .union([z.ipv4(), z.ipv6()], { error: 'Must be one IP address' })
  .optional()
  .describe("The payer's. Declines are counted by it, against card testing. Spreedly gets it with a payment.");

interface Payer {
  customer?: { email: string; id?: string };
  ip?: string;
}

/** One household has a whole /64 of IPv6. */
function networkOf(ip: string): string {
  if (!ip.includes(':') || ip.includes('.')) return ip.replace(/^.*:/, '');
  const [start = [], end = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...start, ...Array<string>(8 - start.length - end.length).fill('0'), ...end];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

function marksOf({ vault }: Merchant, { customer, ip }: Payer): string[] {
  const names = {
    email: customer?.email.toLowerCase().replace(/\+[^@]*@/, '@'),
    id: customer?.id,
    ip: ip && networkOf(ip),
  };
  return Object.entries(names).flatMap(([kind, name]) =>
    name ? vault.derive('declines', kind, name).slice(0, 10) : [],
  );
}

async function checkCount(ctx: Context, ref: Ref, limit: number, marks: () => string[]): Promise<void> {
  const load = async (): Promise<Declines> => (await read(ctx, declineCountKind, ref))?.state ?? { count: 0, until: 0 };
  const { count, until, payers = [] } = await ctx.cache.get(cacheKey(ref), load);
  if (until <= ctx.now()) return;
  const payerLimit = Math.max(PAYER_LIMIT.least, Math.min(PAYER_LIMIT.most, Math.floor(limit / 2)));
  const isTester = payers.some(([mark, declines]) => declines >= payerLimit && marks().includes(mark));
  if (!isTester && count < limit) return;
  const who = count < limit ? `This customer or ip has had ${payerLimit}` : `This key has had ${limit}`;
  const detail = `${who} cards declined for this merchant within 10 minutes, which looks like card testing. Nothing was sent.`;
  throw tooMany('too_many_declines', detail, until - ctx.now());
}

function withDecline(before: Declines | undefined, marks: string[], now: number): Declines {
  const { count, until, payers = [] } = before && before.until > now ? before : { count: 0, until: now + WINDOW_MS };
  const known = new Map(payers);
  const counted = marks.map((mark): [string, number] => [mark, (known.get(mark) ?? 0) + 1]);
  const others = payers.filter(([mark]) => !marks.includes(mark));
  return { count: count + 1, until, payers: [...others, ...counted].slice(-PAYERS_KEPT) };
}

async function countDecline(ctx: Context, ref: Ref, marks: string[]): Promise<void> {
  try {
    await upsert(ctx, declineCountKind, ref, (before, now) => ({
      state: { ...ref, ...withDecline(before, marks, now) },
    }));
    ctx.cache.forget(cacheKey(ref));
  } catch (error) {
    // The caller is still owed the decline itself.
    ctx.log.warn('A decline was not counted', { merchantId: ref.merchantId, ...errorFields(error) });
  }
}

export const declineLimitReplies = { 429: z.object({ retryAfterSeconds: z.int() }) };

/** For a decline that comes after its request was answered. `id` is that of the request's limit. */
export const countLateDecline = (ctx: Context, merchant: Merchant, id: string, payer: Payer): Promise<void> =>
  countDecline(ctx, { merchantId: merchant.id, id }, marksOf(merchant, payer));

interface DeclineLimit {
  id: string;
  check(): Promise<void>;
  count(): Promise<void>;
  /** Does both, around the saving of a card. */
  around<Value>(save: () => Promise<Value>): Promise<Value>;
}

/** For a route that puts a card to its issuer. A repeated request does not, so it is neither refused nor counted. */
export function declineLimitOf(ctx: Context, caller: Caller, merchant: Merchant, payer: Payer = {}): DeclineLimit {
  const ref = { merchantId: merchant.id, id: digest(caller.session?.issuedBy ?? caller.actor).slice(0, 24) };
  const marks = (): string[] => marksOf(merchant, payer);
  const check = (): Promise<void> => checkCount(ctx, ref, merchant.declineLimit, marks);
  const count = (): Promise<void> => countDecline(ctx, ref, marks());
  return {
    id: ref.id,
    check,
    count,
    async around(save) {
      await check();
      return save().catch(async (error: unknown) => {
        if (error instanceof Problem && error.code === 'card_declined') await count();
        throw error;
      });
    },
  };
}
