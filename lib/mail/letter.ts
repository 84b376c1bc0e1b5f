// What a feature has to say, and the envelope that the club puts around it.
import assert from 'node:assert';
import { html } from 'hono/html';
import * as z from 'zod';
import { addressLineOf } from '#lib/accounts/merchants/contact.js';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { localeSchema } from '#lib/base/core/fields.js';
import type { Mail } from '#lib/base/core/ports.js';
import type { Markup } from '#lib/base/http/html.js';

/** Plain text throughout, in the reader's language. */
export const letterSchema = z.object({
  locale: localeSchema,
  /** The club's name is added. */
  subject: z.string(),
  /** A line under the club's name, such as the plan's description. */
  about: z.string().optional(),
  paragraphs: z.array(z.string()),
  /** A table after the paragraphs: what, and how much. */
  rows: z.array(z.tuple([z.string(), z.string()])).optional(),
  action: z.object({ label: z.string(), url: z.string() }).optional(),
  /** A plain link under everything else, given once however many letters leave together. */
  more: z.object({ label: z.string(), url: z.string() }).optional(),
  /** Comes before the club's contact details. */
  footer: z.string().optional(),
});
export type Letter = z.infer<typeof letterSchema>;

/** A name must not add a line to a header, or a paragraph of its own to the text. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, ' ').trim();

const SUBJECT_LENGTH_MAX = 200;
const POLICY = { en: 'Refund policy:', fr: 'Politique de remboursement :' };
const OTHERS = { en: (count: number) => `and ${count} more`, fr: (count: number) => `et ${count} de plus` };

/** Names as many of the letters as fit. */
function subjectOf([first, ...rest]: [Letter, ...Letter[]]): string {
  let subject = oneLine(first.subject);
  for (const [i, letter] of rest.entries()) {
    const longer = `${subject} / ${oneLine(letter.subject)}`;
    if (longer.length > SUBJECT_LENGTH_MAX) return `${subject} ${OTHERS[first.locale](rest.length - i)}`;
    subject = longer;
  }
  return subject;
}

function partOf(letter: Letter, isAlone: boolean): { markup: Markup; text: string[] } {
  const { action } = letter;
  const [subject, about] = [oneLine(letter.subject), oneLine(letter.about ?? '')];
  const paragraphs = letter.paragraphs.map(oneLine);
  const rows = letter.rows?.map(([what, amount]) => ({ what: oneLine(what), amount })) ?? [];
  const markup = html`<div lang="${letter.locale}" style="${isAlone ? '' : 'margin-top:16px;padding-top:16px;border-top:2px solid #dde2ea'}">
${about && html`<p style="margin:0;color:#566173">${about}</p>`}
<h1 style="margin:8px 0 16px;font-size:21px;line-height:1.3">${subject}</h1>
${paragraphs.map((paragraph) => html`<p>${paragraph}</p>`)}
${rows.length > 0 && html`<table style="width:100%;border-collapse:collapse">${rows.map(({ what, amount }) => html`<tr><td style="padding:6px 0;border-top:1px solid #dde2ea">${what}</td><td style="padding:6px 0 6px 12px;border-top:1px solid #dde2ea;text-align:right;white-space:nowrap">${amount}</td></tr>`)}</table>`}
${action && html`<p style="margin:24px 0"><a href="${action.url}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:#1f5eff;color:#fff;font-weight:600;text-decoration:none">${action.label}</a></p>`}
</div>`;
  const colon = letter.locale === 'fr' ? '\u00a0:' : ':';
  const list = rows.map(({ what, amount }) => `${what}${colon} ${amount}`).join('\n');
  const heading = [isAlone ? '' : `* ${subject}`, about].filter(Boolean).join('\n');
  return { markup, text: [heading, ...paragraphs, list, action ? `${action.label}\n${action.url}` : ''] };
}

/** Several letters make one mail, with one greeting and one foot. */
export async function render(
  { name, contact, logoUrl, refundPolicy }: MerchantState,
  [first, ...rest]: Letter[],
): Promise<Pick<Mail, 'fromName' | 'replyTo' | 'subject' | 'text' | 'html'>> {
  assert(first);
  const { locale, more } = first;
  const club = oneLine(name);
  const subject = subjectOf([first, ...rest]);
  const ungreeted = rest.map((letter) => ({
    ...letter,
    paragraphs: letter.paragraphs.filter((paragraph, i) => i > 0 || paragraph !== first.paragraphs[0]),
  }));
  const parts = [first, ...ungreeted].map((letter) => partOf(letter, rest.length === 0));
  const details = contact && [club, addressLineOf(contact), contact.phone, contact.email].filter(Boolean).join(' · ');
  const policy = refundPolicy && `${POLICY[locale]} ${refundPolicy}`;
  const footer = [first.footer, policy, details].flatMap((line) => (line ? oneLine(line) : []));
  const page = await html`<!doctype html>
<html lang="${locale}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${subject}</title></head>
<body style="margin:0;padding:24px 16px;background:#f4f6f9;color:#17202e;font:16px/1.5 system-ui,Arial,sans-serif">
<div style="max-width:480px;margin:0 auto;padding:24px;border:1px solid #dde2ea;border-radius:12px;background:#fff;overflow-wrap:anywhere">
${logoUrl && html`<img src="${logoUrl}" alt="" height="48" style="display:block;max-width:100%;object-fit:contain;margin-bottom:8px">`}
<p style="margin:0;color:#566173">${club}</p>
${parts.map(({ markup }) => markup)}
${more && html`<p><a href="${more.url}" style="color:#1f5eff">${more.label}</a></p>`}
${footer.map((line) => html`<p style="margin:8px 0 0;color:#566173;font-size:14px">${line}</p>`)}
</div>
</body>
</html>`;
  const lines = [club, ...parts.flatMap(({ text }) => text), more ? `${more.label}\n${more.url}` : '', ...footer];
  return {
    fromName: club,
    replyTo: contact?.email,
    subject: `${subject} – ${club}`,
    text: lines.filter(Boolean).join('\n\n'),
    html: page.toString(),
  };
}
