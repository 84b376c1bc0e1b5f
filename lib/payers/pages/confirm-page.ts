// The page on which a payer's bank runs 3-D Secure. Its script posts each step, and is told what comes next.
import { html } from 'hono/html';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { spreedlySettingsOf } from '#lib/accounts/merchants/gateways.js';
import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { type HttpReply, jsonReply } from '#lib/base/http/message.js';
import { browserInfoSchema } from '#lib/gateways/options.js';
import { browserOrigins, signedValues } from '#lib/gateways/spreedly/browser.js';
import { stepSchema } from '#lib/payments/authentication/continue.js';
import { frame, pathOf, type Visit } from './plan-page.js';
import { type Note, PAGE_TEXTS } from './texts.js';

const TEXTS = {
  en: {
    title: (amount = 'your card'): string => `Confirm ${amount} with your bank`,
    why: 'Your bank may ask you to show that the card is yours. Nothing is charged to it until then.',
    rest: (amount: string): string => `The other ${amount} is then charged to the same card at once.`,
    cancel: 'Cancel',
  },
  fr: {
    title: (amount = 'votre carte'): string => `Confirmez ${amount} auprès de votre banque`,
    why: 'Votre banque peut vous demander de prouver que la carte est à vous. Rien n’y est débité d’ici là.',
    rest: (amount: string): string => `Le reste, soit ${amount}, est ensuite débité aussitôt de la même carte.`,
    cancel: 'Annuler',
  },
};

export const reportFields = { step: stepSchema, browserInfo: browserInfoSchema.optional() };

export const leaveWith = (visit: Visit, note: Note): HttpReply =>
  jsonReply(200, { url: `${pathOf(visit)}&note=${note}` });

/** A bank's frames may come from anywhere, and Spreedly's provider has a script of its own. */
const admittingBanks = (policy = ''): string =>
  policy.replace(/(frame|connect)-src/g, '$& https:').replace('script-src', '$& https://plugins.spreedly.com');

interface Confirmation {
  /** Where the steps are posted. */
  action: string;
  /** Posted with each step, to say what is being confirmed. */
  subject: Record<string, string>;
  amount?: number;
  /** What is charged after it, with no further challenge. */
  rest?: number;
  accept: string | undefined;
}

export async function bankPage(ctx: Context, visit: Visit, confirmation: Confirmation): Promise<HttpReply> {
  const { merchant, plan, locale } = visit;
  const { action, subject, amount, rest = 0, accept = '*/*' } = confirmation;
  // Only the script's address and the environment's key are used, so nothing is signed.
  const library = signedValues(ctx, spreedlySettingsOf(onAccount(merchant, plan)).environmentKey, undefined);
  const settings = JSON.stringify({ library, accept, subject, action: pathOf(visit, action) });
  const [texts, { cardForm, notes }] = [TEXTS[locale], PAGE_TEXTS[locale]];
  const content = html`<p>${texts.why} ${rest > 0 && texts.rest(formatMoney(rest, plan.currency, locale))}</p>
<p id="problem" role="alert" class="note" hidden>${notes.later}</p>
<noscript><p class="note">${cardForm.needsScript}</p></noscript>
<div id="three-ds" data-settings="${settings}"><div id="three-ds-hidden" hidden></div><div id="three-ds-challenge"></div></div>
<div class="actions"><button id="three-ds-cancel" class="button">${texts.cancel}</button></div>`;
  const title = texts.title(amount === undefined ? undefined : formatMoney(amount, plan.currency, locale));
  const { headers = {}, ...reply } = await frame(visit, title, content, {
    script: 'confirm.js',
    embeds: browserOrigins(ctx),
  });
  const policy = admittingBanks(headers['content-security-policy']);
  return { ...reply, headers: { ...headers, 'content-security-policy': policy, 'referrer-policy': 'strict-origin' } };
}
