// An expired link offers a new one. The request only records the address, and a worker looks it up, so that neither the
// answer nor its speed says whether the address is known.
import { html } from 'hono/html';
import * as z from 'zod';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { customerSchema, localeSchema } from '#lib/base/core/fields.js';
import { isSame } from '#lib/base/core/same.js';
import { DAY, HOUR } from '#lib/base/core/time.js';
import type { HttpReply } from '#lib/base/http/message.js';
import type { Kind } from '#lib/base/records/kind.js';
import { update, upsert } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { oneLine } from '#lib/mail/letter.js';
import { queueMail } from '#lib/mail/queue.js';
import { familyLink } from '#lib/plans/follow-ups/link.js';
import { MAIL_TEXTS } from '#lib/plans/follow-ups/wording.js';
import { clubPage, type Setting } from '../pages/club-page.js';
import { customerOf, readFamily } from './family.js';
import { FAMILY_TEXTS } from './texts.js';

export const NEW_LINK = '/new-link';
const SEALED_ADDRESS = 'new link';
const LIMITS = [
  { requests: 3, withinMs: HOUR },
  { requests: 10, withinMs: DAY },
];

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  askedAt: z.array(z.number()),
  waiting: z.array(z.object({ sealedEmail: z.string(), locale: localeSchema, at: z.number() })),
});

/** One for all the links to a plan, or to a family. */
export const linkRequestKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'link-request',
  schema: stateSchema,
  dueAt: ({ waiting }) => waiting[0]?.at,
  discardAt: ({ askedAt }) => (askedAt.at(-1) ?? 0) + 2 * DAY,
};

export function expiredPage(setting: Setting, status = 410, problem?: string): Promise<HttpReply> {
  const { merchant, locale, home } = setting;
  const texts = FAMILY_TEXTS[locale].renew;
  const content = html`${problem && html`<p role="alert" class="note">${problem}</p>`}<p>${texts.text(merchant.name)}</p>
<form method="post" action="${home}${NEW_LINK}?lang=${locale}"><label class="field">${texts.email}<input name="email" type="email" autocomplete="email" maxlength="254" required></label>
<p><button class="button main">${texts.button}</button></p></form>`;
  return clubPage(setting, texts.title, content, { status });
}

/** `subject` is what the old link was for. */
export async function askForLink(
  ctx: Context,
  setting: Setting,
  subject: string,
  form: URLSearchParams,
): Promise<HttpReply> {
  const { merchant, locale } = setting;
  const texts = FAMILY_TEXTS[locale].renew;
  const email = customerSchema.shape.email.safeParse(cleanEmail(form.get('email') ?? '')).data;
  if (email === undefined) return expiredPage(setting, 422, texts.invalid);
  const ref = { merchantId: merchant.id, id: merchant.vault.id('lnk', subject) };
  const sealedEmail = merchant.vault.seal(SEALED_ADDRESS, email);
  const { changed } = await upsert(ctx, linkRequestKind, ref, (known = { ...ref, askedAt: [], waiting: [] }, at) => {
    const recent = known.askedAt.filter((time) => time > at - DAY);
    if (LIMITS.some(({ requests, withinMs }) => recent.filter((time) => time > at - withinMs).length >= requests))
      return undefined;
    return {
      state: { ...ref, askedAt: [...recent, at], waiting: [...known.waiting.slice(-9), { sealedEmail, locale, at }] },
    };
  });
  if (!changed) return expiredPage(setting, 429, texts.tooMany);
  return clubPage(setting, texts.sentTitle, html`<p role="status">${texts.sent}</p>`);
}

export const linkRequestWaker = onDue(linkRequestKind, async (ctx, record) => {
  const [asked] = record.state.waiting;
  if (asked === undefined) return;
  const { locale, at } = asked;
  const merchant = await loadMerchant(ctx, record.state.merchantId);
  const key = emailKey(merchant.vault.unseal(SEALED_ADDRESS, asked.sealedEmail));
  const family = await readFamily(ctx, merchant, key);
  const [customer, object] = [customerOf(family), family.plans[0] ?? family.payments[0]];
  if (customer && object) {
    const [{ mail, allPlans }, { greeting, footer }] = [FAMILY_TEXTS[locale], MAIL_TEXTS[locale]];
    const letter = {
      locale,
      subject: mail.linkSubject,
      paragraphs: [greeting(oneLine(customer.name ?? '')), mail.link],
      action: { label: allPlans, url: `${familyLink(ctx, merchant, key).url}?lang=${locale}` },
      footer: footer(merchant.name, false),
    };
    // An address gets one an hour, whoever asks and from whichever link.
    const hour = `${key} ${Math.floor(at / HOUR)}`;
    await queueMail(ctx, merchant, { key: hour, objectId: object.id, topic: 'link', to: customer.email, letter });
  }
  await update(ctx, linkRequestKind, record, (state) =>
    isSame(state.waiting[0], asked) ? { state: { ...state, waiting: state.waiting.slice(1) } } : undefined,
  );
});
