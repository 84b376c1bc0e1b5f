import { Hono } from 'hono';
import { html } from 'hono/html';
import * as z from 'zod';
import { OFFSITE_OUTCOMES, type OffsiteOutcome, payOffsite } from '../offsite.js';
import type { Transaction } from '../records.js';
import type { State } from '../state.js';
import { framePage } from './frame.js';
import { integrityOf, LIBRARIES } from './libraries.js';
import { challengePages } from './three-d-secure.js';

const BUTTONS: Record<OffsiteOutcome, string> = {
  succeeded: 'Pay now',
  processing: 'Pay by debit, in a few days',
  failed_try: 'Cancel this try',
  failed: 'Refuse the payment',
};
const ANY_ORIGIN = { 'access-control-allow-origin': '*' };

function offsitePurchase(state: State, token: string): Transaction | undefined {
  const transaction = state.transactions.get(token);
  return transaction?.type === 'OffsitePurchase' ? transaction : undefined;
}

function money({ amount, currency }: Transaction): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency: currency ?? 'EUR' });
  return format.format(amount / 10 ** (format.resolvedOptions().maximumFractionDigits ?? 0));
}

/** What browsers load: the libraries, their frames, and the bank. */
export const pages = new Hono<{ Bindings: { state: State } }>();

for (const { directory, file, script } of LIBRARIES) {
  pages.get(`${directory}/${file}`, (exchange) =>
    exchange.body(script, 200, { ...ANY_ORIGIN, 'content-type': 'text/javascript; charset=utf-8' }),
  );
  pages.get(`${directory}/sri-manifest.json`, (exchange) => {
    const hashes = ['sha384', 'sha512'].map((hash) => [hash, integrityOf(script, hash)] as const);
    return exchange.json({ [file]: Object.fromEntries(hashes) }, 200, ANY_ORIGIN);
  });
}

pages.route('/', challengePages);

pages.get('/checkout/frame', (exchange) => exchange.html(framePage(exchange.req.query('field'))));

pages.get('/bank/:token', (exchange) => {
  const purchase = offsitePurchase(exchange.env.state, exchange.req.param('token'));
  if (purchase === undefined) return exchange.notFound();
  return exchange.html(html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Sandbox bank</title>
<body style="font: 16px system-ui, sans-serif; max-width: 24rem; margin: 3rem auto"><main>
<h1>Sandbox bank</h1><p>A payment of ${money(purchase)} is asked for. No real money moves.</p>
<form method="post" style="display: grid; gap: 8px">
${OFFSITE_OUTCOMES.map((outcome) => html`<button name="outcome" value="${outcome}" style="padding: 10px">${BUTTONS[outcome]}</button>`)}
</form></main></body></html>`);
});

pages.post('/bank/:token', async (exchange) => {
  const { state } = exchange.env;
  const purchase = offsitePurchase(state, exchange.req.param('token'));
  if (purchase === undefined) return exchange.notFound();
  const outcome = z.enum(OFFSITE_OUTCOMES).safeParse((await exchange.req.parseBody()).outcome).data;
  if (outcome === undefined) return exchange.text(`Send an outcome: ${OFFSITE_OUTCOMES.join(', ')}.`, 422);
  return exchange.redirect(payOffsite(state, purchase.token, outcome).returnUrl, 303);
});
