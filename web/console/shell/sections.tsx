import type { JSX } from 'preact';
import { BooksPage } from '../books/books.js';
import { DepositPage } from '../books/deposits.js';
import { BulkActionPage, BulkActionsPage } from '../bulk/bulk.js';
import type { Place } from '../navigation.js';
import { OverviewPage } from '../overview/overview.js';
import { FamilyPage } from '../pages/family.js';
import { MailPage } from '../pages/mail.js';
import { ReconciliationPage } from '../pages/reconciliation.js';
import { SearchPage } from '../pages/search.js';
import { WebhooksPage } from '../pages/webhooks.js';
import { PaymentPage } from '../payments/payment.js';
import { PaymentsPage } from '../payments/payments.js';
import { PastDuePage } from '../plans/past-due.js';
import { PlanPage } from '../plans/plan.js';
import { PlansPage } from '../plans/plans.js';
import { ReviewsPage } from '../reviews/reviews.js';
import { SpreadsheetsPage } from '../spreadsheets/spreadsheets.js';
import { can } from '../store.js';
import { TimelinePage } from '../timeline/timeline.js';
import type { IconName } from '../ui/icon.js';
import type { Words } from '../words.js';

export interface Section {
  /** The first part of its pages' paths. */
  name: string;
  /** Without it the section is reached only by links. */
  menu?: { icon: IconName; label: Words };
  isAllowed?: () => boolean;
  Page: (place: Place) => JSX.Element;
}

export const SECTIONS: Section[] = [
  { name: '', menu: { icon: 'overview', label: ['Overview', 'Aperçu'] }, Page: OverviewPage },
  { name: 'past-due', menu: { icon: 'clock', label: ['Past due', 'En retard'] }, Page: PastDuePage },
  {
    name: 'payments',
    menu: { icon: 'card', label: ['Payments', 'Paiements'] },
    Page: (place) => (place.id ? <PaymentPage id={place.id} /> : <PaymentsPage {...place} />),
  },
  {
    name: 'plans',
    menu: { icon: 'calendar', label: ['Plans', 'Plans'] },
    Page: (place) => (place.id ? <PlanPage id={place.id} /> : <PlansPage {...place} />),
  },
  {
    name: 'bulk-actions',
    menu: { icon: 'layers', label: ['Bulk actions', 'Actions groupées'] },
    Page: (place) => (place.id ? <BulkActionPage {...place} /> : <BulkActionsPage />),
  },
  {
    name: 'books',
    menu: { icon: 'book', label: ['Books', 'Comptabilité'] },
    Page: (place) => (place.id ? <DepositPage id={place.id} /> : <BooksPage {...place} />),
  },
  { name: 'review-items', menu: { icon: 'flag', label: ['Review items', 'À vérifier'] }, Page: ReviewsPage },
  { name: 'mail', menu: { icon: 'mail', label: ['Mail', 'Courriels'] }, Page: MailPage },
  {
    name: 'reconciliations',
    menu: { icon: 'balance', label: ['Reconciliation', 'Rapprochement'] },
    Page: ReconciliationPage,
  },
  {
    name: 'spreadsheets',
    menu: { icon: 'sheet', label: ['Import and export', 'Import et export'] },
    Page: SpreadsheetsPage,
  },
  {
    name: 'webhooks',
    menu: { icon: 'bolt', label: ['Webhooks', 'Webhooks'] },
    isAllowed: () => can('admin'),
    Page: WebhooksPage,
  },
  { name: 'family', Page: FamilyPage },
  { name: 'search', Page: SearchPage },
  { name: 'timelines', Page: TimelinePage },
];
