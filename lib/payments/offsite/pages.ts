import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { withParameter } from '#lib/accounts/merchants/return-url.js';
import { errorFields } from '#lib/base/core/ports.js';
import { notFound } from '#lib/base/core/problem.js';
import { endpoint, redirect } from '#lib/base/http/message.js';
import { load } from '#lib/base/records/store.js';
import { lookUpOnHint } from '../hints.js';
import { paymentKind } from '../record.js';

/** Where Spreedly sends the payer after the bank. The token that it adds to the address proves nothing, and is not read. */
export const offsiteReturnPage = endpoint('GET', '/offsite/{merchantId}/{id}', async (base, _request, ref) => {
  const ctx = { ...base, actor: 'payer' };
  const merchant = await loadMerchant(ctx, ref.merchantId);
  const record = await load(ctx, paymentKind, ref);
  const { id, returnUrl, attempts } = record.state;
  if (returnUrl === undefined) throw notFound('offsite payment');
  try {
    if (attempts[0].status !== 'approved') await lookUpOnHint(ctx, merchant, record, attempts[0].reference);
  } catch (error) {
    ctx.log.error('A return was left to the next poll', { paymentId: id, ...errorFields(error) });
  }
  return redirect(withParameter(returnUrl, 'paymentId', id));
});
