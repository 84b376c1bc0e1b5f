import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { customerSchema, text } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { list, type Page } from '#lib/base/records/list.js';
import { isReplay, load, update } from '#lib/base/records/store.js';
import { blockedAmong, isBlocked, unblock } from './addresses.js';
import { listMailOf } from './pointers.js';
import { type MailState, mailKind, mailSchema, mailView, UNDELIVERED } from './record.js';
import { detailOf } from './rules.js';

const tag = 'Mail';

const querySchema = z
  .strictObject({
    ...pagingFields,
    objectId: text(200).optional().describe('Only the mail about this object.'),
    email: customerSchema.shape.email.optional().describe('Only the mail to this address, in any letter case.'),
    status: z.enum([UNDELIVERED]).optional().describe('Only what is unconfirmed, failed, bounced or complained of.'),
  })
  .refine(({ objectId, email }) => objectId === undefined || email === undefined, 'Give objectId or email, not both');

async function find(ctx: Context, merchant: Merchant, query: z.infer<typeof querySchema>): Promise<Page<MailState>> {
  const { objectId, email, status, ...paging } = query;
  const selector = (objectId !== undefined && { objectId }) || (email !== undefined && { email });
  if (!selector) return list(ctx, mailKind, { merchantId: merchant.id, group: status, ...paging });
  const page = await listMailOf(ctx, merchant, selector, paging);
  return { ...page, data: page.data.filter((mail) => status === undefined || mailKind.group?.(mail)) };
}

async function views(ctx: Context, merchant: Merchant, mails: MailState[]): Promise<z.infer<typeof mailSchema>[]> {
  const blocked = await blockedAmong(
    ctx,
    merchant,
    mails.flatMap(({ personal }) => personal?.to ?? []),
  );
  return mails.map((mail) => mailView(mail, blocked.includes(mail.personal?.to ?? '')));
}

export const mailRoutes = [
  merchantRoute(
    {
      operation: 'listMail',
      method: 'GET',
      path: '/mail',
      tag,
      summary: 'List mail to payers, newest first',
      scope: 'read',
      query: querySchema,
      replies: { 200: pageSchema(mailSchema) },
    },
    async ({ ctx, merchant, query }) => {
      const { data, nextCursor } = await find(ctx, merchant, query);
      return ok({ data: await views(ctx, merchant, data), nextCursor });
    },
  ),
  merchantRoute(
    {
      operation: 'getMail',
      method: 'GET',
      path: '/mail/{id}',
      tag,
      summary: 'Read what became of a mail',
      scope: 'read',
      replies: { 200: mailSchema },
    },
    async ({ ctx, merchant, params }) =>
      ok((await views(ctx, merchant, [(await load(ctx, mailKind, params)).state]))[0]),
  ),
  merchantRoute(
    {
      operation: 'unblockMailAddress',
      method: 'POST',
      path: '/mail/{id}/unblock',
      tag,
      summary: "Let mail go to this mail's address again",
      description: 'Do it once the mailbox works, or its owner wants the mail. Nothing is sent again.',
      scope: 'write',
      replies: { 200: mailSchema },
    },
    async ({ ctx, merchant, params, request }) => {
      const record = await load(ctx, mailKind, params);
      const to = record.state.personal?.to;
      if (to !== undefined && !isReplay(record, request) && (await isBlocked(ctx, merchant, to))) {
        await unblock(ctx, merchant, to);
        const events = [{ type: 'mail.unblocked' as const, detail: detailOf(record.state) }];
        await update(ctx, mailKind, record, (state) => ({ state, events }), { request });
      }
      return ok((await views(ctx, merchant, [record.state]))[0]);
    },
  ),
];
