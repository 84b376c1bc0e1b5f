// What becomes of each row. The preview and the import both come from here, so they cannot disagree.
import { formatMoney } from '#lib/base/core/money.js';
import { byRow } from '../answers.js';
import { type Sheet, totalOf } from '../read.js';
import type { Entry } from '../record.js';
import type { Choice, ImportQuery, Outcome, RowError, RowRequest, SkipReason } from '../schemas.js';
import type { Known } from './known.js';
import type { Match } from './match.js';

export interface Decided {
  rows: RowRequest[];
  outcomes: Outcome[];
  entries: Entry[];
  errors: RowError[];
  /** Rows that wait for a choice. A preview lists them as warnings, and an import as errors. */
  undecided: RowError[];
  warnings: RowError[];
  skipped: number;
  total: number;
}

type Options = Pick<ImportQuery, 'onDifferent' | 'choices' | 'invite'> & { currency: string };

const SKIPPED: Record<SkipReason, string> = {
  title: 'Skipped: it is above the header',
  header: 'Skipped: it is a header, and applies to the rows below it',
  sum: 'Skipped: it holds sums, and no payer',
  note: 'Skipped: it has no payer with an amount or a date, so it is taken for a heading or a note',
};
const CHOSEN: Record<Choice, string> = {
  skip: 'Skipped, as chosen',
  add: 'A second plan is added, as chosen',
  replace: 'That plan is canceled and replaced, as chosen',
};

function sameWarning({ same, isAssumed }: Match): string | undefined {
  if (same?.stage === 'canceled') return 'Its plan was canceled, and is not made again';
  return isAssumed
    ? "A plan with these terms lacks a player or team, and is taken for this row's. If it is a sibling's, import the sibling's row too"
    : undefined;
}

function decideRow(all: Decided, match: Match, options: Options): void {
  const { row, seed, same, different, similar, untimely } = match;
  const remark = (message: string): RowError => ({ row, column: null, message });
  const named = ({ id, total }: Known): string => `${id}, of ${formatMoney(total, options.currency)}`;
  const choice = different && (options.choices?.get(row) ?? options.onDifferent);
  const cannotReplace = choice === 'replace' && !different?.canReplace;
  const error = cannotReplace
    ? remark(
        `The plan ${different?.id} has a payment, or is still being imported, so it cannot be replaced. Edit it instead`,
      )
    : !same && (!different || (choice && choice !== 'skip')) && untimely;
  if (error) return void all.errors.push(error);

  const isInvited = options.invite === 'true' && !same && 'split' in match.request;
  const request = isInvited ? { ...match.request, invite: true } : match.request;
  const index = all.rows.push(request) - 1;
  if (same) {
    all.outcomes.push({ row, status: 'existing', index, planId: same.id, isAssumed: match.isAssumed });
    // Whichever import comes to a queued row first makes its plan.
    all.entries.push({ row, request, seed, planId: same.stage === 'queued' ? undefined : same.id });
    const warning = sameWarning(match);
    if (warning) all.warnings.push(remark(warning));
    return;
  }
  if (different) {
    const { id: planId, total: planTotal, canReplace } = different;
    all.outcomes.push({
      row,
      status: 'different',
      index,
      planId,
      planTotal,
      canReplace: canReplace && !untimely,
      choice,
    });
    const fact = `This payer has a different plan: ${named(different)}`;
    if (!choice) return void all.undecided.push(remark(`${fact}. Set the option onDifferent to skip, add or replace`));
    all.warnings.push(remark(`${fact}. ${CHOSEN[choice]}`));
    if (choice === 'skip') return void (all.skipped += 1);
  } else all.outcomes.push({ row, status: 'new', index });
  if (similar)
    all.warnings.push(
      remark(
        `This makes a new plan beside ${named(similar)}, which is much like it. If only a name or an address was mended, edit that plan instead`,
      ),
    );
  all.entries.push({ row, request, seed, replaces: choice === 'replace' ? different?.id : undefined });
  all.total += totalOf(request) ?? 0;
}

export function decide(sheet: Sheet, matches: Match[], options: Options): Decided {
  const all: Decided = {
    rows: [],
    outcomes: sheet.skipped.map(({ row, reason }) => ({ row, status: 'skipped', reason })),
    entries: [],
    errors: [...sheet.errors],
    undecided: [],
    warnings: [
      ...sheet.warnings,
      ...sheet.skipped.map(({ row, reason }) => ({ row, column: null, message: SKIPPED[reason] })),
    ],
    skipped: sheet.skipped.length,
    total: 0,
  };
  for (const match of matches) decideRow(all, match, options);
  for (const row of new Set(all.errors.map((error) => error.row))) all.outcomes.push({ row, status: 'error' });
  return { ...all, outcomes: byRow(all.outcomes), errors: byRow(all.errors), warnings: byRow(all.warnings) };
}
