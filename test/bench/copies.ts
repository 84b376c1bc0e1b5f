import { startContext } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { load } from '#lib/base/records/store.js';
import { enclose } from '#lib/base/records/stored.js';
import { paymentKind } from '#lib/payments/record.js';
import { startMeteredSandbox } from './cost/metered-sandbox.js';
import { CARD, paymentBody } from './requests.js';

const SURNAMES = ['Tremblay', 'Singh', 'Nguyen', 'Okafor'];

/** Gives `use` a sandbox and one real payment, for a row that needs more payments than could be made in its time. */
export async function withModelPayment<Result>(use: (sandbox, model) => Promise<Result>) {
  const { sandbox, request } = await startMeteredSandbox();
  try {
    const { id } = await request('POST', '/payments', paymentBody(sandbox.sportspay.tokenize('DEMO0001', CARD)));
    await sandbox.timeline.advance(0);
    const ctx = startContext(sandbox.account.services(), 60_000);
    return await use(sandbox, (await load(ctx, paymentKind, { merchantId: sandbox.merchantId, id })).state);
  } finally {
    await sandbox.close();
  }
}

/** The envelope of the `i`th copy, with its event still in its outbox. Each customer has two. */
export function copyOf(ctx, model, i: number, attempt = {}) {
  const family = Math.floor(i / 2);
  const state = {
    ...model,
    id: deriveId('pay', String(i)),
    paymentMethodId: deriveId('pm', String(i)),
    createdAt: model.createdAt - i,
    customer: { email: `family${family}@example.com`, name: `Camille ${SURNAMES[family % SURNAMES.length]}` },
    attempts: [{ ...model.attempts[0], ...attempt }],
  };
  return enclose(ctx, paymentKind, { state, events: ['payment.succeeded'] }, {});
}
