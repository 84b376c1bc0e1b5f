import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant } from '#lib/base/core/time.js';
import { created, ok } from '#lib/base/http/route.js';
import { load } from '#lib/base/records/store.js';
import { planKind } from '../record.js';
import { nextDaytime } from './daytime.js';
import { payerLink } from './link.js';
import { remind } from './remind.js';

const tag = 'Plans';

export const followUpRoutes = [
  merchantRoute(
    {
      operation: 'remindPayer',
      method: 'POST',
      path: '/plans/{id}/remind',
      tag,
      summary: 'Mail the payer about what is past due, or else what is due next',
      description: "At most once an hour. Outside the merchant's daytime the mail waits for the morning.",
      scope: 'write',
      replies: { 200: z.object({ sendAt: instantSchema }) },
    },
    async ({ ctx, merchant, params, request }) => {
      const state = await remind(ctx, merchant, params, request);
      return ok({ sendAt: instant(nextDaytime(merchant, state.followUp.remindedAt ?? ctx.now())) });
    },
  ),
  merchantRoute(
    {
      operation: 'createPayerLink',
      method: 'POST',
      path: '/plans/{id}/payer-link',
      tag,
      summary: "Get a link to the payer's page",
      description: 'Whoever has the link can see the plan, pay it and change its card.',
      scope: 'write',
      replies: { 201: z.object({ url: z.string(), expiresAt: instantSchema }) },
    },
    async ({ ctx, merchant, params }) => {
      const { url, expiresAt } = payerLink(ctx, merchant, (await load(ctx, planKind, params)).state);
      return created({ url, expiresAt: instant(expiresAt) });
    },
  ),
];
