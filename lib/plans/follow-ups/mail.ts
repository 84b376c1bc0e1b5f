import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { type Letter, oneLine } from '#lib/mail/letter.js';
import type { Plan } from '../state.js';
import type { Notice } from './state.js';
import { MAIL_TEXTS, wordingOf } from './wording.js';
import { whoseOf } from './words.js';

export interface Links {
  url: string;
  familyUrl: string;
}

export function letterOf(merchant: MerchantState, plan: Plan, notice: Notice, { url, familyUrl }: Links): Letter {
  const { locale, description, customer } = plan;
  const texts = MAIL_TEXTS[locale];
  const { subject, lines, rows, button } = wordingOf(merchant, plan, notice);
  return {
    locale,
    subject: [subject, whoseOf(plan)].filter(Boolean).join(' · '),
    about: description,
    paragraphs: [texts.greeting(oneLine(customer.name ?? '')), ...lines],
    rows,
    action: { label: button, url },
    more: { label: texts.familyPage, url: familyUrl },
    footer: texts.footer(merchant.name, plan.autopay === false),
  };
}
