import type { ParamsOf, PathParams } from '#lib/base/http/message.js';
import type { Answer, Call, Route, RouteSpec } from '#lib/base/http/route.js';
import { loadMerchant, type Merchant } from './merchant.js';

export const MERCHANT_PATH = '/v1/merchants/{merchantId}';

export interface MerchantCall<Params, Body, Query> extends Call<Params, Body, Query> {
  merchant: Merchant;
}

/** A route whose `path` follows `/v1/merchants/{merchantId}`. With `{id}` in it, `params` is a record's `Ref`. */
export function merchantRoute<Path extends string, Body = undefined, Query = undefined>(
  spec: RouteSpec<Path, Body, Query>,
  handle: (call: MerchantCall<ParamsOf<Path> & { merchantId: string }, Body, Query>) => Promise<Answer>,
): Route {
  return {
    ...spec,
    path: `${MERCHANT_PATH}${spec.path}`,
    async handle(untyped: Call<PathParams, unknown, unknown>) {
      const call = untyped as Call<ParamsOf<Path> & { merchantId: string }, Body, Query>;
      return handle({ ...call, merchant: await loadMerchant(call.ctx, call.params.merchantId) });
    },
  };
}
