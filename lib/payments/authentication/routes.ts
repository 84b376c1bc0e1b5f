import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { wrongState } from '#lib/base/core/problem.js';
import { ok } from '#lib/base/http/route.js';
import { load } from '#lib/base/records/store.js';
import { paymentKind } from '../record.js';
import { paymentSchema, paymentView } from '../view.js';
import { continueAuthentication, stepSchema } from './continue.js';

export const authenticationRoutes = [
  merchantRoute(
    {
      operation: 'continuePayment',
      method: 'POST',
      path: '/payments/{id}/continue',
      tag: 'Payments',
      summary: 'Go on with a payment after a step of 3-D Secure',
      description: 'Safe to repeat. Dues believes only Spreedly, and waits up to 5 seconds for the charge.',
      scope: 'write',
      body: z.strictObject({ step: stepSchema }),
      replies: { 200: paymentSchema },
    },
    async ({ ctx, merchant, params, body }) => {
      const record = await load(ctx, paymentKind, params);
      if (record.state.authentication === undefined) throw wrongState('This payment does not use 3-D Secure.');
      const { payment, finalize } = await continueAuthentication(ctx, merchant, record, body.step);
      const view = paymentView(payment);
      return ok({ ...view, nextAction: view.nextAction && { ...view.nextAction, finalize } });
    },
  ),
];
