import { groupBy } from '#lib/base/core/chunks.js';
import { split } from '#lib/plans/split.js';
import { planIdOfSchedule } from '#lib/plans/sportspay/references.js';
import type { SheetRow } from '../read.js';
import { planIdOf, REFUSALS_MAX, seedOf } from './ids.js';
import { type Known, type KnownPlans, type Likeness, likenessOf } from './known.js';

export interface Match extends SheetRow {
  seed: string;
  /** The row's own plan. */
  same?: Known;
  /** That plan lacks the row's player or team, so it could also be a brother's or sister's. */
  isAssumed?: boolean;
  /** A live plan of this payer that the row may be a change of. */
  different?: Known;
  /** A live plan that the row would make a second of, if a name or an address was only mended. */
  similar?: Known;
}

type Pending = Match & { likeness: Likeness };

/** Bounds the search among the plans of one address, such as a club's own that stands in for many families. */
const CANDIDATES_MAX = 200;

const agree = (a: string, b: string): boolean => a === '' || b === '' || a === b;
const labelsAgree = (a: Likeness, b: Likeness): boolean =>
  agree(a.participant, b.participant) && agree(a.program, b.program);
const isLive = ({ stage }: Known): boolean => stage === 'live' || stage === 'queued';
const contentOf = ({ email, name, description, terms }: Likeness): string =>
  [email, name, description, terms].join('\n');
const personOf = ({ participant, program, name, terms }: Likeness): string =>
  participant ? `${participant}\n${program}` : name && `${name}\n${terms}`;

/** Follows each seed past the plans that the gateway refused. */
async function plansOfSeeds(known: KnownPlans, seeds: string[]): Promise<Map<string, Known>> {
  const found = new Map<string, Known>();
  for (let [left, refusals] = [seeds, 0]; left.length > 0 && refusals < REFUSALS_MAX; refusals += 1) {
    const ids = left.map((seed) => planIdOf(known.merchant, seed, refusals));
    await known.read(ids);
    left = left.filter((seed, i) => {
      const plan = known.byId.get(ids[i] ?? '');
      if (plan && plan.stage !== 'refused') found.set(seed, plan);
      return plan?.stage === 'refused';
    });
  }
  return found;
}

class Claims {
  readonly #taken = new Set<Known>();

