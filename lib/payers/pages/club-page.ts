// What every page of a payer's has around it: the club's logo, its contact details and its refund policy.
import { html } from 'hono/html';
import { addressLineOf } from '#lib/accounts/merchants/contact.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Locale } from '#lib/base/core/fields.js';
import { type Markup, type PageOptions, pageReply } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { FAMILY_TEXTS } from '../families/texts.js';
import { PAGE_TEXTS } from './texts.js';

export const LANGUAGE = '/language';

/** `home` is the link's own path. */
export interface Setting {
  merchant: Merchant;
  locale: Locale;
  home: string;
}

export type FrameOptions = Pick<PageOptions, 'status' | 'script' | 'embeds'>;

function foot({ merchant: { name, contact, refundPolicy }, locale }: Setting): Markup | undefined {
  if (contact === undefined && refundPolicy === undefined) return undefined;
  return html`<footer>
${refundPolicy && html`<p class="policy"><strong>${FAMILY_TEXTS[locale].policy}</strong><br>${refundPolicy}</p>`}
${contact && html`<address>${[name, addressLineOf(contact), contact.phone].filter(Boolean).join(' · ')} · <a href="mailto:${contact.email}">${contact.email}</a></address>`}
</footer>`;
}

/** The other language is a button, since choosing it is remembered and no GET may write. */
export function clubPage(
  setting: Setting,
  title: string,
  content: Markup,
  options: FrameOptions = {},
): Promise<HttpReply> {
  const { merchant, locale, home } = setting;
  const other = locale === 'en' ? 'fr' : 'en';
  return pageReply({
    ...options,
    locale,
    title: `${title} – ${merchant.name}`,
    stylesheet: 'payer.css',
    image: merchant.logoUrl,
    content: html`<main class="card">
<header><p>${merchant.logoUrl && html`<img src="${merchant.logoUrl}" alt="">`}${merchant.name}</p><form method="post" action="${home}${LANGUAGE}?lang=${other}"><button lang="${other}">${PAGE_TEXTS[locale].otherLanguage}</button></form></header>
<h1>${title}</h1>
${content}
${foot(setting)}
</main>`,
  });
}
