// The names of the people who have signed in, so that a timeline can show them in place of ids.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { DAY } from '#lib/base/core/time.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import type { Kind } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { upsert } from '#lib/base/records/store.js';
import { merchantRoute } from '../merchants/merchant-route.js';

const KEPT_MS = 400 * DAY;

const userSchema = z.object({ id: z.string(), name: z.string() }).meta({ id: 'StaffMember' });
const stateSchema = z.object({ merchantId: z.string(), id: z.string(), user: userSchema, seenAt: z.number() });

export const staffKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'staff-member',
  schema: stateSchema,
  listOrder: ({ id }) => id,
  discardAt: ({ seenAt }) => seenAt + KEPT_MS,
};

export async function noteStaff(ctx: Context, merchantId: string, user?: { id: string; name?: string }): Promise<void> {
  if (user?.name === undefined) return;
  const ref = { merchantId, id: digest(user.id).slice(0, 24) };
  const named = { id: user.id, name: user.name };
  await upsert(ctx, staffKind, ref, (_known, seenAt) => ({ state: { ...ref, user: named, seenAt } }));
}

export const staffRoute = merchantRoute(
  {
    operation: 'listStaff',
    method: 'GET',
    path: '/staff',
    tag: 'Console',
    summary: 'List the people who have signed in under a name',
    description: "An event's `actor` ends in one of these ids. A name is kept for 400 days after its last sign-in.",
    scope: 'read',
    query: z.strictObject(pagingFields),
    replies: { 200: pageSchema(userSchema) },
  },
  async ({ ctx, params, query }) =>
    ok(viewPage(await list(ctx, staffKind, { ...params, ...query }), ({ user }) => user)),
);
