import type { Book } from '../books.js';
import * as accounts from './accounts.js';
import { authenticate, complete, showAuthentication } from './authentication.js';
import { type Call, ok, type Reply } from './call.js';
import { inquire, inquiryView, showInquiry } from './card-updates.js';
import { charge, confirmByCard, purchaseByReference } from './charges.js';
import { startExport } from './exports.js';
import { followOn } from './follow-ons.js';
import * as lists from './lists.js';
import * as receivers from './receivers.js';
import type { Json, Owned } from './records.js';
import { allOwned } from './state.js';
import { recacheFromBrowser, tokenizeFromBrowser } from './tokenization.js';
import * as vault from './vault.js';

export type Route = [method: string, path: string, message: string, handle: (call: Call) => Reply];

function list<Value extends Owned>(call: Call, root: string, book: Book<Value>, view: (record: Value) => Json): Reply {
  return ok({ [root]: lists.page(call, allOwned(book, call.environment.key)).map((record) => view(record)) });
}

/** Called by the card frames, which know only the environment's key. */
export const BROWSER_ROUTES: Route[] = [
  ['POST', '/payment_methods/restricted', 'AddPaymentMethod', tokenizeFromBrowser],
  ['POST', '/payment_methods/restricted/:token/recache', 'Recache', recacheFromBrowser],
];

export const ROUTES: Route[] = [
  ['POST', '/gateways/:token/purchase', 'Purchase', (call) => charge(call, 'Purchase')],
  ['POST', '/gateways/:token/authorize', 'Authorize', (call) => charge(call, 'Authorization')],
  ['POST', '/gateways/:token/verify', 'Verify', (call) => charge(call, 'Verification')],
  ['POST', '/transactions/:token/purchase', 'Purchase', purchaseByReference],
  ['POST', '/transactions/:token/confirm', 'Confirm', confirmByCard],
  ['POST', '/transactions/:token/capture', 'Capture', (call) => followOn(call, 'Capture')],
  ['POST', '/transactions/:token/void', 'Void', (call) => followOn(call, 'Void')],
  ['POST', '/transactions/:token/credit', 'Credit', (call) => followOn(call, 'Credit')],
  ['GET', '/transactions/:token', 'Show', (call) => showAuthentication(call) ?? lists.showTransaction(call)],
  ['POST', '/sca/providers/:token/authenticate', 'Authenticate', authenticate],
  ['POST', '/transactions/:token/complete', 'Complete', complete],
  ['GET', '/transactions/:token/transcript', 'Show', lists.showTranscript],
  ['GET', '/payments/:token', 'Show', lists.showPayment],
  ['PATCH', '/transactions/:token', 'Sync', lists.syncTransaction],
  ['GET', '/transactions', 'List', (call) => lists.listTransactions(call, 'environment')],
  ['GET', '/gateways/:token/transactions', 'List', (call) => lists.listTransactions(call, 'gateway')],
  ['GET', '/payment_methods/:token/transactions', 'List', (call) => lists.listTransactions(call, 'card')],

  ['GET', '/payment_methods/events', 'Events', lists.listEvents],
  ['GET', '/payment_methods/events/:token', 'Events', lists.showEvent],
  ['GET', '/payment_methods/:token/events', 'Events', lists.listEvents],
  ['POST', '/payment_methods', 'AddPaymentMethod', vault.createMethod],
  ['GET', '/payment_methods', 'ShowPaymentMethod', lists.listMethods],
  ['GET', '/payment_methods/:token', 'ShowPaymentMethod', vault.showMethod],
  ['PUT', '/payment_methods/:token', 'UpdatePaymentMethod', vault.updateMethod],
  ['PUT', '/payment_methods/:token/update_gratis', 'UpdatePaymentMethod', vault.updateMethod],
  ['DELETE', '/payment_methods/:token/metadata', 'UpdatePaymentMethod', vault.dropMetadata],
  ['PUT', '/payment_methods/:token/retain', 'Retain', vault.retain],
  ['PUT', '/payment_methods/:token/redact', 'Redact', vault.redact],
  ['POST', '/payment_methods/:token/recache', 'Recache', vault.recache],

  ['POST', '/card_refresher/inquiry', 'Inquiry', inquire],
  ['PUT', '/card_refresher/inquiry', 'Inquiry', inquire],
  ['GET', '/card_refresher/inquiry/:token', 'Inquiry', showInquiry],
  [
    'GET',
    '/card_refresher/inquiries',
    'Inquiry',
    (call) => list(call, 'inquiries', call.state.inquiries, (inquiry) => inquiryView(call.state, inquiry)),
  ],

  ['POST', '/receivers', 'Receiver', receivers.createReceiver],
  ['GET', '/receivers', 'Receiver', (call) => list(call, 'receivers', call.state.receivers, receivers.receiverView)],
  ['GET', '/receivers/:token', 'Receiver', receivers.showReceiver],
  ['PUT', '/receivers/:token', 'Receiver', receivers.updateReceiver],
  ['PUT', '/receivers/:token/redact', 'Receiver', receivers.redactReceiver],
  ['POST', '/receivers/:token/export', 'Export', startExport],

  ['POST', '/gateways', 'Gateway', accounts.createGateway],
  ['GET', '/gateways', 'Gateway', (call) => list(call, 'gateways', call.state.gateways, accounts.gatewayView)],
  ['GET', '/gateways/:token', 'Gateway', accounts.showGateway],
  ['PUT', '/gateways/:token/redact', 'Gateway', accounts.redactGateway],
  ['POST', '/certificates', 'Certificate', accounts.createCertificate],
  [
    'GET',
    '/certificates',
    'Certificate',
    (call) => list(call, 'certificates', call.state.certificates, accounts.certificateView),
  ],
  ['POST', '/environments/:token/regenerate_signing_secret', 'Environment', accounts.regenerateSigningSecret],
];
