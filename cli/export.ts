import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { command, EXIT, oneOf, UsageError } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';

const METHODS = { payments: 'exportPayments', instalments: 'exportInstalments', 'past-due': 'exportPastDue' } as const;

export const exportFile = command(
  {
    argument: 'LIST',
    about:
      'Saves payments, instalments or past-due as a CSV file for Excel, however long the list is, or as a workbook.',
    flags: {
      out: { value: 'FILE', help: 'The default is LIST.csv or LIST.xlsx, which must not exist yet' },
      format: { choices: ['csv', 'xlsx'], help: 'The default is xlsx if --out ends in .xlsx, and otherwise csv' },
      locale: {
        choices: ['en', 'fr'],
        help: "The language of the Excel that will open it. The default is the merchant's",
      },
      from: { value: 'DATE', help: 'The first date of a payment, or due date of an instalment, to include' },
      to: { value: 'DATE', help: 'The last' },
      ...MERCHANT_FLAGS,
    },
  },
  async ({ io, flags, argument, print }) => {
    const name = oneOf('LIST', ['payments', 'instalments', 'past-due'], argument);
    const format = flags.format ?? (/\.xlsx$/i.test(flags.out ?? '') ? 'xlsx' : 'csv');
    const { locale, from, to, out: file = `${name}.${format}` } = flags;
    if (name === 'past-due' && (from ?? to)) throw new UsageError('past-due takes no --from or --to.');
    if (flags.out === undefined && existsSync(file))
      throw new UsageError(`${file} exists. To overwrite it, name it with --out.`);
    const method = format === 'csv' ? METHODS[name] : (`${METHODS[name]}Xlsx` as const);
    const bytes = await connect(io, flags).merchant(flags.merchant)[method]({ locale, from, to });
    await writeFile(file, bytes, { flag: flags.out === undefined ? 'wx' : 'w' });
    print({ file, bytes: bytes.length }, `Saved ${file}.`);
    return EXIT.done;
  },
);
