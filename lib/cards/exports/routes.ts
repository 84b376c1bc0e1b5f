import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { create, isReplay, load, read } from '#lib/base/records/store.js';
import { cardExportKind, cardExportSchema, cardExportView, summarySchema, summaryView } from './record.js';
import { exportRequestSchema, planExport } from './start.js';

const common = { tag: 'Card exports', scope: 'admin' } as const;

export const cardExportRoutes = [
  merchantRoute(
    {
      ...common,
      operation: 'createCardExport',
      method: 'POST',
      path: '/card-exports',
      summary: "Have Spreedly write saved cards to a receiver's server",
      body: exportRequestSchema,
      replies: { 202: cardExportSchema },
    },
    async ({ ctx, merchant, body, idSeed, request }) => {
      const id = merchant.vault.id('exp', idSeed);
      const earlier = await read(ctx, cardExportKind, { merchantId: merchant.id, id });
      if (earlier && isReplay(earlier, request)) return accepted(cardExportView(earlier.state));
      const state = await planExport(ctx, merchant, id, body);
      const written = await create(ctx, cardExportKind, { state, events: ['card_export.created'] }, { request });
      return accepted(cardExportView(written.state));
    },
  ),
  merchantRoute(
    {
      ...common,
      operation: 'listCardExports',
      method: 'GET',
      path: '/card-exports',
      summary: 'List exports, newest first',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(summarySchema) },
    },
    async ({ ctx, params, query }) =>
      ok(viewPage(await list(ctx, cardExportKind, { ...params, ...query }), summaryView)),
  ),
  merchantRoute(
    {
      ...common,
      operation: 'getCardExport',
      method: 'GET',
      path: '/card-exports/{id}',
      summary: 'Read an export, with each card that was left out',
      replies: { 200: cardExportSchema },
    },
    async ({ ctx, params }) => ok(cardExportView((await load(ctx, cardExportKind, params)).state)),
  ),
];
