import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { customerSchema, ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { create, load } from '#lib/base/records/store.js';
import { type Erasure, erasureKind, erasureSchema, erasureView } from './record.js';
import { SEALED_EMAIL } from './wake.js';

const tag = 'Erasure';

const emailSchema = customerSchema.shape.email.refine(
  (email) => email.toLowerCase() !== ERASED_CUSTOMER.email,
  'Is already erased',
);

export const erasureRoutes = [
  merchantRoute(
    {
      operation: 'createErasure',
      method: 'POST',
      path: '/erasures',
      tag,
      summary: "Erase a customer's personal details",
      description:
        'Their payments, checkouts and plans keep every amount and date, in the event log too. Their saved cards are deleted. A live plan is erased once it has ended. This cannot be undone.',
      scope: 'admin',
      body: z.strictObject({ email: emailSchema }),
      replies: { 202: erasureSchema },
    },
    async ({ ctx, merchant: { id: merchantId, vault }, body, idSeed, request }) => {
      const createdAt = ctx.now();
      const work = { sealedEmail: vault.seal(SEALED_EMAIL, body.email), dueAt: createdAt };
      const state: Erasure = { merchantId, id: vault.id('era', idSeed), createdAt, erased: 0, waitingFor: [], work };
      return accepted(
        erasureView((await create(ctx, erasureKind, { state, events: ['erasure.created'] }, { request })).state),
      );
    },
  ),
  merchantRoute(
    {
      operation: 'getErasure',
      method: 'GET',
      path: '/erasures/{id}',
      tag,
      summary: 'Read how far an erasure has got',
      scope: 'admin',
      replies: { 200: erasureSchema },
    },
    async ({ ctx, params }) => ok(erasureView((await load(ctx, erasureKind, params)).state)),
  ),
];
