import { html, raw } from 'hono/html';
import { TEST_CARDS } from './cards.js';
import { WORDS, type Words } from './page-words.js';
import type { Session } from './records.js';

type Markup = ReturnType<typeof html>;
export type Problem = 'badNumber' | 'badExpiry' | 'badCvv' | 'declined';

const STYLE = `
*{box-sizing:border-box}
body{margin:0;font:16px/1.45 system-ui,sans-serif;color:#17212f;background:#fff}
body.wrapper{background:#eef2f7;padding:24px 12px}
main{max-width:420px;margin:0 auto;padding:16px;background:#fff}
main.frame{padding:24px;border:1px solid #d9e0ea;border-radius:14px;box-shadow:0 8px 28px #17212f14}
h1{margin:0 0 8px;font-size:1.4rem}
p{margin:0 0 16px;overflow-wrap:anywhere}
.mark,.problem{padding:8px 12px;border-radius:8px;font-size:.85rem;font-weight:600;background:#fff3cd;color:#5c4400}
.problem{background:#fde8e8;color:#971b1b;font-size:.95rem}
.quiet,details,footer{color:#4d5b6e}
dl{margin:0 0 16px;padding:12px 16px;border-radius:10px;background:#f4f7fb}
dl div,li{display:flex;justify-content:space-between;gap:12px}
dl div:last-child{font-size:1.2rem;font-weight:700}
dd{margin:0}
form{display:grid;grid-template-columns:1fr 1fr;gap:14px 12px}
.wide{grid-column:1/-1}
label{display:block;margin-bottom:4px;font-size:.9rem;font-weight:600}
input,button{width:100%;min-height:46px;padding:10px 12px;border:1px solid #7d8ba0;border-radius:8px;font:inherit}
button{background:#fff;color:inherit;font-weight:600;cursor:pointer}
button[value=pay]{background:#0b5cad;border-color:#0b5cad;color:#fff}
:focus-visible{outline:3px solid #2f86e0;outline-offset:1px}
details,footer{margin-top:16px;font-size:.85rem}
summary{cursor:pointer}
ul{margin:8px 0 0;padding:0}
footer{text-align:center}`;

function amounts({ charge }: Session, words: Words): Markup {
  if (charge === undefined) return html`<p id="amount">${words.nothingToday}</p>`;
  const { platformFee = 0, userFee = 0 } = charge.fees;
  const money = new Intl.NumberFormat(words.locale, { style: 'currency', currency: 'CAD' });
  const line = (label: string, cents: number): Markup | '' =>
    cents === 0 ? '' : html`<div><dt>${label}</dt><dd>${money.format(cents / 100)}</dd></div>`;
  return html`<dl id="amount">
    ${platformFee + userFee > 0 ? line(words.amount, charge.amount) : ''}
    ${line(words.platformFee, platformFee)}${line(words.userFee, userFee)}
    ${line(words.total, charge.amount + platformFee + userFee)}
  </dl>`;
}

function form(words: Words): Markup {
  return html`<form method="post">
    <div class="wide">
      <label for="number">${words.number}</label>
      <input id="number" name="number" inputmode="numeric" autocomplete="off" maxlength="23" required>
    </div>
    <div>
      <label for="expiry">${words.expiry}</label>
      <input id="expiry" name="expiry" inputmode="numeric" autocomplete="off" maxlength="7" value="12/30" required>
    </div>
    <div>
      <label for="cvv">${words.cvv}</label>
      <input id="cvv" name="cvv" inputmode="numeric" autocomplete="off" maxlength="4" value="123" required>
    </div>
    <button class="wide" name="action" value="pay">${words.pay}</button>
    <button class="wide" name="action" value="cancel" formnovalidate>${words.cancel}</button>
  </form>`;
}

/** The hosted page. Each `EMBED` letter hides one part; the simulator's mark always shows. */
export function renderPage(session: Session, problem?: Problem): Markup {
  const words = WORDS[session.language];
  const part = (letter: string, content: Markup | string): Markup | string =>
    session.embed?.includes(letter) === true ? '' : content;
  const title = session.charge === undefined ? words.saveTitle : words.payTitle;
  const { description, customerName, customerEmail } = session.tags;
  const payer = [customerName, customerEmail].filter(Boolean).join(' · ');
  const cards = TEST_CARDS.map(([number, outcome]) => html`<li><code>${number}</code> ${words.outcomes[outcome]}</li>`);
  return html`<!doctype html>
<html lang="${words.locale}">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>${title}</title>
  <style>${raw(STYLE)}</style>
</head>
<body class="${part('W', 'wrapper')}">
  <main class="${part('C', 'frame')}">
    <p class="mark">${words.mark}</p>
    ${part('H', html`<h1>${title}</h1>`)}
    ${part('I', html`<p id="info">${description === undefined ? '' : html`${description}<br>`}<span class="quiet">${payer}</span></p>`)}
    ${part('A', amounts(session, words))}
    ${problem === undefined ? '' : html`<p class="problem" role="alert">${words[problem]}</p>`}
    ${form(words)}
    <details><summary>${words.testCards}</summary><ul>${cards}</ul></details>
    <footer>
      ${part('S', html`<div id="branding">${words.branding}</div>`)}
      ${part('P', html`<div id="partner">${words.terminal} ${session.terminalId}</div>`)}
    </footer>
  </main>
</body>
</html>`;
}
