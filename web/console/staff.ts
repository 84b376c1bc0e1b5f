// The names of those who have signed in, read once for each merchant.
import { get, withQuery } from './api.js';
import { setStore, store } from './store.js';
import type { Page, StaffMember } from './types.js';

const PAGES_MAX = 10;
const namesByMerchant = new Map<string | undefined, Map<string, string>>();

async function readNames(names: Map<string, string>): Promise<void> {
  let cursor: string | undefined;
  for (let pages = 0; pages < PAGES_MAX && (pages === 0 || cursor !== undefined); pages += 1) {
    const page = await get<Page<StaffMember>>(withQuery('~/staff?limit=100', { cursor }));
    for (const { id, name } of page.data) names.set(id, name);
    cursor = page.nextCursor ?? undefined;
  }
  setStore({});
}

/** The id stands in until the names have come, and if they never do. */
export function staffName(userId: string): string {
  const me = store.caller?.user;
  if (userId === me?.id && me.name) return me.name;
  const names = namesByMerchant.get(store.merchant?.id) ?? new Map<string, string>();
  if (!namesByMerchant.has(store.merchant?.id)) readNames(names).catch(() => undefined);
  namesByMerchant.set(store.merchant?.id, names);
  return names.get(userId) ?? userId;
}
