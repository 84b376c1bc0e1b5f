import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { command, EXIT, oneOf, UsageError } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';

const METHODS = {
  payments: 'exportPayments',
  instalments: 'exportInstalments',
  'past-due': 'exportPastDue',
  journal: 'exportJournal',
} as const;
const JOURNAL_FILES = { hledger: 'exportLedger', quickbooks: 'exportQuickBooks', xero: 'exportXero' } as const;
const LISTS = ['payments', 'instalments', 'past-due', 'journal', 'hledger', 'quickbooks', 'xero'] as const;

const isSheet = (name: string): name is keyof typeof METHODS => name in METHODS;

export const exportFile = command(
  {
    argument: 'LIST',
    about:
      'Saves payments, instalments, past-due or journal as a CSV file for Excel, however long the list is, or as a workbook. hledger, quickbooks and xero are the journal for those programs.',
    flags: {
      out: { value: 'FILE', help: 'The default is LIST.csv or LIST.xlsx, which must not exist yet' },
      format: { choices: ['csv', 'xlsx'], help: 'The default is xlsx if --out ends in .xlsx, and otherwise csv' },
      locale: {
        choices: ['en', 'fr'],
        help: "The language of the Excel that will open it. The default is the merchant's",
      },
      from: { value: 'DATE', help: 'The first date of a payment, or due date of an instalment, to include' },
      to: { value: 'DATE', help: 'The last' },
      program: { value: 'NAME', help: 'Only this program' },
      ...MERCHANT_FLAGS,
    },
  },
  async ({ io, flags, argument, print }) => {
    const name = oneOf('LIST', LISTS, argument);
    const format = flags.format ?? (/\.xlsx$/i.test(flags.out ?? '') ? 'xlsx' : 'csv');
    const {
      locale,
      from,
      to,
      program,
      out: file = name === 'hledger' ? 'journal.ledger' : `${name}.${format}`,
    } = flags;
    if (!isSheet(name) && (format === 'xlsx' || locale))
      throw new UsageError(`${name} has one format and one language.`);
    if (name === 'past-due' && (from ?? to)) throw new UsageError('past-due takes no --from or --to.');
    if (flags.out === undefined && existsSync(file))
      throw new UsageError(`${file} exists. To overwrite it, name it with --out.`);
    const method = isSheet(name) ? (`${METHODS[name]}${format === 'csv' ? '' : 'Xlsx'}` as const) : JOURNAL_FILES[name];
    const input = { locale, from, to, program };
    const bytes = await connect(io, flags).merchant(flags.merchant)[method](input);
    await writeFile(file, bytes, { flag: flags.out === undefined ? 'wx' : 'w' });
    print({ file, bytes: bytes.length }, `Saved ${file}.`);
    return EXIT.done;
  },
);
