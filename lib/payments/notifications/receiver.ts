import { isNotificationSecret } from '#lib/accounts/merchants/address.js';
import type { BaseServices } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { notFound } from '#lib/base/core/problem.js';
import { PROVIDERS } from '#lib/base/core/providers.js';
import { checkSize, endpoint } from '#lib/base/http/message.js';
import type { Notification } from './message.js';

/** Escaped as JSON, a body of this size still fits an SQS message of 1 MiB. */
const BODY_BYTES_MAX = 160 * 1024;

const headers = { 'content-type': 'text/plain' };

export const receiverEndpoint = endpoint(
  'POST',
  '/notifications/{provider}/{merchantId}/{secret}',
  async (ctx: BaseServices, request, { merchantId, secret, ...params }) => {
    const provider = PROVIDERS.find((name) => name === params.provider);
    if (provider === undefined || !(await isNotificationSecret(ctx, merchantId, secret))) throw notFound('address');
    checkSize(request.body, BODY_BYTES_MAX);
    // SportsPay can carry its fields in the query string instead of the body.
    const notification: Notification = { provider, merchantId, body: request.body.toString() || request.rawQuery };
    try {
      // SQS refuses some characters that JSON leaves as they are.
      await ctx.queues.send('notifications', [JSON.stringify(notification).replace(/[\ufffe\uffff]/g, '?')]);
    } catch (error) {
      ctx.log.error('A notification could not be queued', { merchantId, ...errorFields(error) });
      return { status: 503, headers, body: 'RETRY' };
    }
    return { status: 200, headers, body: 'OK' };
  },
);
