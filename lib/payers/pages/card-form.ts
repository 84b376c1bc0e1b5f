// On a Spreedly plan the payer enters a card on a page of Dues, into frames that Spreedly serves.

import { html } from 'hono/html';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { spreedlySettingsOf } from '#lib/accounts/merchants/gateways.js';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import { type HttpReply, redirect } from '#lib/base/http/message.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { update } from '#lib/base/records/store.js';
import { spreedlyTokenSchema } from '#lib/cards/saved/card-token.js';
import { deleted } from '#lib/cards/saved/forget.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import type { Verifying } from '#lib/gateways/gateway.js';
import { browserOrigins, signedValues } from '#lib/gateways/spreedly/browser.js';
import { cardStep } from '#lib/plans/cards.js';
import { changePlan, chargePlan } from '#lib/plans/changes.js';
import { cardStopOf } from '#lib/plans/charging-rule.js';
import { attach, collect, type Edit, endedProblem, payTogether } from '#lib/plans/edits.js';
import { yourCard } from '#lib/plans/follow-ups/words.js';
import { asOf } from '#lib/plans/overdue.js';
import { type Instalment, owedNowOf, type Step } from '#lib/plans/state.js';
import { FAMILY_TEXTS } from '../families/texts.js';
import { fromPayer, noteOfCharge, othersOf, shareIfAsked } from './actions.js';
import { shownOf } from './payable.js';
import { frame, nameOfPlan, pathOf, type Visit } from './plan-page.js';
import { type Note, PAGE_TEXTS } from './texts.js';

export const CARD_FORM = '/card-form';

/** `fields` may name what is to be paid. */
export function cardFormPath(visit: Visit, fields: URLSearchParams): string {
  const kept = [...fields].filter(([name]) => name === 'instalmentId' || name === 'amount');
  return `${pathOf(visit, CARD_FORM)}${kept.length > 0 ? `&${String(new URLSearchParams(kept))}` : ''}`;
}

/** Signing the form's values writes nothing and calls no one. */
export async function cardFormPage(ctx: Context, visit: Visit, query: URLSearchParams): Promise<HttpReply> {
  const { merchant, plan, locale } = visit;
  const id = query.get('instalmentId');
  const paying = id === null ? [] : shownOf(plan, query);
  if (
    plan.provider !== 'spreedly' ||
    endedProblem(plan) ||
    paying === undefined ||
    (plan.autopay === false && id === null)
  )
    return redirect(pathOf(visit));
  const { environmentKey, tokenization } = spreedlySettingsOf(onAccount(merchant, plan));
  const { auth, scripts } = signedValues(ctx, environmentKey, tokenization);
  const { cardForm: texts, ...page } = PAGE_TEXTS[locale];
  const money = (instalments: Instalment[]): string | undefined =>
    instalments.length > 0 ? formatMoney(sumAmounts(instalments), plan.currency, locale) : undefined;
  const [amount, owedNow] = [money(paying), money(owedNowOf(plan))];
  // `key` makes a second press of a button, or a reload, the same request.
  const request = html`<input type="hidden" name="key" value="${ctx.randomBytes(12).toString('hex')}">${amount && html`<input type="hidden" name="instalmentId" value="${id}"><input type="hidden" name="amount" value="${sumAmounts(paying)}">`}`;
  const action = pathOf(visit, CARD_FORM);
  const withSaved =
    amount &&
    !cardStopOf(plan) &&
    plan.autopay !== false &&
    html`<form method="post" action="${action}">${request}<button class="button">${page.payWith(amount, yourCard(plan.card?.card.last4, locale))}</button></form>`;
  const others = visit.shares ? await othersOf(ctx, visit) : [];
  const { oneCardHint, overdueNext } = FAMILY_TEXTS[locale];
  const shared =
    others.length > 0 &&
    html`<p>${oneCardHint([plan, ...others].map((one) => nameOfPlan(one, locale)).join(' / '))} ${others.some((one) => owedNowOf(one).length > 0) && overdueNext}</p>`;
  const content = html`<p id="problem" role="alert" class="note" ${query.has('again') ? '' : 'hidden'} data-check="${texts.check}" data-later="${page.notes.later}">${texts.check}</p>
<noscript><p class="note">${texts.needsScript}</p></noscript>
<form id="card" method="post" action="${action}" data-tokenization="${JSON.stringify({ auth, scripts })}" data-again="${cardFormPath(visit, query)}&again">
${request}<input type="hidden" name="spreedlyToken">
<label class="field">${texts.name}<input id="name" autocomplete="cc-name" required value="${plan.customer.name}"></label>
<div class="field">${texts.number}<div id="card-number"></div></div>
<div class="fields">
<label class="field">${texts.month}<input id="month" autocomplete="cc-exp-month" inputmode="numeric" pattern="0?[1-9]|1[0-2]" required></label>
<label class="field">${texts.year}<input id="year" autocomplete="cc-exp-year" inputmode="numeric" pattern="(20)?[0-9]{2}" required></label>
<div class="field">${texts.cvv}<div id="card-cvv"></div></div>
</div>
<p>${plan.autopay === false ? page.cardNotKept : texts.kept} ${!amount && owedNow && page.afterNewCard(owedNow)}</p>${shared}
<div class="actions"><button id="submit" class="button main" disabled>${amount ? page.payNow(amount) : texts.save}</button></div>
</form>
<div class="actions">${withSaved}<a class="button" href="${pathOf(visit)}">${page.back}</a></div>`;
  const title = amount ? page.payNow(amount) : cardStopOf(plan) ? page.addCard : page.changeCard;
  const reply = await frame(visit, title, content, { script: 'card-form.js', embeds: browserOrigins(ctx) });
  // Spreedly's frames want to know whose page they are on. The path, which holds the link's token, stays unsaid.
  return { ...reply, headers: { ...reply.headers, 'referrer-policy': 'strict-origin' } };
}

