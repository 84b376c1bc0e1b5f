import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { type Letter, oneLine } from '#lib/mail/letter.js';
import type { Plan } from '../state.js';
import type { Notice } from './state.js';
import { MAIL_TEXTS, wordingOf } from './wording.js';

export function letterOf(merchant: MerchantState, plan: Plan, notice: Notice, url: string): Letter {
  const { locale, description, customer } = plan;
  const texts = MAIL_TEXTS[locale];
  const { subject, lines, rows, button } = wordingOf(merchant, plan, notice);
  return {
    locale,
    subject,
    about: description,
    paragraphs: [texts.greeting(oneLine(customer.name ?? '')), ...lines],
    rows,
    action: { label: button, url },
    footer: texts.footer(merchant.name),
  };
}
