import { readFile } from 'node:fs/promises';
import { DuesError, type ImportPreview, type RowError } from '#lib/client/index.js';
import { command, EXIT, printable, UsageError } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';
import { bar, watch } from './progress.js';

/** The API names its options, and here they are flags. */
const asFlags = (text: string): string =>
  text.replace(
    /(?:the option )?\b(dateOrder|skipBadRows|(?<=option )encoding)\b/g,
    (_, name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
  );

const listed = (errors: RowError[]): string[] =>
  errors.map(({ row, column, message }) => `Row ${row}${column === null ? '' : `, ${column}`}: ${asFlags(message)}`);

function describe({ rows, errors, ignoredColumns }: ImportPreview): string {
  const ignored = ignoredColumns.length > 0 ? [`Ignored columns: ${ignoredColumns.join(', ')}`] : [];
  return [
    ...listed(errors),
    ...ignored,
    `Good rows: ${rows.length}. Errors: ${errors.length}. Nothing was imported.`,
  ].join('\n');
}

export const importFile = command(
  {
    argument: 'FILE',
    about: `Creates or adopts plans from a CSV file. A row that was imported before makes no second plan.
The import goes on in Dues if you interrupt this.`,
    flags: {
      'dry-run': { help: 'Only check the file. With --json, print the requests that it would make' },
      'skip-bad-rows': { help: 'Import the good rows of a file that has bad ones' },
      'date-order': { choices: ['day_first', 'month_first', 'year_first'], help: 'For dates such as 03/04/2027' },
      encoding: { value: 'NAME', help: 'For a file that is not in UTF-8, UTF-16 or Windows-1252' },
      ...MERCHANT_FLAGS,
    },
  },
  async ({ io, flags, argument, print }) => {
    const club = connect(io, flags).merchant(flags.merchant);
    const file = await readFile(argument).catch((error: NodeJS.ErrnoException) => {
      throw new UsageError(`${argument} cannot be read (${error.code}).`);
    });
    const { 'dry-run': dryRun, 'skip-bad-rows': skipBadRows, 'date-order': dateOrder, encoding } = flags;
    const started = await club
      .createImport(file, { dryRun, skipBadRows, dateOrder, encoding })
      .catch((error: unknown) => {
        if (!(error instanceof DuesError)) throw error;
        const rowErrors = error.problem?.rowErrors;
        if (rowErrors) io.err(`${printable(listed(rowErrors).join('\n'))}\n`);
        error.message = asFlags(rowErrors ? error.message.replace(/ See row .*/s, '') : error.message);
        throw error;
      });
    if ('rows' in started) {
      print(started, describe(started));
      return started.errors.length > 0 ? EXIT.needsAttention : EXIT.done;
    }
    const result = await watch(
      io,
      started,
      () => club.getImport(started.id),
      (job) => bar(job.processed, job.rowCount),
    );
    const { created, existing, failed, errors, status } = result;
    print(
      result,
      [...listed(errors), `Created: ${created}. There already: ${existing}. Failed: ${failed}.`].join('\n'),
    );
    if (status === 'stopped') return EXIT.failed;
    return failed > 0 ? EXIT.needsAttention : EXIT.done;
  },
);
