import { html } from 'hono/html';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import type { Mail } from '#lib/base/core/ports.js';
import { type Plan } from '../state.js';
import { MAIL_TEXTS } from './mail-texts.js';
import type { Notice } from './state.js';
import { wordingOf } from './wording.js';

/** A name must not add a line to a header, or a paragraph of its own to the text. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, ' ').trim();

export async function composeMail(
  merchant: MerchantState,
  plan: Plan,
  notice: Notice,
  url: string,
): Promise<Omit<Mail, 'from'>> {
  const texts = MAIL_TEXTS[plan.locale];
  const { subject, lines, rows = [], button } = wordingOf(merchant, plan, notice);
  const club = oneLine(merchant.name);
  const description = oneLine(plan.description ?? '');
  const paragraphs = [texts.greeting(oneLine(plan.customer.name ?? '')), ...lines];
  const list = rows.length > 0 ? [rows.map(([what, amount]) => `${what}: ${amount}`).join('\n')] : [];
  const footer = texts.footer(club);
  const page = await html`<!doctype html>
<html lang="${plan.locale}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${subject}</title></head>
<body style="margin:0;padding:24px 16px;background:#f4f6f9;color:#17202e;font:16px/1.5 system-ui,Arial,sans-serif">
<div style="max-width:480px;margin:0 auto;padding:24px;border:1px solid #dde2ea;border-radius:12px;background:#fff;overflow-wrap:anywhere">
<p style="margin:0;color:#566173">${club}${description && html`<br>${description}`}</p>
<h1 style="margin:8px 0 16px;font-size:21px;line-height:1.3">${subject}</h1>
${paragraphs.map((paragraph) => html`<p>${paragraph}</p>`)}
${rows.length > 0 && html`<table style="width:100%;border-collapse:collapse">${rows.map(([what, amount]) => html`<tr><td style="padding:6px 0;border-top:1px solid #dde2ea">${what}</td><td style="padding:6px 0 6px 12px;border-top:1px solid #dde2ea;text-align:right;white-space:nowrap">${amount}</td></tr>`)}</table>`}
<p style="margin:24px 0"><a href="${url}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:#1f5eff;color:#fff;font-weight:600;text-decoration:none">${button}</a></p>
<p style="margin:0;color:#566173;font-size:14px">${footer}</p>
</div>
</body>
</html>`;
  return {
    to: plan.customer.email,
    subject: `${subject} – ${club}`,
    text: [[club, description].join('\n').trim(), ...paragraphs, ...list, `${button}\n${url}`, footer].join('\n\n'),
    html: page.toString(),
  };
}
