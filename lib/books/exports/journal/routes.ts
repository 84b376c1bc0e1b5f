import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { currencySchema, programSchema, text } from '#lib/base/core/fields.js';
import { viewPage } from '#lib/base/http/paging.js';
import type { Route } from '#lib/base/http/route.js';
import type { Entry } from '../../journal/entry.js';
import { requireJournal } from '../../journal/opening.js';
import { checkRange, rangeFields } from '../../journal/range.js';
import { listJournal } from '../../journal/shelves.js';
import { exportOf } from '../formats.js';
import type { Columns } from '../sheets.js';
import { wordFor } from '../words.js';
import { labelOf } from './chart.js';

const shared = { method: 'GET', tag: 'Books', scope: 'read' } as const;
const filters = { ...rangeFields, program: programSchema.optional() };
const cursor = text(600)
  .optional()
  .describe('Asks for it in parts: `start`, and then each `Dues-Next-Cursor` header until there is none.');

type Line = Entry & Entry['lines'][number] & { label: (locale: string) => ReturnType<typeof labelOf> };

const JOURNAL_COLUMNS: Columns<Line> = [
  ['Date', 'Date', ({ date }) => ({ date })],
  ['Type', 'Type', ({ type }, { locale }) => wordFor(type, locale)],
  ['Account', 'Compte', ({ account }) => account],
  ['Account name', 'Nom du compte', ({ label }, { locale }) => label(locale).name],
  ['Account code', 'Numéro du compte', ({ label }, { locale }) => label(locale).code],
  ['Program', 'Programme', ({ program }) => program],
  ['Debit', 'Débit', ({ amount, currency }) => (amount > 0 ? { amount, currency } : null)],
  ['Credit', 'Crédit', ({ amount, currency }) => (amount < 0 ? { amount: -amount, currency } : null)],
  ['Amount', 'Montant', ({ amount, currency }) => ({ amount, currency })],
  ['Currency', 'Devise', ({ currency }) => currency],
  ['Provider', 'Fournisseur', ({ provider }) => provider],
  ['Original date', 'Date d’origine', ({ originalDate }) => originalDate && { date: originalDate }],
  ['Entry id', 'ID de l’écriture', ({ id }) => id],
  ['Object id', 'ID de l’objet', ({ objectId }) => objectId],
  ['Item id', 'ID de l’élément', ({ itemId }) => itemId],
];

function summaryRoute(name: 'quickbooks' | 'xero', operation: string, product: string): Route {
  return merchantRoute(
    {
      ...shared,
      operation,
      path: `/exports/${name}.csv`,
      summary: `Export the journal for ${product}, summed by month and program`,
      description: `Each part is a file of its own. It has not been tried on ${product} itself.`,
      query: z.strictObject({
        ...filters,
        currency: currencySchema.optional().describe("The default is the merchant's."),
        cursor,
      }),
      replies: { 200: 'text/csv' },
    },
    async ({ ctx, merchant, query }) => {
      checkRange(query);
      await requireJournal(ctx, merchant);
      return (await import('./files.js')).summaryFile(ctx, merchant, name, query);
    },
  );
}

export const journalExportRoutes = [
  ...exportOf({
    operation: 'exportJournal',
    name: 'journal',
    summary: 'Export the journal, a row for each line of each entry',
    filters,
    columns: JOURNAL_COLUMNS,
    async page({ ctx, merchant, query: { from, to, program } }, paging) {
      if (paging.cursor === undefined) await requireJournal(ctx, merchant);
      const page = await listJournal(ctx, { merchantId: merchant.id, from, to, program, ...paging });
      const { data, nextCursor } = viewPage(page, (entry) =>
        entry.lines.map((line) => ({
          ...entry,
          ...line,
          label: (locale: string) => labelOf(merchant.accounts, { ...entry, ...line }, locale),
        })),
      );
      return { data: data.flat(), nextCursor };
    },
  }),
  merchantRoute(
    {
      ...shared,
      operation: 'exportLedger',
      path: '/exports/journal.ledger',
      summary: 'Export the journal for hledger',
      query: z.strictObject({ ...filters, cursor }),
      replies: { 200: 'text/plain' },
    },
    async ({ ctx, merchant, query }) => {
      checkRange(query);
      await requireJournal(ctx, merchant);
      return (await import('./files.js')).ledgerFile(ctx, merchant, query);
    },
  ),
  summaryRoute('quickbooks', 'exportQuickBooks', 'QuickBooks Online'),
  summaryRoute('xero', 'exportXero', 'Xero'),
];