/** Without autopay the card comes and goes with its charge, in one change. */
async function payOnce(
  ctx: Context,
  visit: Visit,
  form: URLSearchParams,
  step: Step,
  mark: RequestMark,
): Promise<Note> {
  const { merchant, plan } = visit;
  const edit: Edit = (state, now) => {
    const shown = state.stage === 'running' ? shownOf(asOf(state, merchant, now), form) : undefined;
    const charges = shown?.map(({ number }): Step => ({ do: 'collect', number }));
    return charges ? { type: 'collect', steps: [step, ...charges] } : wrongState('The amount has changed.');
  };
  try {
    return noteOfCharge(await chargePlan(ctx, merchant, plan.id, fromPayer(visit, edit), mark));
  } catch (error) {
    const id = step.do === 'card' && error instanceof Problem ? step.card.paymentMethodId : undefined;
    if (id !== undefined) await update(ctx, paymentMethodKind, { merchantId: merchant.id, id }, deleted);
    throw error;
  }
}

/** Attaches the card if the form has one, and then charges the instalment, if that is still the amount shown. */
export async function submitCardForm(
  ctx: Context,
  visit: Visit,
  form: URLSearchParams,
  verifying: Verifying = {},
): Promise<Note> {
  const { merchant, plan, ip } = visit;
  const [token, id] = [form.get('spreedlyToken'), form.get('instalmentId')];
  const spreedlyToken = spreedlyTokenSchema.safeParse(token).data;
  if (plan.provider !== 'spreedly' || (spreedlyToken === undefined && (token !== null || id === null)))
    return 'not_finished';
  const markOf = (what: string): RequestMark => ({
    key: digest('payer', what, form.get('key') ?? '', token ?? '').slice(0, 24),
    fingerprint: digest(id ?? '').slice(0, 24),
  });
  if (spreedlyToken !== undefined) {
    const ended = endedProblem(plan);
    if (ended) throw ended;
    if (plan.autopay === false && id === null) return 'not_finished';
    const step = await cardStep(ctx, merchant, plan, { spreedlyToken }, { ...verifying, ip }).catch(
      (error: unknown) => {
        if (error instanceof Problem && (error.status === 402 || error.code === 'payment_method_unusable'))
          return undefined;
        throw error;
      },
    );
    if (step === undefined) return 'declined';
    if (plan.autopay === false) return payOnce(ctx, visit, form, step, markOf('collect'));
    await shareIfAsked(ctx, visit, step.do === 'card' ? step.card.paymentMethodId : undefined);
    const unconfirmed = (id !== null && merchant.spreedly?.scaProviderKey !== undefined) || undefined;
    const marked = step.do === 'card' ? { ...step, card: { ...step.card, unconfirmed } } : step;
    await changePlan(ctx, merchant, plan.id, attach([marked]), markOf('card'));
  }
  if (id === null) return 'card_saved';
  const edit: Edit = (state, now, today) => {
    const [first, ...rest] = shownOf(asOf(state, merchant, now), form) ?? [];
    if (first === undefined) return wrongState('The amount has changed.');
    return (rest.length > 0 ? payTogether([first, ...rest].map(({ number }) => number)) : collect(id))(
      state,
      now,
      today,
    );
  };
  return noteOfCharge(await chargePlan(ctx, merchant, plan.id, fromPayer(visit, edit), markOf('collect')));
}
