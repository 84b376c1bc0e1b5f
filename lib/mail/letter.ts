// What a feature has to say, and the envelope that the club puts around it.
import { html } from 'hono/html';
import * as z from 'zod';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { localeSchema } from '#lib/base/core/fields.js';
import type { Mail } from '#lib/base/core/ports.js';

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
  /** Comes before the club's contact details. */
  footer: z.string().optional(),
});
export type Letter = z.infer<typeof letterSchema>;

/** A name must not add a line to a header, or a paragraph of its own to the text. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, ' ').trim();

export async function render(
  { name, contact }: MerchantState,
  letter: Letter,
): Promise<Pick<Mail, 'fromName' | 'replyTo' | 'subject' | 'text' | 'html'>> {
  const { locale, action } = letter;
  const club = oneLine(name);
  const subject = oneLine(letter.subject);
  const about = oneLine(letter.about ?? '');
  const paragraphs = letter.paragraphs.map(oneLine);
  const rows = letter.rows?.map(([what, amount]) => ({ what: oneLine(what), amount })) ?? [];
  const details = contact && [club, contact.address, contact.phone, contact.email].filter(Boolean).join(' · ');
  const footer = [letter.footer, details].flatMap((line) => (line ? oneLine(line) : []));
  const page = await html`<!doctype html>
<html lang="${locale}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${subject}</title></head>
<body style="margin:0;padding:24px 16px;background:#f4f6f9;color:#17202e;font:16px/1.5 system-ui,Arial,sans-serif">
<div style="max-width:480px;margin:0 auto;padding:24px;border:1px solid #dde2ea;border-radius:12px;background:#fff;overflow-wrap:anywhere">
<p style="margin:0;color:#566173">${club}${about && html`<br>${about}`}</p>
<h1 style="margin:8px 0 16px;font-size:21px;line-height:1.3">${subject}</h1>
${paragraphs.map((paragraph) => html`<p>${paragraph}</p>`)}
${rows.length > 0 && html`<table style="width:100%;border-collapse:collapse">${rows.map(({ what, amount }) => html`<tr><td style="padding:6px 0;border-top:1px solid #dde2ea">${what}</td><td style="padding:6px 0 6px 12px;border-top:1px solid #dde2ea;text-align:right;white-space:nowrap">${amount}</td></tr>`)}</table>`}
${action && html`<p style="margin:24px 0"><a href="${action.url}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:#1f5eff;color:#fff;font-weight:600;text-decoration:none">${action.label}</a></p>`}
${footer.map((line) => html`<p style="margin:8px 0 0;color:#566173;font-size:14px">${line}</p>`)}
</div>
</body>
</html>`;
  const list = rows.length > 0 ? [rows.map(({ what, amount }) => `${what}: ${amount}`).join('\n')] : [];
  const button = action ? [`${action.label}\n${action.url}`] : [];
  return {
    fromName: club,
    replyTo: contact?.email,
    subject: `${subject} – ${club}`,
    text: [`${club}\n${about}`.trim(), ...paragraphs, ...list, ...button, ...footer].join('\n\n'),
    html: page.toString(),
  };
}
