import * as z from 'zod';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { text } from '#lib/base/core/fields.js';
import { Problem, unavailable } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { created, ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { create, isReplay, load, read, update } from '#lib/base/records/store.js';
import { createReceiver, redactReceiver } from '#lib/gateways/spreedly/exports.js';
import { RECEIVER_TOKEN, type Receiver, receiverKind, receiverSchema, receiverView } from './receiver.js';

const common = { tag: 'Card exports', scope: 'admin' } as const;

const receiverRequestSchema = z.strictObject({
  type: text(100).describe('A receiver type that Spreedly has approved, or `test`, which sends nothing.'),
  hostnames: z
    .array(text(200).regex(/^sftp:\/\/[\w.-]+(:\d+)?$/, 'Must be sftp://host, with no path'))
    .min(1)
    .max(10)
    .optional()
    .describe('Only for the type `test`. Spreedly fixes the hosts of the others.'),
  user: text(200),
  password: text(500).describe('Passed on to Spreedly, and not kept.'),
});

export const receiverRoutes = [
  merchantRoute(
    {
      ...common,
      operation: 'createSpreedlyReceiver',
      method: 'POST',
      path: '/spreedly/receivers',
      summary: 'Add an SFTP server to export cards to',
      body: receiverRequestSchema,
      replies: { 201: receiverSchema },
    },
    async ({ ctx, merchant, body, idSeed, request: mark }) => {
      const { id: merchantId, vault } = merchant;
      const ref = { merchantId, id: vault.id('rcv', idSeed) };
      // A plain digest of this request would let a reader of the table try passwords against it.
      const request = mark && { ...mark, fingerprint: vault.derive('request', mark.fingerprint).slice(0, 24) };
      const earlier = await read(ctx, receiverKind, ref);
      if (earlier && isReplay(earlier, request)) return created(receiverView(earlier.state));

      const outcome = await createReceiver(spreedlyOf(ctx, merchant), body);
      if (outcome.kind === 'unavailable')
        throw unavailable('gateway_unreachable', 'Spreedly gave no answer. Try again.');
      if (outcome.kind === 'refused') throw new Problem(422, 'gateway_rejected', `Spreedly says: ${outcome.reason}`);
      const state: Receiver = {
        ...ref,
        createdAt: ctx.now(),
        status: 'active',
        type: body.type,
        user: body.user,
        hostnames: outcome.hostnames,
        sealedToken: vault.seal(RECEIVER_TOKEN, outcome.token),
      };
      const saved = await create(ctx, receiverKind, { state, events: ['receiver.created'] }, { request });
      return created(receiverView(saved.state));
    },
  ),
  merchantRoute(
    {
      ...common,
      operation: 'listSpreedlyReceivers',
      method: 'GET',
      path: '/spreedly/receivers',
      summary: 'List receivers, newest first',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(receiverSchema) },
    },
    async ({ ctx, params, query }) =>
      ok(viewPage(await list(ctx, receiverKind, { ...params, ...query }), receiverView)),
  ),
  merchantRoute(
    {
      ...common,
      operation: 'deleteSpreedlyReceiver',
      method: 'DELETE',
      path: '/spreedly/receivers/{id}',
      summary: 'Delete a receiver, and its password at Spreedly',
      replies: { 200: receiverSchema },
    },
    async ({ ctx, merchant, params }) => {
      const known = await load(ctx, receiverKind, params);
      const token = merchant.vault.unseal(RECEIVER_TOKEN, known.state.sealedToken);
      if (known.state.status === 'active' && !(await redactReceiver(spreedlyOf(ctx, merchant), token))) {
        throw unavailable('gateway_unreachable', 'Spreedly did not confirm it. Try again.');
      }
      const { state } = await update(ctx, receiverKind, known, (receiver) =>
        receiver.status === 'active'
          ? { state: { ...receiver, status: 'deleted' as const }, events: ['receiver.deleted'] }
          : undefined,
      );
      return ok(receiverView(state));
    },
  ),
];
