import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { ParamsOf } from '#lib/base/http/message.js';
import { type Answer, type Call, type Route, type RouteSpec, route } from '#lib/base/http/route.js';
import { PLATFORM } from '#lib/base/records/kind.js';

/** One route under each merchant, and its twin under `/v1/platform`, where `merchantId` is `PLATFORM`. */
export function ownerRoutes<Path extends string, Body = undefined, Query = undefined>(
  spec: RouteSpec<Path, Body, Query>,
  handle: (call: Call<ParamsOf<Path> & { merchantId: string }, Body, Query>) => Promise<Answer>,
): Route[] {
  const twin = route(spec, (call) => handle({ ...call, params: Object.assign({ merchantId: PLATFORM }, call.params) }));
  return [
    merchantRoute(spec, handle),
    {
      ...twin,
      operation: spec.operation.replace(/[A-Z]/, 'Platform$&'),
      path: `/v1/platform${spec.path}`,
      summary: `${spec.summary} (platform)`,
      platformOnly: true,
    },
  ];
}