  take(plan: Known | undefined): Known | undefined {
    if (plan === undefined || this.#taken.has(plan)) return undefined;
    this.#taken.add(plan);
    return plan;
  }

  /** Gives a function that takes the first free plan that has a row's key and fits it. */
  among(
    plans: Known[],
    keyOf: (likeness: Likeness) => string,
    fits: (plan: Known, row: Likeness) => boolean,
  ): (row: Likeness) => Known | undefined {
    const groups = groupBy(
      plans.filter((plan) => !this.#taken.has(plan) && keyOf(plan) !== ''),
      keyOf,
    );
    return (row) => {
      const group = groups.get(keyOf(row)) ?? [];
      const at = group.slice(0, CANDIDATES_MAX).findIndex((plan) => fits(plan, row));
      return at === -1 ? undefined : this.take(group.splice(at, 1)[0]);
    };
  }
}

/** The surest pairs go first, so that a looser one never takes their plan. */
function pairByContent(rows: Pending[], plans: Known[], claims: Claims): void {
  const pass = (field: 'same' | 'different' | 'similar', find: (row: Likeness) => Known | undefined): void => {
    for (const row of rows) if (!row.same && !row.different && !row.similar) row[field] = find(row.likeness);
  };
  const made = plans.filter(({ stage }) => stage === 'live' || stage === 'completed');
  const live = plans.filter(isLive);
  pass(
    'same',
    claims.among(
      made,
      (one) => `${contentOf(one)}\n${one.participant}\n${one.program}`,
      () => true,
    ),
  );
  pass('same', claims.among(made, contentOf, labelsAgree));
  pass(
    'different',
    claims.among(
      live,
      ({ email, participant, program }) => participant && [email, participant, program].join('\n'),
      () => true,
    ),
  );
  pass(
    'different',
    claims.among(
      live,
      ({ email, participant }) => participant && `${email}\n${participant}`,
      () => true,
    ),
  );
  pass(
    'different',
    claims.among(live, ({ email, name, description }) => [email, name, description].join('\n'), labelsAgree),
  );
  pass(
    'different',
    claims.among(live, ({ email }) => email, labelsAgree),
  );
  pass(
    'similar',
    claims.among(live, personOf, (plan, row) => plan.email !== row.email),
  );
  pass(
    'similar',
    claims.among(
      live,
      ({ email }) => email,
      (plan, row) => plan.participant === row.participant || plan.program === row.program,
    ),
  );
}

/**
 * A row whose plan was canceled is not made again. But if another plan has taken that one's place, the row is a change
 * back, and needs a choice. Its new plan's id comes from the canceled one's.
 */
async function followCanceled(known: KnownPlans, rows: Pending[], claims: Claims): Promise<Map<Pending, string>> {
  const nextSeeds = new Map<Pending, string>();
  for (let [left, turns] = [rows, 0]; left.length > 0 && turns < REFUSALS_MAX; turns += 1) {
    left = left.filter(({ same }) => same?.stage === 'canceled');
    const seeds = left.map(({ same }) => seedOf(known.merchant, `after ${same?.id}`));
    const later = await plansOfSeeds(known, seeds);
    left = left.filter((row, i) => {
      const seed = seeds[i] ?? '';
      const same = claims.take(later.get(seed));
      if (same) Object.assign(row, { same, seed });
      else if (!later.has(seed)) nextSeeds.set(row, seed);
      return same !== undefined;
    });
  }
  return nextSeeds;
}

function pairWithReplacements(nextSeeds: Map<Pending, string>, plans: Known[], claims: Claims): void {
  const keyOf = ({ email, participant, program, description }: Likeness): string =>
    [email, participant, program, description].join('\n');
  const replacementOf = claims.among(plans.filter(isLive), keyOf, (plan, row) => plan.name === row.name);
  for (const [row, seed] of nextSeeds) {
    const plan = replacementOf(row.likeness);
    if (plan?.stage === 'live' && plan.terms === row.likeness.terms) row.same = plan;
    else if (plan) Object.assign(row, { same: undefined, different: plan, seed });
  }
}

export async function matchRows(known: KnownPlans, sheetRows: SheetRow[]): Promise<Match[]> {
  const { merchant } = known;
  const claims = new Claims();
  const rows = sheetRows.map((row): Pending => {
    const terms = 'split' in row.request && row.request.split ? split(row.request.split) : [];
    return { ...row, seed: seedOf(merchant, row.identity), likeness: likenessOf(row.request, terms) };
  });
  const adopted = new Map(
    rows.flatMap((row) =>
      'scheduleId' in row.request ? [[row, planIdOfSchedule(merchant, row.request.scheduleId)]] : [],
    ),
  );
  await known.readQueued();
  await known.read([...adopted.values()]);
  for (const [row, id] of adopted) row.same = claims.take(known.byId.get(id));

  const created = rows.filter((row) => !adopted.has(row));
  const own = await plansOfSeeds(
    known,
    created.map(({ seed }) => seed),
  );
  for (const row of created) row.same = claims.take(own.get(row.seed));

  const unmatched = created.filter(({ same }) => !same);
  const formerSeeds = unmatched.map(({ formerIdentity }) => seedOf(merchant, formerIdentity));
  const former = await plansOfSeeds(known, formerSeeds);
  for (const [i, row] of unmatched.entries()) {
    const plan = former.get(formerSeeds[i] ?? '');
    if (plan && plan.stage !== 'queued' && labelsAgree(plan, row.likeness)) row.same = claims.take(plan);
  }

  const rest = unmatched.filter(({ same }) => !same);
  const canceled = await followCanceled(known, created, claims);
  const payers = new Set([...rest, ...canceled.keys()].map(({ likeness }) => likeness.email));
  if (payers.size > 0) await known.readOfPayers([...payers]);
  pairByContent(rest, [...known.byId.values()], claims);
  pairWithReplacements(canceled, [...known.byId.values()], claims);
  for (const row of unmatched) {
    const { same, likeness } = row;
    row.isAssumed =
      (same &&
        ((likeness.participant !== '' && same.participant === '') ||
          (likeness.program !== '' && same.program === ''))) ||
      undefined;
  }
  return rows;
}
