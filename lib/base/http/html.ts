import { html, raw } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { Locale } from '../core/fields.js';
import type { Problem } from '../core/problem.js';
import type { HttpReply, HttpRequest } from './message.js';

/** Made with hono's `html` tag, which escapes every value put into it. */
export type Markup = HtmlEscapedString | Promise<HtmlEscapedString>;

export interface PageOptions {
  status?: number;
  locale?: Locale;
  title: string;
  content: Markup;
  /** Names of assets. A page may load nothing from anywhere else. */
  script?: string;
  stylesheet?: string;
  /** A data URL. By default an empty one, which keeps the browser from asking for `/favicon.ico`. */
  icon?: string;
  /** The exception: the origin of a gateway's card fields, and then any others that its script only reports to. */
  embeds?: string[];
  /** The address of one image from elsewhere, such as the club's logo. */
  image?: string;
  /** Who may show the page in a frame. By default no one. */
  frameAncestors?: string[];
}

/** A page for a payer, under a strict content security policy. */
export async function pageReply(options: PageOptions): Promise<HttpReply> {
  const { status = 200, locale = 'en', title, content, script, stylesheet = 'page.css', frameAncestors } = options;
  const page = await html`${raw('<!doctype html>')}
<html lang="${locale}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title}</title>
<link rel="icon" href="${options.icon ?? 'data:,'}">
<link rel="stylesheet" href="/assets/${stylesheet}">
${script && html`<script defer src="/assets/${script}"></script>`}
</head>
<body>${content}</body>
</html>`;
  const embeds = options.embeds ?? [];
  const policy = [
    "default-src 'none'",
    ["script-src 'self'", ...embeds.slice(0, 1)].join(' '),
    ...embeds.slice(0, 1).map((origin) => `frame-src ${origin}`),
    "style-src 'self'",
    ["connect-src 'self'", ...embeds].join(' '),
    `img-src 'self' data:${options.image === undefined ? '' : ` ${new URL(options.image).origin}`}`,
    "base-uri 'none'",
    `frame-ancestors ${frameAncestors?.join(' ') ?? "'none'"}`,
  ].join('; ');
  return {
    status,
    headers: { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': policy },
    body: page.toString(),
  };
}

export function noticeReply(notice: Omit<PageOptions, 'content'> & { text: string }): Promise<HttpReply> {
  return pageReply({
    ...notice,
    content: html`<main class="card"><h1>${notice.title}</h1><p>${notice.text}</p></main>`,
  });
}

/** A refusal as a payer should see it. No merchant is known here, so the browser's language decides. */
export function problemPage({ status }: Problem, request: HttpRequest): Promise<HttpReply> {
  const locale = request.headers['accept-language']?.toLowerCase().startsWith('fr') ? 'fr' : 'en';
  return noticeReply({ status, locale, ...PROBLEM_TEXTS[status >= 500 || status === 429 ? 'later' : 'gone'][locale] });
}

const PROBLEM_TEXTS = {
  gone: {
    en: { title: 'This page is not available', text: 'Check the link, or go back to the site that sent you here.' },
    fr: { title: 'Cette page n’est pas disponible', text: 'Vérifiez le lien ou retournez au site d’où vous venez.' },
  },
  later: {
    en: { title: 'Please try again', text: 'Reload this page in a moment. Reloading never charges you twice.' },
    fr: {
      title: 'Veuillez réessayer',
      text: 'Rechargez cette page dans un instant. Vous ne paierez jamais deux fois.',
    },
  },
};
