import { BRANDS } from '../cards.js';

/** Runs inside each frame. The page around it never sees the number or the CVV. */
const SCRIPT = String.raw`
const BRANDS = ${JSON.stringify(BRANDS)};
const CVV_LIFETIME_MS = 180000;
const query = new URLSearchParams(location.search);
const field = query.get('field');
const group = query.get('group');
const input = document.getElementById(field === 'cvv' ? 'cvv' : 'number');
let format = 'plainFormat';
let recacheCardType;
let cvvTimer;

const tell = (type, data) => parent.postMessage({ group, field, type, data }, query.get('parent'));

function find(id) {
  for (let index = 0; index < parent.frames.length; index++) {
    try {
      const frame = parent.frames[index];
      const element = frame.location.search.includes('group=' + group) && frame.document.getElementById(id);
      if (element) return element;
    } catch {
      // A frame from another origin is not one of ours.
    }
  }
}
const digits = (id) => (find(id)?.value ?? '').replace(/\D/g, '');

function validation() {
  const number = digits('number');
  const cvv = digits('cvv');
  const cardType = recacheCardType ?? Object.keys(BRANDS).find((brand) => new RegExp(BRANDS[brand]).test(number));
  const sum = [...number].reverse().reduce((total, digit, place) => {
    const value = Number(digit) * (place % 2 ? 2 : 1);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  const luhnValid = number !== '' && sum % 10 === 0;
  return {
    cardType,
    luhnValid,
    validNumber: luhnValid && cardType !== undefined && number.length >= 12 && number.length <= 19,
    validCvv: cvv.length === (cardType === 'american_express' ? 4 : 3),
    numberLength: number.length,
    cvvLength: cvv.length,
    iin: number.length >= 12 ? number.slice(0, 8) : undefined,
    maskedNumber: number.slice(-4).padStart(number.length, '*'),
  };
}

async function send(path, auth, paymentMethod, done) {
  try {
    const response = await fetch('/v1/payment_methods/restricted' + path + '.json', {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'spreedly-environment-key': auth.environment_key },
      body: JSON.stringify({ ...auth, payment_method: paymentMethod }),
    });
    const body = await response.json();
    if (response.ok) tell(done, body.transaction ?? body);
    else tell('refused', body.errors ?? body);
  } catch {
    tell('unreachable');
  }
}

function block(state) {
  const attribute = state.validNumber || recacheCardType ? 'verification_value' : 'number';
  const message = attribute === 'number' ? 'Invalid card number' : 'Invalid CVV';
  tell('blocked', { state, error: { attribute, key: 'errors.invalid', message } });
}

const commands = {
  tokenize({ auth, card, params }) {
    const state = validation();
    if (!state.validNumber || (state.cvvLength > 0 && !state.validCvv)) return block(state);
    const secrets = { number: digits('number'), verification_value: digits('cvv') };
    const flags = { ...params, eligible_for_card_updater: card.eligible_for_card_updater };
    send('', auth, { ...flags, credit_card: { ...card, ...secrets } }, 'tokenized');
  },
  recache({ auth, token }) {
    const state = validation();
    if (!state.validCvv) return block(state);
    const card = { credit_card: { verification_value: digits('cvv') } };
    send('/' + encodeURIComponent(token) + '/recache', auth, card, 'recached');
  },
  recacheMode({ card_type, last_four_digits }) {
    recacheCardType = card_type;
    for (const other of document.querySelectorAll('input:not(#cvv)')) other.disabled = true;
    if (field !== 'cvv') input.value = '**** ' + last_four_digits;
  },
  validate: () => tell('validation', validation()),
  style(style) {
    if (typeof style === 'string') input.style.cssText += style;
    else Object.assign(input.style, style);
  },
  placeholderStyle(style) {
    const sheet = document.styleSheets[0];
    Object.assign(sheet.cssRules[sheet.insertRule('input::placeholder {}', sheet.cssRules.length)].style, style);
  },
  attribute: ([name, value]) => input.setAttribute(name, value),
  format(name) {
    format = name;
    input.type = name === 'maskedFormat' ? 'password' : 'text';
  },
  toggleMask: () => (input.type = input.type === 'password' ? 'text' : 'password'),
  toggleAutoComplete: () => (input.autocomplete = input.autocomplete === 'off' ? 'cc-' + (field === 'cvv' ? 'csc' : 'number') : 'off'),
  focus: () => input.focus(),
  reset: () => (input.value = ''),
  texts(texts) {
    for (const [id, text] of Object.entries(texts)) {
      const element = document.querySelector('[data-text="' + CSS.escape(id) + '"]');
      if (element) element.textContent = text;
    }
  },
  problem: (text) => (document.querySelector('[role=alert]').textContent = text),
};
addEventListener('message', ({ source, data }) => source === parent && commands[data.command]?.(data.data));

input.addEventListener('input', () => {
  if (format === 'prettyFormat') input.value = digits('number').replace(/(\d{4})(?=\d)/g, '$1 ');
});
document.getElementById('cvv')?.addEventListener('input', ({ target }) => {
  clearTimeout(cvvTimer);
  cvvTimer = setTimeout(() => {
    target.value = '';
    tell('cvvCleared');
  }, CVV_LIFETIME_MS);
});
const report = (action) =>
  tell('field', { ...validation(), field, action, focused: document.activeElement === input, hovered: input.matches(':hover') });
for (const action of ['focus', 'blur', 'input', 'mouseover', 'mouseout']) input.addEventListener(action, () => report(action));
input.addEventListener('keydown', ({ key, shiftKey }) => {
  if (['Enter', 'Escape', 'Tab'].includes(key)) report(key === 'Tab' && shiftKey ? 'shiftTab' : key.toLowerCase());
});
document.querySelector('form')?.addEventListener('submit', (event) => {
  event.preventDefault();
  tell('submitted', Object.fromEntries(new FormData(event.target)));
});
tell('loaded');
`;

const NUMBER = '<input id="number" aria-label="Card number" inputmode="numeric" autocomplete="cc-number">';
const CVV = '<input id="cvv" aria-label="CVV" inputmode="numeric" autocomplete="cc-csc" maxlength="4">';
const FORM = `<form><h1 data-text="title">Card details</h1>
<label>Name on card <input name="full_name" autocomplete="cc-name" required></label>
<label>Card number ${NUMBER}</label>
<label>Expiry month <input name="month" inputmode="numeric" placeholder="MM" required></label>
<label>Expiry year <input name="year" inputmode="numeric" placeholder="YYYY" required></label>
<label>CVV ${CVV}</label>
<p role="alert"></p><button data-text="submitBtnText">Pay</button><p data-text="footerText"></p></form>`;

const STYLE = `html, body { margin: 0; height: 100%; font: 16px system-ui, sans-serif; }
input { box-sizing: border-box; width: 100%; font: inherit; }
body > input { display: block; height: 100%; border: 0; background: transparent; }
form { display: grid; gap: 8px; padding: 8px; } h1, p { margin: 0; font-size: 1em; } form input, button { padding: 6px; }`;

export function framePage(field: string | undefined): string {
  const content = field === 'number' ? NUMBER : field === 'cvv' ? CVV : FORM;
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Card entry</title><style>${STYLE}</style>
<body>${content}<script>${SCRIPT}</script></body></html>`;
}
