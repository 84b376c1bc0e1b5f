import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { DAY, SECOND } from '#lib/base/core/time.js';
import { type Caller, hasScope } from '#lib/base/http/access.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { created, ok, type Route } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { ownerRoutes } from '../log/owner-routes.js';
import { type EndpointState, endpointKind, endpointSchema, endpointView, redactedView } from './endpoint.js';
import {
  changeEndpoint,
  checkUrl,
  createEndpoint,
  edited,
  endpointChangesSchema,
  loadEndpoint,
  newEndpointSchema,
} from './manage.js';
import { newSealedSecret, secretsOf } from './secrets.js';
import { typeWarnings, warningsSchema } from './warnings.js';

const tag = 'Webhooks';
const path = '/webhook-endpoints/{id}';
const replies = { 200: endpointSchema };
const DAY_SECONDS = DAY / SECOND;

const withSecretSchema = endpointSchema.extend({ secret: z.string().describe('Verifies the signatures.') });

async function withSecret(ctx: Context, endpoint: EndpointState): Promise<object> {
  const [secret] = await secretsOf(ctx, endpoint);
  return { ...endpointView(endpoint), secret };
}

const viewFor = (caller: Caller): typeof endpointView => (hasScope(caller, 'admin') ? endpointView : redactedView);

export const endpointRoutes = (eventTypes: string[]): Route[] => [
  ...ownerRoutes(
    {
      operation: 'createWebhookEndpoint',
      method: 'POST',
      path: '/webhook-endpoints',
      tag,
      summary: 'Add a webhook endpoint',
      description: "It gets the events from now on. One of the platform's gets those of every merchant.",
      scope: 'admin',
      body: newEndpointSchema,
      replies: { 201: withSecretSchema.extend({ warnings: warningsSchema }) },
    },
    async ({ ctx, params, body, idSeed, request }) => {
      const endpoint = await createEndpoint(ctx, params.merchantId, body, { idSeed, request });
      return created({ ...(await withSecret(ctx, endpoint)), warnings: typeWarnings(endpoint.types, eventTypes) });
    },
  ),
  ...ownerRoutes(
    {
      operation: 'listWebhookEndpoints',
      method: 'GET',
      path: '/webhook-endpoints',
      tag,
      summary: 'List webhook endpoints',
      description: 'Only an admin key sees more of a URL than its origin.',
      scope: 'read',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(endpointSchema) },
    },
    async ({ ctx, caller, params, query }) =>
      ok(viewPage(await list(ctx, endpointKind, { ...params, group: 'current', ...query }), viewFor(caller))),
  ),
  ...ownerRoutes(
    { operation: 'getWebhookEndpoint', method: 'GET', path, tag, summary: 'Read an endpoint', scope: 'read', replies },
    async ({ ctx, caller, params }) => ok(viewFor(caller)(await loadEndpoint(ctx, params))),
  ),
  ...ownerRoutes(
    {
      operation: 'updateWebhookEndpoint',
      method: 'PATCH',
      path,
      tag,
      summary: 'Change, disable or enable an endpoint',
      description: 'Once enabled again, it gets the events that were logged while it was disabled.',
      scope: 'admin',
      body: endpointChangesSchema,
      replies: { 200: endpointSchema.extend({ warnings: warningsSchema }) },
    },
    async ({ ctx, params, body, request }) => {
      checkUrl(ctx, body.url);
      const endpoint = await changeEndpoint(ctx, params, (state, now) => edited(state, body, now), request);
      return ok({ ...endpointView(endpoint), warnings: typeWarnings(endpoint.types, eventTypes) });
    },
  ),
  ...ownerRoutes(
    {
      operation: 'deleteWebhookEndpoint',
      method: 'DELETE',
      path,
      tag,
      summary: 'Delete an endpoint',
      scope: 'admin',
      replies,
    },
    async ({ ctx, params, request }) => {
      const endpoint = await changeEndpoint(
        ctx,
        params,
        (state, at) => ({ state: { ...state, status: 'deleted', round: { at } } }),
        request,
      );
      return ok(endpointView(endpoint));
    },
  ),
  ...ownerRoutes(
    {
      operation: 'rotateWebhookSecret',
      method: 'POST',
      path: `${path}/rotate-secret`,
      tag,
      summary: "Replace an endpoint's secret",
      scope: 'admin',
      body: z.strictObject({
        overlapSeconds: z
          .int()
          .min(0)
          .max(7 * DAY_SECONDS)
          .default(DAY_SECONDS)
          .describe('How long messages are signed with the old secret too.'),
      }),
      replies: { 200: withSecretSchema },
    },
    async ({ ctx, params, body, request }) => {
      const sealedSecret = await newSealedSecret(ctx, await loadEndpoint(ctx, params));
      const rotate = (state: EndpointState, now: number): { state: EndpointState } => {
        const previous = { sealedSecret: state.sealedSecret, until: now + body.overlapSeconds * SECOND };
        return { state: { ...state, sealedSecret, previous } };
      };
      return ok(await withSecret(ctx, await changeEndpoint(ctx, params, rotate, request)));
    },
  ),
];
