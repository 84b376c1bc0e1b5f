import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateSchema, programSchema, text } from '#lib/base/core/fields.js';
import { requireScope } from '#lib/base/http/access.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { refuseOnHold } from '#lib/base/records/hold.js';
import { list } from '#lib/base/records/list.js';
import { create, load } from '#lib/base/records/store.js';
import { dryRunQuery, withdrawalFields } from '../withdrawals/routes.js';
import { outcomeSchema, readEntries } from './entries.js';
import { OUTCOMES_SHOWN, preview, previewSchema } from './preview.js';
import { actionSchema, type BulkAction, bulkActionKind, bulkSummary, bulkSummarySchema, NO_TALLY } from './record.js';

const tag = 'Bulk actions';
const PLAN_IDS_MAX = 2_000;

const OWN_FIELDS = { remind: ['overdue'], postpone: ['days', 'from'], withdraw: ['keep', 'reason'] } as const;
const NEEDED = { remind: undefined, postpone: 'days', withdraw: 'keep' } as const;

const requestSchema = z
  .strictObject({
    action: actionSchema,
    program: programSchema.optional().describe('All its plans. `withdraw` also refunds its payments outside plans.'),
    planIds: z
      .array(text(100).regex(/^[\w-]+$/, "Must be a plan's id"))
      .min(1)
      .max(PLAN_IDS_MAX, { abort: true })
      .optional(),
    overdue: z
      .boolean()
      .optional()
      .describe(
        '`remind`: only plans that are behind. It is the default without `planIds`, and by itself takes the whole club.',
      ),
    days: z.int().min(1).max(366).optional().describe('`postpone`: how far scheduled instalments move.'),
    from: dateSchema.optional().describe('`postpone`: only instalments due on or after this date.'),
    keep: withdrawalFields.keep
      .optional()
      .describe('`withdraw`: what the club keeps of each plan, and of each other payment.'),
    reason: withdrawalFields.reason,
  })
  .superRefine((body, check) => {
    const refuse = (field: string, message: string): void => check.addIssue({ code: 'custom', path: [field], message });
    const { action, program, planIds, overdue } = body;
    if (program !== undefined && planIds) refuse('planIds', 'Cannot go with program');
    if (program === undefined && !planIds && overdue !== true) refuse('program', 'Give program or planIds');
    const needed = NEEDED[action];
    if (needed && body[needed] === undefined) refuse(needed, `Required to ${action}`);
    for (const [other, fields] of Object.entries(OWN_FIELDS))
      for (const field of fields)
        if (other !== action && body[field] !== undefined) refuse(field, `Goes only with ${other}`);
  });

const bulkSchema = bulkSummarySchema
  .extend({ outcomes: z.array(outcomeSchema), nextCursor: z.string().nullable().describe('For further outcomes.') })
  .meta({ id: 'BulkAction' });

export const bulkRoutes = [
  merchantRoute(
    {
      operation: 'createBulkAction',
      method: 'POST',
      path: '/bulk-actions',
      tag,
      summary: 'Remind, postpone or withdraw many plans',
      description: '`withdraw` also needs the `refund` scope. A dry run answers 200 with what would happen.',
      scope: 'write',
      query: dryRunQuery,
      body: requestSchema,
      replies: { 200: previewSchema, 202: bulkSummarySchema },
    },
    async ({ ctx, caller, merchant, query, body, idSeed, request }) => {
      if (body.action === 'withdraw') requireScope(caller, 'refund');
      const { planIds: named, reason, ...asked } = body;
      const planIds = named && [...new Set(named)];
      const order = { ...asked, overdue: asked.overdue ?? (asked.action === 'remind' && planIds === undefined) };
      if (query.dryRun === 'true') return ok(await preview(ctx, merchant, { ...order, planIds }));
      await refuseOnHold(ctx);
      const createdAt = ctx.now();
      const state: BulkAction = {
        ...order,
        merchantId: merchant.id,
        id: merchant.vault.id('bulk', idSeed),
        createdAt,
        by: ctx.actor,
        total: 0,
        tally: NO_TALLY,
        work: { phase: 'plans', planIds, reason, pass: 0, seen: 0, tally: NO_TALLY, dueAt: createdAt },
      };
      const written = await create(ctx, bulkActionKind, { state, events: ['bulk_action.created'] }, { request });
      return accepted(bulkSummary(written.state));
    },
  ),
  merchantRoute(
    {
      operation: 'listBulkActions',
      method: 'GET',
      path: '/bulk-actions',
      tag,
      summary: 'List bulk actions, newest first',
      scope: 'read',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(bulkSummarySchema) },
    },
    async ({ ctx, params, query }) =>
      ok(viewPage(await list(ctx, bulkActionKind, { ...params, ...query }), bulkSummary)),
  ),
  merchantRoute(
    {
      operation: 'getBulkAction',
      method: 'GET',
      path: '/bulk-actions/{id}',
      tag,
      summary: "Read a bulk action's progress, and each object's outcome",
      scope: 'read',
      query: z.strictObject({
        ...pagingFields,
        limit: z.coerce.number().int().min(1).max(OUTCOMES_SHOWN).default(OUTCOMES_SHOWN),
      }),
      replies: { 200: bulkSchema },
    },
    async ({ ctx, params, query }) => {
      const { state } = await load(ctx, bulkActionKind, params);
      const { data, nextCursor } = await readEntries(ctx, state, query);
      return ok({ ...bulkSummary(state), outcomes: data.map(({ entry }) => outcomeSchema.parse(entry)), nextCursor });
    },
  ),
];
