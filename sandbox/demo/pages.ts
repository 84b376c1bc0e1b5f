import { html, raw } from 'hono/html';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import type { Markup } from '#lib/base/http/html.js';
import type { HttpReply } from '#lib/base/http/message.js';
import type { Checkout, Payment, Plan } from '#lib/client/index.js';

export const TIME_ZONE = 'America/Toronto';

const money = (amount: number): string => formatMoney(amount, 'CAD');
const badge = (status: string): Markup => html`<span class="badge ${status}">${status.replaceAll('_', ' ')}</span>`;

async function page(ctx: Context, title: string, content: Markup): Promise<HttpReply> {
  const document = await html`${raw('<!doctype html>')}
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/assets/demo.css">
<script src="${ctx.config.publicUrl}/assets/dues.js"></script>
<script defer src="/assets/demo.js"></script>
</head>
<body>
<main class="card"><p class="club">Riverside Soccer Club</p><h1>${title}</h1>${content}<p id="error" role="alert"></p></main>
<footer>A demo of Dues, where today is ${dateIn(TIME_ZONE, ctx.now())}. No real money moves.<br>
Card 4111 1111 1111 1111 approves; 4000 0000 0000 9995 has no funds. <a href="/docs">API reference</a></footer>
</body>
</html>`;
  return { status: 200, headers: { 'content-type': 'text/html; charset=utf-8' }, body: document.toString() };
}

export function registrationPage(
  ctx: Context,
  { fee, description, accept }: { fee: number; description: string; accept: string },
): Promise<HttpReply> {
  const euros = formatMoney(fee, 'EUR');
  const way = (name: string, label: string, hint: string): Markup =>
    html`<button name="way" value="${name}" class="way"><strong>${label}</strong><span>${hint}</span></button>`;
  return page(
    ctx,
    `${description}: ${money(fee)}`,
    html`<form id="registration">
      <label>Parent’s name <input name="name" value="Sample Parent" required></label>
      <label>Email <input name="email" type="email" value="parent@example.com" required></label>
      ${way('redirect', 'Pay now', 'On the gateway’s own page')}
      ${way('plan', 'Pay in three', `${money(fee / 3)} a month, from tomorrow`)}
      ${way('embedded', 'Pay here', 'The gateway’s page, embedded in this one')}
      ${way('direct', 'Use our card form', 'The card becomes a token in the browser')}
      ${way('hosted', 'Use hosted fields', 'Spreedly’s frames, in a form of ours')}
      ${way('secure', 'Confirm with your bank', `3-D Secure through Spreedly, as ${euros} to a European club`)}
      ${way('offsite', 'Go to your bank', `iDEAL or SEPA through Spreedly, as ${euros} to a European club`)}
    </form>
    <div id="frame"></div>
    <form id="direct" hidden>
      <label>Card number <input name="number" inputmode="numeric" value="4111 1111 1111 1111" required></label>
      <div class="row">
        <label>Month <input name="month" inputmode="numeric" value="12" required></label>
        <label>Year <input name="year" inputmode="numeric" value="2035" required></label>
        <label>CVV <input name="cvv" inputmode="numeric" value="123" required></label>
      </div>
      <button class="primary">Pay ${money(fee)}</button>
    </form>
    <form id="hosted" hidden>
      <div class="framed">Card number <div id="card-number"></div></div>
      <div class="row">
        <label>Expiry month <input name="month" inputmode="numeric" value="12" required></label>
        <label>Expiry year <input name="year" inputmode="numeric" value="2035" required></label>
        <div class="framed">Security code <div id="card-cvv"></div></div>
      </div>
      <p id="secure-cards" hidden>Card 5111 2200 0000 0009 gets a challenge, 5248 4811 1120 0179 fails, and others pass at once.</p>
      <button class="primary">Pay ${money(fee)}</button>
    </form>
    <section id="three-ds" data-accept="${accept}" hidden>
      <p>Your bank wants to be sure that it is you. Nothing is charged until then.</p>
      <div id="three-ds-hidden" hidden></div><div id="three-ds-challenge"></div>
      <button id="three-ds-cancel">Cancel</button>
    </section>
    <form id="offsite" hidden>
      <p id="payment-element"></p>
      <button class="primary">Pay ${euros} at your bank</button>
    </form>`,
  );
}

function planSection({ status, paid, total, instalments }: Plan): Markup {
  const next = instalments.find((row) => row.status === 'scheduled');
  return html`<h2>Your plan ${badge(status)}</h2>
    <table>
      <thead><tr><th>Due</th><th>Amount</th><th>Status</th></tr></thead>
      <tbody>${instalments.map((row) => html`<tr><td>${row.dueOn}</td><td>${money(row.amount)}</td><td>${badge(row.status)}</td></tr>`)}</tbody>
    </table>
    <p>${money(paid)} of ${money(total)} paid.</p>
    ${next && html`<button id="clock" class="primary" value="${next.dueOn}">Move the clock to the next instalment</button>`}`;
}

export function resultPage(ctx: Context, { id, status, decline }: Checkout | Payment, plan?: Plan): Promise<HttpReply> {
  const isOpen = ['confirming', 'processing', 'unknown'].includes(status);
  const title = ['complete', 'succeeded'].includes(status)
    ? 'You are registered'
    : isOpen
      ? 'Confirming your payment'
      : 'Nothing was charged';
  return page(
    ctx,
    title,
    html`<p><code>${id}</code> ${badge(status)}</p>
    ${decline && html`<p>${decline.message}</p>`}
    ${plan === undefined ? '' : planSection(plan)}
    <p><a href="/demo">Register again</a></p>`,
  );
}
