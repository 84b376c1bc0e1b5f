import { readFile } from 'node:fs/promises';
import { DuesError, type ImportPreview, type RowError } from '#lib/client/index.js';
import { command, EXIT, printable, UsageError } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';
import { bar, watch } from './progress.js';

/** The API names its options, and here they are flags. */
const asFlags = (text: string): string =>
  text.replace(
    /(?:the option )?\b(dateOrder|skipBadRows|onDifferent|(?<=option )(?:encoding|sheet|columns))\b/g,
    (_, name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
  );

function listed(remarks: RowError[], prefix = ''): string[] {
  const place = ({ row, column }: RowError): string =>
    row === 0 ? 'File' : `Row ${row}${column === null ? '' : `, ${column}`}`;
  return remarks.map((remark) => `${prefix}${place(remark)}: ${asFlags(remark.message)}`);
}

const STATUSES = { new: 'New', existing: 'There already', different: 'With a different plan', skipped: 'Skipped' };

function describe({ rows, errors, warnings, outcomes, ignoredColumns }: ImportPreview): string {
  const ignored = ignoredColumns.length > 0 ? [`Ignored columns: ${ignoredColumns.join(', ')}`] : [];
  const counts = Object.entries(STATUSES).map(
    ([status, label]) => `${label}: ${outcomes.filter((one) => one.status === status).length}.`,
  );
  return [
    ...listed(warnings, 'Note: '),
    ...listed(errors),
    ...ignored,
    counts.join(' '),
    `Good rows: ${rows.length}. Errors: ${errors.length}. Nothing was imported.`,
  ].join('\n');
}

export const importFile = command(
  {
    argument: 'FILE',
    about: `Creates or adopts plans from an .xlsx or CSV file. A row that has its plan makes no second one.
The import goes on in Dues if you interrupt this.`,
    flags: {
      'dry-run': { help: 'Only check the file. With --json, print the requests that it would make' },
      'skip-bad-rows': { help: 'Import the good rows of a file that has bad ones' },
      'date-order': { choices: ['day_first', 'month_first', 'year_first'], help: 'For dates such as 03/04/2027' },
      encoding: { value: 'NAME', help: 'For a file that is not in UTF-8, UTF-16 or Windows-1252' },
      sheet: { value: 'NAME', help: 'For a workbook with several tables' },
      columns: { value: 'LIST', help: 'What columns hold, by letter or header: email:B,total:Owing,ignore:F' },
      'header-row': { value: 'NUMBER', help: 'If it is not found. 0 for a file with no header' },
      'on-different': { choices: ['skip', 'add', 'replace'], help: 'For a row whose payer has a different plan' },
      choices: { value: 'LIST', help: 'The same for single rows: 4:add,7:replace' },
      invite: { help: "Mail each new plan's payer its terms and their link" },
      ...MERCHANT_FLAGS,
    },
  },
  async ({ io, flags, argument, print }) => {
    const club = connect(io, flags).merchant(flags.merchant);
    const file = await readFile(argument).catch((error: NodeJS.ErrnoException) => {
      throw new UsageError(`${argument} cannot be read (${error.code}).`);
    });
    const {
      'dry-run': dryRun,
      'skip-bad-rows': skipBadRows,
      'date-order': dateOrder,
      encoding,
      sheet,
      columns,
      choices,
      invite,
    } = flags;
    if (!/^\d+$/.test(flags['header-row'] ?? '0')) throw new UsageError('--header-row must be a whole number.');
    const headerRow = flags['header-row'] === undefined ? undefined : Number(flags['header-row']);
    const layout = { dateOrder, encoding, sheet, columns, headerRow };
    const started = await club
      .createImport(file, {
        ...layout,
        dryRun,
        skipBadRows,
        onDifferent: flags['on-different'],
        choices,
        invite: invite || undefined,
      })
      .catch((error: unknown) => {
        if (!(error instanceof DuesError)) throw error;
        const rowErrors = error.problem?.rowErrors;
        if (rowErrors) io.err(`${printable(listed(rowErrors).join('\n'))}\n`);
        error.message = asFlags(rowErrors ? error.message.replace(/ See row .*/s, '') : error.message);
        throw error;
      });
    if ('rows' in started) {
      print(started, describe(started));
      const isUndecided = started.outcomes.some(({ status, choice }) => status === 'different' && !choice);
      return started.errors.length > 0 || isUndecided ? EXIT.needsAttention : EXIT.done;
    }
    const result = await watch(
      io,
      started,
      () => club.getImport(started.id),
      (job) => bar(job.processed, job.rowCount),
    );
    const { created, existing, failed, skipped, errors, warnings, status } = result;
    print(
      result,
      [
        ...listed(warnings, 'Note: '),
        ...listed(errors),
        `Created: ${created}. There already: ${existing}. Failed: ${failed}. Skipped: ${skipped}.`,
      ].join('\n'),
    );
    if (status === 'stopped') return EXIT.failed;
    return failed > 0 ? EXIT.needsAttention : EXIT.done;
  },
);
