// The two places where a payer's browser touches Dues: on the way to the gateway's page, and on the way back.

import { html } from 'hono/html';
import { parse, serialize } from 'hono/utils/cookie';
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { sameSecret } from '#lib/base/core/ids.js';
import { errorFields } from '#lib/base/core/ports.js';
import { notFound } from '#lib/base/core/problem.js';
import { noticeReply, pageReply } from '#lib/base/http/html.js';
import { endpoint, type HttpReply, type HttpRequest, redirect } from '#lib/base/http/message.js';
import { publishingOnce } from '#lib/base/records/nudge.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { type ReturnHint, readReturn } from '#lib/gateways/sportspay/hosted.js';
import { confirm } from './confirm.js';
import { type Checkout, checkoutKind } from './record.js';
import { hinted, returned } from './rules.js';
import { hostedUrlOf, secureIdOf } from './session.js';
import { checkoutIdOf } from './session-pointer.js';
import { current } from './watchdog.js';

const COOKIE = 'dues_checkout';
const COOKIE_SECONDS = 86_400;

/** How long a second return waits for the first to finish, so that both send the payer on with a final status. */
const WAIT_STEPS_MS = [50, 100, 200, 400, 800];

const TEXTS = {
  en: {
    wait: 'One moment…',
    title: 'The payment was not completed',
    text: 'Nothing was charged. Go back to the site that sent you here to try again.',
  },
  fr: {
    wait: 'Un instant…',
    title: 'Le paiement n’a pas été effectué',
    text: 'Rien n’a été débité. Retournez au site d’où vous venez pour réessayer.',
  },
};

async function sendOn(ctx: Context, merchant: Merchant, checkout: Checkout): Promise<HttpReply> {
  const { id, status, locale, returnHint = '' } = checkout;
  const url = new URL(checkout.returnUrl);
  // Added by hand, because `searchParams` would rewrite the platform's own query.
  url.search = `${url.search}${url.search === '' ? '' : '&'}checkoutId=${id}`;
  if (checkout.mode === 'redirect') return redirect(url.href);
  return pageReply({
    locale,
    title: TEXTS[locale].wait,
    script: 'frame-return.js',
    frameAncestors: [url.origin, ...ctx.config.allowedOrigins, ...merchant.allowedOrigins],
    content: html`<p id="result" role="status" data-id="${id}" data-status="${status}" data-hint="${returnHint}" data-return-url="${url.href}">${TEXTS[locale].wait}</p>`,
  });
}

async function takeReturn(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Checkout>,
  hint: ReturnHint,
): Promise<Checkout> {
  let isFirst = false;
  let record: Stored<Checkout> = await update(ctx, checkoutKind, known, (checkout, now) => {
    isFirst = checkout.status === 'open';
    return returned(checkout, hint, now, now);
  });
  try {
    if (isFirst) return (await confirm(ctx, merchant, record)).state;
    for (const waitMs of WAIT_STEPS_MS) {
      if (record.state.status !== 'confirming') break;
      await ctx.pause(waitMs);
      record = await load(ctx, checkoutKind, record.state);
    }
  } catch (error) {
    // The return is on record, so the watchdog finishes the job and the payer need not see an error.
    ctx.log.error('A return was left to the watchdog', { checkoutId: record.state.id, ...errorFields(error) });
  }
  return record.state;
}

async function comeBack(
  base: Context,
  request: HttpRequest,
  params: { merchantId: string; id?: string },
): Promise<HttpReply> {
  const ctx = { ...base, actor: 'payer' };
  const merchant = await loadMerchant(ctx, params.merchantId);
  const { secureId, hint } = readReturn(request.rawQuery);
  const id =
    params.id ??
    (secureId ? await checkoutIdOf(ctx, merchant.id, secureId) : parse(request.cookies.join('; '))[COOKIE]);
  if (id === undefined || !/^chk_\w{24}$/.test(id)) {
    if (secureId !== undefined || id !== undefined) throw notFound('checkout');
    return noticeReply({ locale: merchant.locale, ...TEXTS[merchant.locale], frameAncestors: ['*'] });
  }
  const record = await load(ctx, checkoutKind, { merchantId: merchant.id, id });
  if (secureId !== undefined && sameSecret(secureId, secureIdOf(merchant, record.state))) {
    return sendOn(ctx, merchant, await publishingOnce(ctx, (held) => takeReturn(held, merchant, record, hint)));
  }
  return sendOn(ctx, merchant, (await update(ctx, checkoutKind, record, (checkout) => hinted(checkout, hint))).state);
}

export const checkoutPages = [
  endpoint('GET', '/checkout/{merchantId}/{id}', async (ctx, _request, ref) => {
    const merchant = await loadMerchant(ctx, ref.merchantId);
    const { state } = await current(ctx, await load(ctx, checkoutKind, ref));
    if (state.status !== 'open') return sendOn(ctx, merchant, state);
    const reach =
      state.mode === 'embedded'
        ? ({ sameSite: 'None', secure: true, partitioned: true } as const)
        : ({ sameSite: 'Lax', secure: ctx.config.publicUrl.startsWith('https:') } as const);
    const cookie = serialize(COOKIE, state.id, {
      path: `/return/${merchant.id}`,
      maxAge: COOKIE_SECONDS,
      httpOnly: true,
      ...reach,
    });
    return redirect(hostedUrlOf(merchant, state), [cookie]);
  }),
  endpoint('GET', '/return/{merchantId}', comeBack),
  endpoint('GET', '/return/{merchantId}/{id}', comeBack),
];
