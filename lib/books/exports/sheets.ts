// The columns of each export, with their English and French headers. New ones go at the end.

import { type CalendarDate, daysBetween } from '#lib/base/core/calendar.js';
import type { Card, Decline, Locale } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { declineMessage } from '#lib/gateways/declines.js';
import type { paymentView } from '#lib/payments/view.js';
import type { PlanView } from '#lib/plans/view.js';
import type { Cell } from './csv.js';
import type { PaymentLine } from './payment-lines.js';
import { wordFor } from './words.js';

export interface Reader {
  locale: Locale;
  timeZone: string;
  today: CalendarDate;
}

export type Columns<Line> = [english: string, french: string, cell: (line: Line, reader: Reader) => Cell][];

type Payment = ReturnType<typeof paymentView>;
type Instalment = PlanView['instalments'][number];

const money = (amount: number, { currency }: { currency: string }): Cell => ({ amount, currency });
const day = (date: CalendarDate | null | undefined): Cell => date && { date };
const cardText = (card: Card | null): Cell => card?.last4 && `${card.brand ?? ''} •••• ${card.last4}`.trim();
const reason = (decline: Decline | null, { locale }: Reader): Cell => decline && declineMessage(decline, locale);

const PAYER: Columns<Pick<Payment, 'customer' | 'description'>> = [
  ['Name', 'Nom', ({ customer }) => customer.name],
  ['Email', 'Courriel', ({ customer }) => customer.email],
  ['Customer id', 'ID client', ({ customer }) => customer.id],
  ['Description', 'Description', ({ description }) => description],
];

const isKept = ({ status }: PaymentLine): boolean => status === 'succeeded' || status === 'paid_offline';
const refundedOf = ({ byCard, offline }: PaymentLine): number => byCard?.refundedAmount ?? offline?.refunded ?? 0;

/** A fee counts while its charge stands, less what has been given back. */
function feesOf(line: PaymentLine): { platform: number; processing: number } {
  if (line.byCard === undefined || !isKept(line)) return { platform: 0, processing: 0 };
  const { breakdown, refunds } = line.byCard;
  const returned = refunds.flatMap(({ status, platformFee }) =>
    status === 'succeeded' ? { amount: platformFee } : [],
  );
  return { platform: breakdown.platformGets - sumAmounts(returned), processing: breakdown.processingFee };
}

export const PAYMENT_COLUMNS: Columns<PaymentLine> = [
  ['Date', 'Date', ({ date }) => day(date)],
  ...PAYER,
  ['Status', 'État', ({ status }, { locale }) => wordFor(status, locale)],
  ['Amount', 'Montant', (line) => money(line.amount, line)],
  ['Refunded', 'Remboursé', (line) => money(refundedOf(line), line)],
  ['Net collected', 'Net perçu', (line) => money((isKept(line) ? line.amount : 0) - refundedOf(line), line)],
  ['Platform fee', 'Frais de plateforme', (line) => money(feesOf(line).platform, line)],
  ['Processing fee', 'Frais de traitement', (line) => money(feesOf(line).processing, line)],
  ['Currency', 'Devise', ({ currency }) => currency],
  ['Card', 'Carte', ({ byCard }) => byCard && cardText(byCard.card)],
  ['Reason', 'Motif', ({ byCard }, reader) => byCard && reason(byCard.decline, reader)],
  ['Order id', 'ID de commande', ({ byCard }) => byCard?.orderId],
  ['Provider', 'Fournisseur', ({ byCard }) => byCard?.provider],
  ['Reference', 'Référence', ({ byCard, offline }) => byCard?.attempts[0]?.reference ?? offline?.note],
  ['Payment id', 'ID du paiement', ({ id }) => id],
  ['Plan id', 'ID du plan', ({ planId }) => planId],
  ['Program', 'Programme', ({ program }) => program],
  ['Offline method', 'Mode hors ligne', ({ offline }, { locale }) => wordFor(offline?.method, locale)],
  ['Charged back', 'Rétrofacturé', (line) => money(line.byCard?.disputedAmount ?? 0, line)],
  ['Player', 'Joueur', ({ participant }) => participant?.name],
];

export const INSTALMENT_COLUMNS: Columns<PlanView & { instalment: Instalment }> = [
  ['Due', 'Échéance', ({ instalment }) => day(instalment.dueOn)],
  ...PAYER,
  ['Status', 'État', ({ instalment }, { locale }) => wordFor(instalment.status, locale)],
  ['Amount', 'Montant', (plan) => money(plan.instalment.amount, plan)],
  ['Currency', 'Devise', ({ currency }) => currency],
  ['Paid on', 'Payé le', ({ instalment }) => day(instalment.paidOn)],
  ['Offline method', 'Mode hors ligne', ({ instalment }, { locale }) => wordFor(instalment.offlineMethod, locale)],
  ['Reason', 'Motif', ({ instalment }, reader) => reason(instalment.decline, reader)],
  ['Note', 'Note', ({ instalment }) => instalment.note],
  ['Plan status', 'État du plan', ({ status }, { locale }) => wordFor(status, locale)],
  ['Reference', 'Référence', ({ instalment }) => instalment.reference],
  ['Instalment id', 'ID du versement', ({ instalment }) => instalment.id],
  ['Payment id', 'ID du paiement', ({ instalment }) => instalment.paymentId],
  ['Plan id', 'ID du plan', ({ id }) => id],
  ['Program', 'Programme', ({ program }) => program],
  ['Player', 'Joueur', ({ participant }) => participant?.name],
];

const lateSince = ({ pastDue, instalments }: PlanView): string | undefined =>
  pastDue?.since ?? instalments.find(({ overdue }) => overdue)?.dueOn;

export const PAST_DUE_COLUMNS: Columns<PlanView> = [
  ['Since', 'Depuis', (plan) => day(lateSince(plan))],
  ...PAYER,
  ['Days late', 'Jours de retard', (plan, { today }) => Math.max(0, daysBetween(lateSince(plan) ?? today, today))],
  ['Past due', 'En retard', (plan) => money(plan.pastDue?.amount ?? 0, plan)],
  ['Balance', 'Solde', (plan) => money(plan.balance, plan)],
  ['Currency', 'Devise', ({ currency }) => currency],
  ['Card', 'Carte', ({ card }) => cardText(card)],
  ['Reason', 'Motif', ({ pastDue }, reader) => reason(pastDue?.decline ?? null, reader)],
  ['Retries', 'Nouveaux essais', ({ pastDue }) => pastDue?.retries],
  ['Next step', 'Prochaine étape', ({ pastDue }, { locale }) => wordFor(pastDue?.nextStep?.action, locale)],
  ['Next step on', 'Date de la prochaine étape', ({ pastDue }) => day(pastDue?.nextStep?.on)],
  ['Plan id', 'ID du plan', ({ id }) => id],
  ['Overdue', 'Total en retard', (plan) => money(plan.overdue, plan)],
  ['Plan status', 'État du plan', ({ status }, { locale }) => wordFor(status, locale)],
  ['Program', 'Programme', ({ program }) => program],
  ['Player', 'Joueur', ({ participant }) => participant?.name],
];
