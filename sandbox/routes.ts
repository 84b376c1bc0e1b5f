// The routes that exist only in the sandbox.

import * as z from 'zod';
import { accountsOf } from '#lib/accounts/merchants/former-accounts.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid, notFound } from '#lib/base/core/problem.js';
import { DAY, instant } from '#lib/base/core/time.js';
import type { Endpoint } from '#lib/base/http/message.js';
import type { LocalAccount } from './aws/account.js';
import type { StandIns } from './aws/stand-ins.js';
import { control, testCardSchema } from './control.js';
import type { Simulators } from './gateways.js';
import { portalRoute } from './portal.js';
import type { Timeline } from './runtime/timeline.js';
import { ALL_FAULTS, type FaultQueue } from './simulators/faults.js';
import { OFFSITE_OUTCOMES } from './simulators/spreedly/offsite.js';
import { switchRoutes } from './switches.js';
import { tokensFor } from './vendors.js';

export interface Controls extends Simulators {
  timeline: Timeline;
  faults: FaultQueue;
  standIns: StandIns;
  account: LocalAccount;
}

const ADVANCE_SECONDS_MAX = (5 * 366 * DAY) / 1_000;

/** A checkout's `url` can be a page of Dues that sends the browser on to the gateway. */
async function hostedPageOf(ctx: Context, url: string): Promise<string> {
  if (!url.startsWith(`${ctx.config.publicUrl}/`)) return url;
  return (await fetch(url, { redirect: 'manual' })).headers.get('location') ?? url;
}

export function controlRoutes({ timeline, faults, standIns, account, sportspay, spreedly }: Controls): Endpoint[] {
  const nothing = z.strictObject({});
  return [
    control('GET', '/clock', nothing, (_input, ctx) => ({ now: instant(ctx.now()) })),
    control(
      'POST',
      '/clock',
      z.strictObject({ advanceSeconds: z.number().min(0).max(ADVANCE_SECONDS_MAX) }),
      async (input, ctx) => {
        await timeline.advance(Math.round(input.advanceSeconds * 1_000));
        return { now: instant(ctx.now()) };
      },
    ),
    control('POST', '/pay', z.strictObject({ url: z.url(), card: testCardSchema }), async (input, ctx) => {
      const paid = sportspay.pay(await hostedPageOf(ctx, input.url), input.card);
      if (paid === undefined) throw notFound('open payment page');
      return paid;
    }),
    control('POST', '/tokens', z.strictObject({ merchantId: z.string(), card: testCardSchema }), async (input, ctx) => {
      const merchant = await loadMerchant(ctx, input.merchantId);
      if (!merchant.sportspay && !merchant.spreedly) throw invalid('merchantId', 'This merchant has no gateway');
      return tokensFor({ sportspay, spreedly }, merchant, input.card);
    }),
    control(
      'POST',
      '/bank',
      z.strictObject({ transactionToken: z.string(), outcome: z.enum(OFFSITE_OUTCOMES).default('succeeded') }),
      ({ transactionToken, outcome }) => {
        if (!spreedly.isOffsite(transactionToken)) throw notFound('offsite payment');
        return spreedly.payOffsite(transactionToken, outcome);
      },
    ),
    control(
      'POST',
      '/faults',
      z.strictObject({
        message: z.string().min(1).max(40),
        fault: z.enum(ALL_FAULTS),
        times: z.int().min(1).default(1),
        server: z.literal([0, 1]).optional(),
      }),
      (input) => {
        faults.add(input.message, input.fault, input.times, input.server);
        return input;
      },
    ),
    control('DELETE', '/faults', nothing, () => {
      faults.clear();
      return {};
    }),
    ...switchRoutes({ sportspay, spreedly }),
    portalRoute({ sportspay, spreedly }),
    control('GET', '/ledger', z.strictObject({ merchantId: z.string() }), async ({ merchantId }, ctx) => {
      const merchant = await loadMerchant(ctx, merchantId);
      return {
        data: [
          ...accountsOf(merchant, 'sportspay').flatMap((account) => sportspay.ledger(account)),
          ...accountsOf(merchant, 'spreedly').flatMap((account) => spreedly.ledger(account)),
        ],
      };
    }),
    control('GET', '/mail', nothing, () => ({ data: [...standIns.ses.mailbox.values()] })),
    // With these `dues redrive` treats the sandbox's queues as it treats those on AWS.
    control('GET', '/queues', nothing, () => ({ endpoint: account.sqs.url, queues: account.sqs.queues })),
    control('POST', '/queues/poll', nothing, () => {
      account.pokeQueues();
      return {};
    }),
  ];
}
