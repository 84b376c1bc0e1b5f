// A registration site on Dues. It keeps its registrations in memory, where yours has a database.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { createClient, DuesError, verifyWebhook } from 'dues';
import { formPage, registrationPage } from './pages.mjs';

const { DUES_URL, DUES_API_KEY, DUES_MERCHANT, PORT = '3000' } = process.env;
if (!DUES_URL || !DUES_API_KEY || !DUES_MERCHANT) {
  process.stderr.write('Start the sandbox, and paste the export line that it prints into this shell.\n');
  process.exit(2);
}
const club = createClient({ url: DUES_URL, apiKey: DUES_API_KEY }).merchant(DUES_MERCHANT);
const FEE = 24_000;
const DAY_MS = 86_400_000;
const registrations = new Map();
/** Stands for your site's own sign-in. */
const treasurerPassword = randomUUID();

const page = (html) => ({ status: 200, headers: { 'content-type': 'text/html; charset=utf-8' }, body: html });
const redirect = (location) => ({ status: 303, headers: { location } });
const dayAfter = (date) => new Date(Date.parse(date) + DAY_MS).toISOString().slice(0, 10);

async function register(request) {
  const { id, player, email, way } = Object.fromEntries(new URLSearchParams(await text(request)));
  // The form carries its own id, so a second click on it reaches the same checkout or plan.
  if (!registrations.has(id)) registrations.set(id, { player, paid: 0, seen: new Set() });
  const details = {
    customer: { email },
    participant: { name: player },
    program: 'U12',
    description: 'U12 spring season',
    metadata: { registration: id },
  };
  const returnUrl = `${site}/registered?${new URLSearchParams({ id })}`;
  const options = { idempotencyKey: `${id}-${way}` };
  if (way !== 'plan')
    return redirect((await club.createCheckout({ ...details, amount: FEE, orderId: id, returnUrl }, options)).url);

  // Dues knows the date in the club's time zone, and follows the sandbox's clock.
  const { today } = await club.getOverview();
  const firstDueOn = (registrations.get(id).firstDueOn ??= dayAfter(today));
  const split = { total: FEE, count: 3, every: 'month', firstDueOn };
  const plan = await club.createPlan({ ...details, split }, options);
  return redirect((await club.createCheckout({ planId: plan.id, returnUrl }, options)).url);
}

/** Only this says that money has arrived. A payer may close the tab and never come back. */
async function takeWebhook(request) {
  const event = verifyWebhook({ body: await buffer(request), headers: request.headers, secret: endpoint.secret });
  const { planId, metadata, amount } = event.data;
  const registration = registrations.get((planId ? (await club.getPlan(planId)).metadata : metadata)?.registration);
  // An event can come twice.
  if (registration && !registration.seen.has(event.id)) {
    registration.seen.add(event.id);
    registration.paid += amount;
  }
  return { status: 204 };
}

async function signTreasurerIn(request) {
  if (request.headers.authorization !== `Basic ${btoa(`treasurer:${treasurerPassword}`)}`)
    return { status: 401, headers: { 'www-authenticate': 'Basic' } };
  const link = await club.createConsoleLink({ scopes: ['read', 'write', 'refund'], user: { id: 'treasurer' } });
  return redirect(link.url);
}

const ROUTES = {
  'GET /': () => page(formPage(randomUUID(), FEE)),
  'POST /register': register,
  'GET /registered': (_request, query) => {
    const registration = registrations.get(query.get('id'));
    return registration && page(registrationPage(registration, FEE));
  },
  'POST /webhook': takeWebhook,
  'GET /treasurer': signTreasurerIn,
};

async function answer(request) {
  const { pathname, searchParams } = new URL(request.url, site);
  try {
    return (await ROUTES[`${request.method} ${pathname}`]?.(request, searchParams)) ?? { status: 404 };
  } catch (error) {
    const status = error instanceof DuesError && error.code === 'invalid_signature' ? 400 : (error.status ?? 500);
    return { status, headers: { 'content-type': 'text/plain; charset=utf-8' }, body: error.message };
  }
}

const server = createServer(async (request, response) => {
  const { status, headers, body } = await answer(request);
  response.writeHead(status, headers).end(body);
});
await once(server.listen(Number(PORT), '127.0.0.1'), 'listening');
const site = `http://127.0.0.1:${server.address().port}`;
const endpoint = await club.createWebhookEndpoint({ url: `${site}/webhook`, types: ['payment.succeeded'] });
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => club.deleteWebhookEndpoint(endpoint.id).finally(() => process.exit(0)));

process.stdout.write(`Register at ${site}, or sign in at ${site}/treasurer as treasurer with ${treasurerPassword}\n`);
