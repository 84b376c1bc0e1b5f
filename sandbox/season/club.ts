// What a club and its families can do. Dues is reached only over its public API; the banks are the simulator's.
import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { addDays, dateIn, instantAt } from '../../lib/core/calendar.js';
import type { Context } from '../../lib/core/context.js';
import { MINUTE } from '../../lib/core/time.js';
import { type PlanView, planSchema } from '../../lib/plans/view.js';
import type { Controls } from '../routes.js';
import type { CardOutcome } from '../simulators/sportspay/index.js';
import { familyOf, type Name } from './families.js';

const madeSchema = z.object({ id: z.string() });

interface Setting extends Pick<Controls, 'timeline' | 'sportspay'> {
  ctx: Context;
  apiKey: string;
  merchantId: string;
  terminalId: string;
  timeZone: string;
}

export class SampleClub {
  readonly #setting: Setting;
  readonly #firstDay: string;
  readonly #plans = new Map<Name, PlanView>();
  #orders = 0;

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#firstDay = addDays(dateIn(setting.timeZone, setting.ctx.now()), 1);
  }

  /** A decline is part of the season. Any other refusal stops it. */
  async #post(path: string, body: object = {}): Promise<unknown> {
    const { ctx, apiKey, merchantId } = this.#setting;
    const response = await fetch(`${ctx.config.publicUrl}/v1/merchants/${merchantId}${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${apiKey}`, 'idempotency-key': randomUUID() },
      body: JSON.stringify(body),
    });
    if (!response.ok && response.status !== 402) throw new Error(`POST ${path} failed: ${await response.text()}`);
    return response.json();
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
    const split = { total, count, every: 'month', firstDueOn: addDays(this.#firstDay, firstDay) };
    const made = planSchema.parse(await this.#post('/plans', { customer, description, split }));
    this.#plans.set(name, made);
    if (hasCard) await this.#post(`/plans/${made.id}/card`, this.#token(name));
  }

  /** Returns the payment's id, unless it was declined. */
  async pay(name: Name, description: string, amount: number): Promise<string | undefined> {
    this.#orders += 1;
    const { customer } = familyOf(name, this.#setting.terminalId);
    const orderId = `REG-${this.#firstDay.replaceAll('-', '')}-${this.#orders}`;
    const reply = await this.#post('/payments', { customer, description, amount, orderId, source: this.#token(name) });
    return madeSchema.safeParse(reply).data?.id;
  }

  async refund(paymentId: string | undefined, amount: number, reason: string): Promise<void> {
    if (paymentId !== undefined) await this.#post(`/payments/${paymentId}/refunds`, { amount, reason });
  }

  async recordCheque(name: Name, instalment: number, note: string): Promise<void> {
    const plan = this.#plans.get(name);
    await this.#post(`/plans/${plan?.id}/instalments/${plan?.instalments[instalment]?.id}/offline-payment`, { note });
  }

  /** Dues knows nothing of it until the night's reconciliation. */
  chargeInPortal(amount: number): void {
    this.#setting.sportspay.portalCharge(this.#setting.terminalId, amount);
  }
}
