import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { ParamsOf } from '#lib/base/http/message.js';
import type { Route, RouteSpec } from '#lib/base/http/route.js';
import { answerFor } from './answers.js';
import { changePlan } from './changes.js';
import type { Edit } from './edits.js';
import { planSchema } from './view.js';

type EditSpec<Path extends string, Body> = Pick<
  RouteSpec<Path, Body, undefined>,
  'operation' | 'path' | 'summary' | 'description' | 'body'
> & { method?: RouteSpec['method']; status?: 200 | 201 };

/** A route that makes one edit to the plan `{id}`. 202 means that it is on record, and Dues will see it through. */
export function editRoute<Path extends `/plans/{id}/${string}`, Body = undefined>(
  { method = 'POST', status = 200, ...spec }: EditSpec<Path, Body>,
  editOf: (body: Body, params: ParamsOf<Path>) => Edit,
): Route {
  return merchantRoute(
    { ...spec, method, tag: 'Plans', scope: 'write', replies: { [status]: planSchema, 202: planSchema } },
    async ({ ctx, merchant, params, body, request }) => {
      const { id } = params as ParamsOf<'/plans/{id}'>;
      return answerFor(await changePlan(ctx, merchant, id, editOf(body, params), request), status);
    },
  );
}
