const escaped = (text) => String(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const dollars = (cents) => `$${(cents / 100).toFixed(2)}`;

const layout = (title, body, head = '') => `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width">${head}
<title>${title}</title>
<body style="font: 1rem/1.5 system-ui; max-width: 30rem; margin: 3rem auto; padding: 0 1rem">
<h1>${title}</h1>
${body}`;

export const formPage = (id, fee) =>
  layout(
    'U12 spring season',
    `<form method="post" action="/register">
  <input type="hidden" name="id" value="${id}">
  <p><label>Player <input name="player" required></label>
  <p><label>Your email <input name="email" type="email" required></label>
  <p><button name="way" value="full">Pay ${dollars(fee)} now</button>
  <button name="way" value="plan">Pay ${dollars(fee / 3)} a month for three months</button>
</form>`,
  );

/** It reloads, because the payer can be back before the webhook. */
export const registrationPage = ({ player, paid }, fee) =>
  layout(
    'Your registration',
    `<p>${escaped(player)}: ${dollars(paid)} of ${dollars(fee)} is paid.</p>`,
    paid < fee ? '<meta http-equiv="refresh" content="3">' : '',
  );
