// What a club and its families can do. Dues is reached only over its public API; the banks are the simulator's.
import assert from 'node:assert';
import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { MINUTE } from '#lib/base/core/time.js';
import { createClient, DuesError, type MerchantClient, type Plan } from '#lib/client/index.js';
import type { Controls } from '../routes.js';
import type { CardOutcome } from '../simulators/sportspay/index.js';
import { familyOf, type Name } from './families.js';

interface Setting extends Pick<Controls, 'timeline' | 'sportspay'> {
  ctx: Context;
  apiKey: string;
  merchantId: string;
  terminalId: string;
  timeZone: string;
}

/** A decline is part of the season. Any other refusal stops it. */
function unlessDeclined(error: unknown): undefined {
  if (error instanceof DuesError && error.status === 402) return undefined;
  throw error;
}

/** An age group, or else what is being paid for. */
const programOf = (description: string): string => /^U\d+/.exec(description)?.[0] ?? description;

export class SampleClub {
  readonly #setting: Setting;
  readonly #dues: MerchantClient;
  readonly #firstDay: string;
  readonly #plans = new Map<Name, Plan>();
  #orders = 0;

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#dues = createClient({ url: setting.ctx.config.publicUrl, apiKey: setting.apiKey }).merchant(
      setting.merchantId,
    );
    this.#firstDay = addDays(dateIn(setting.timeZone, setting.ctx.now()), 1);
  }

  async knows(name: Name): Promise<boolean> {
    const { email } = familyOf(name, this.#setting.terminalId).customer;
    return (await this.#dues.search({ q: email })).data.length > 0;
  }

  /** Moves the clock to the daytime of this day of the season. */
  async goToDay(day: number): Promise<void> {
    const { ctx, timeline, timeZone } = this.#setting;
    const at = instantAt(timeZone, addDays(this.#firstDay, day), 9 + (day % 7)) + ((day * 17) % 60) * MINUTE;
    await timeline.advance(Math.max(0, at - ctx.now()));
  }

  #token(name: Name): { oneTimeToken: string } {
    const { sportspay, terminalId } = this.#setting;
    return { oneTimeToken: sportspay.tokenize(terminalId, familyOf(name, terminalId).card) };
  }

  bankSays(name: Name, outcome: CardOutcome): void {
    this.#setting.sportspay.setCardOutcome(familyOf(name, this.#setting.terminalId).card, outcome);
  }

  async enrol(
    name: Name,
    plan: { description: string; total: number; count: number; firstDay: number; hasCard: boolean },
  ): Promise<void> {
    const { description, total, count, firstDay, hasCard } = plan;
    const { customer } = familyOf(name, this.#setting.terminalId);
    const split = { total, count, every: 'month', firstDueOn: addDays(this.#firstDay, firstDay) } as const;
    const made = await this.#dues.createPlan({ customer, description, split, program: programOf(description) });
    this.#plans.set(name, made);
    if (hasCard) await this.#dues.attachPlanCard(made.id, this.#token(name)).catch(unlessDeclined);
  }

  /** Returns the payment's id, unless it was declined. */
  async pay(name: Name, description: string, amount: number): Promise<string | undefined> {
    this.#orders += 1;
    const { customer } = familyOf(name, this.#setting.terminalId);
    const orderId = `REG-${this.#firstDay.replaceAll('-', '')}-${this.#orders}`;
    const request = {
      customer,
      description,
      program: programOf(description),
      amount,
      orderId,
      source: this.#token(name),
    };
    return (await this.#dues.createPayment(request).catch(unlessDeclined))?.id;
  }

  async refund(paymentId: string | undefined, amount: number, reason: string): Promise<void> {
    if (paymentId !== undefined) await this.#dues.createRefund(paymentId, { amount, reason }).catch(unlessDeclined);
  }

  async recordCheque(name: Name, instalment: number, note: string): Promise<void> {
    const plan = this.#plans.get(name);
    const instalmentId = plan?.instalments[instalment]?.id;
    assert(plan && instalmentId);
    await this.#dues.recordOfflinePayment(plan.id, instalmentId, { note });
  }

  /** Dues knows nothing of it until the night's reconciliation. */
  chargeInPortal(amount: number): void {
    this.#setting.sportspay.portalCharge(this.#setting.terminalId, amount);
  }
}
