// The plans that a file's rows could repeat or change.
import pMap from 'p-map';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { chunks } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import { list, listIds, readMany } from '#lib/base/records/list.js';
import { objectsOfCustomer } from '#lib/payers/search/customers.js';
import type { PlanRequest } from '#lib/plans/create.js';
import { planKind } from '#lib/plans/record.js';
import { split } from '#lib/plans/split.js';
import { type Plan, statusOf, totalOf } from '#lib/plans/state.js';
import { fold, foldName } from '../cells/words.js';
import { importChunkKind, importKind } from '../record.js';
import { isUnpaid, planIdOf, refusalOf } from './ids.js';

/** What is compared of a plan or a row. Its texts are folded, and empty if it has none. */
export interface Likeness {
  email: string;
  name: string;
  description: string;
  participant: string;
  program: string;
  terms: string;
}

export interface Known extends Likeness {
  id: string;
  total: number;
  /** `refused` never existed at the gateway. `queued` is a row that another import has yet to reach. */
  stage: 'live' | 'completed' | 'canceled' | 'refused' | 'queued';
  canReplace: boolean;
}

const IDS_AT_ONCE = 500;
const PAYERS_AT_ONCE = 20;
const RECENT_IMPORTS = 20;
/** The newest plans are always read, because the search index may not have them yet. */
const NEWEST_PLANS = 500;
/** Reading so many plans in a batch costs about as much as one look-up of a payer. */
const PLANS_A_PAYER = 5;
/** Leaves time to store the rows within API Gateway's 29 s. */
const LOOKING_MS_MAX = 23 * SECOND;

export const payerOf = (email: string): string => cleanEmail(email).toLowerCase();

type Described = Pick<PlanRequest, 'description' | 'participant' | 'program'> & Partial<Pick<Plan, 'customer'>>;

export const likenessOf = (plan: Described, instalments: { dueOn: string; amount: number }[]): Likeness => ({
  email: payerOf(plan.customer?.email ?? ''),
  name: foldName(plan.customer?.name ?? ''),
  description: fold(plan.description ?? ''),
  participant: foldName(plan.participant?.name ?? ''),
  program: fold(plan.program ?? ''),
  terms: digest(...instalments.map(({ dueOn, amount }) => `${dueOn} ${amount}`)).slice(0, 16),
});

function knownOf(plan: Plan): Known {
  const status = statusOf(plan);
  const stage = refusalOf(plan) ? 'refused' : status === 'canceled' || status === 'completed' ? status : 'live';
  return {
    ...likenessOf(plan, plan.instalments),
    id: plan.id,
    total: totalOf(plan),
    stage,
    canReplace: isUnpaid(plan),
  };
}

/** Gathers plans, reading each once and keeping only what is compared. */
export class KnownPlans {
  readonly byId = new Map<string, Known>();
  readonly #asked = new Set<string>();
  readonly #until: number;

  constructor(
    readonly ctx: Context,
    readonly merchant: Merchant,
  ) {
    this.#until = ctx.now() + LOOKING_MS_MAX;
  }

  #checkTime(): void {
    if (this.ctx.now() > this.#until)
      throw new Problem(
        413,
        'too_many_rows',
        "Comparing this many rows with the merchant's plans takes too long. Split the file.",
      );
  }

  async read(ids: string[]): Promise<void> {
    const unread = [...new Set(ids)].filter((id) => !this.#asked.has(id));
    for (const some of chunks(unread, IDS_AT_ONCE)) {
      this.#checkTime();
      for (const id of some) this.#asked.add(id);
      for (const plan of await readMany(this.ctx, planKind, this.merchant.id, some))
        this.byId.set(plan.id, knownOf(plan));
    }
  }

  /** A plan that is read later takes the place of its row. */
  async readQueued(): Promise<void> {
    const { ctx, merchant } = this;
    const { data } = await list(ctx, importKind, { merchantId: merchant.id, limit: RECENT_IMPORTS });
    const queued = await readMany(
      ctx,
      importChunkKind,
      merchant.id,
      data.flatMap(({ chunkIds }) => chunkIds),
    );
    for (const { request, seed, planId } of queued.flatMap(({ entries }) => entries)) {
      if (planId !== undefined || !('split' in request) || request.split === undefined) continue;
      const id = planIdOf(merchant, seed);
      this.byId.set(id, {
        ...likenessOf(request, split(request.split)),
        id,
        total: request.split.total,
        stage: 'queued',
        canReplace: false,
      });
    }
  }

  /** Reads the merchant's whole list if that is cheaper than asking for each payer. */
  async readOfPayers(emails: string[]): Promise<void> {
    const { ctx, merchant } = this;
    let cursor: string | undefined;
    for (let left = NEWEST_PLANS + PLANS_A_PAYER * emails.length; left > 0; left -= IDS_AT_ONCE) {
      const page = await listIds(ctx, planKind, { merchantId: merchant.id, limit: IDS_AT_ONCE, cursor });
      await this.read(page.data);
      if (page.nextCursor === null) return;
      cursor = page.nextCursor;
    }
    const plansOf = async (email: string): Promise<string[]> => {
      this.#checkTime();
      return (await objectsOfCustomer(ctx, merchant.id, email)).flatMap(({ type, id }) => (type === 'plan' ? id : []));
    };
    await this.read((await pMap(emails, plansOf, { concurrency: PAYERS_AT_ONCE })).flat());
  }
}
