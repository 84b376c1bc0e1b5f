// What a payer does in a browser.
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { config } from '../world/ports.js';
import { CARDS, type Club, RETURN_URL } from './club.js';

/** Challenged, frictionless and failed. */
const SECURE_CARDS = { '5111220000000009': 6, '5222220000000005': 2, '5248481111200179': 1 };

/** Dues refuses an all-digit token as a card number, and the manual has the browser make another. */
function sportspayToken(club: Club, card: string) {
  const token = club.world.gateways.sportspay.tokenize(club.terminalId, card);
  return /^\d+$/.test(token) ? sportspayToken(club, card) : token;
}

export function sourceOf(club: Club, way: string, card: string) {
  const { spreedly } = club.world.gateways;
  if (way === 'sportspay') return { oneTimeToken: sportspayToken(club, card) };
  if (way === 'spreedly') return { spreedlyToken: spreedly.tokenize(club.environmentKey, card) };
  if (way === 'secure') {
    const number = card === CARDS.good ? club.world.random.weighted(SECURE_CARDS) : card;
    return { spreedlyToken: spreedly.tokenize(club.environmentKey, number) };
  }
  if (way === 'wallet') return { googlePay: spreedly.walletPayload('googlePay', card) };
  return { offsite: { methods: ['sepa_debit'], returnUrl: RETURN_URL } };
}

/** Opens a page of Dues, and reloads it once or twice if it fails. */
export async function visit({ world }: Club, url: string, { method = 'GET', headers = {}, body = '' } = {}) {
  for (let tries = 0; tries < 3; tries += 1) {
    const reply = await world.http(method, url, headers, body);
    world.trace?.(
      'payer',
      `${method} ${url.slice(config.publicUrl.length, 90)} -> ${reply?.statusCode ?? 'no answer'}`,
    );
    if (reply?.statusCode < 500) return reply;
    await world.scheduler.sleep(world.random.span(SECOND, MINUTE));
  }
  return undefined;
}

/** Goes to a hosted page, and then pays, cancels or leaves. One who pays may come back late, twice or never. */
export async function payHostedPage(club: Club, url: string, card: string) {
  const { random, scheduler, gateways, trace } = club.world;
  const hop = url.startsWith(config.publicUrl) ? await visit(club, url) : undefined;
  const page = hop?.headers.location ?? url;
  const headers = hop?.cookies ? { cookie: hop.cookies[0].split(';')[0] } : {};
  await scheduler.sleep(random.span(SECOND, random.chance(0.9) ? MINUTE : 40 * MINUTE));
  const act = random.weighted({ pays: 12, 'pays and closes the tab': 1.5, cancels: 1, leaves: 0.5 });
  trace?.('payer', `${act} with ${card} at ${page}`);
  if (act === 'leaves') return;
  club.world.faults.mayStartOutage();
  const back = act === 'cancels' ? gateways.sportspay.cancel(page) : gateways.sportspay.pay(page, card);
  if (back === undefined || act === 'pays and closes the tab') return;
  await scheduler.sleep(random.chance(0.9) ? random.span(100, 5 * SECOND) : random.int(2 * MINUTE, 4 * MINUTE));
  const again = async () => {
    await scheduler.sleep(random.span(1, 10 * SECOND));
    await visit(club, back.returnUrl, { headers });
  };
  await Promise.all([visit(club, back.returnUrl, { headers }), random.chance(0.2) && again()]);
}

export async function payAtBank(club: Club, { transactionToken }) {
  const { random, scheduler, gateways, trace } = club.world;
  await scheduler.sleep(random.span(SECOND, 20 * MINUTE));
  const outcome = random.weighted({ succeeded: 5, processing: 2, failed: 2 });
  trace?.('payer', `ends at the bank: ${outcome}`);
  const { returnUrl } = gateways.spreedly.payOffsite(transactionToken, outcome);
  if (random.chance(0.7)) await visit(club, returnUrl);
  if (outcome !== 'processing') return;
  await scheduler.sleep(random.span(MINUTE, 300 * MINUTE));
  gateways.spreedly.settleOffsite(transactionToken, random.chance(0.7));
}

/** Runs 3-D Secure in a page, which may be slow to start, report twice, claim success falsely or be closed. */
export async function confirmWithBank(club: Club, path: string, { transactionToken }) {
  const { random, scheduler, gateways, trace } = club.world;
  const report = (step) => club.call('POST', `${path}/continue`, { step });
  await scheduler.sleep(random.span(10, random.chance(0.9) ? 2 * SECOND : MINUTE));
  if (gateways.spreedly.playAuthentication(transactionToken) === 'device_fingerprint') await report('complete');
  if (random.chance(0.2)) await report('check');
  await scheduler.sleep(random.span(SECOND, random.chance(0.8) ? 2 * MINUTE : 20 * MINUTE));
  const act = random.weighted({ allow: 8, deny: 2, leave: 2, cancel: 1 });
  trace?.('payer', `in the challenge: ${act}`);
  if (act === 'leave') return;
  if (act !== 'cancel') gateways.spreedly.playAuthentication(transactionToken, act);
  const steps =
    act === 'cancel' ? ['cancel'] : random.pick([['check'], ['check'], ['check', 'check'], ['check', 'cancel'], []]);
  await Promise.all(steps.map(report));
}

/** Stays on the payer's page while it asks for 3-D Secure, unless the tab is closed. */
export async function confirmOnPage(club: Club, link: string) {
  const { random, gateways } = club.world;
  while (random.chance(0.9)) {
    const page = await visit(club, `${link}?note=confirming`);
    const paymentId = /paymentId&quot;:&quot;(\w+)/.exec(page?.body ?? '')?.[1];
    if (paymentId === undefined) return;
    const report = async (fields) => {
      const body = String(new URLSearchParams({ paymentId, ...fields }));
      const reply = await visit(club, `${link}/confirm`, { method: 'POST', body });
      return reply?.statusCode === 200 ? JSON.parse(reply.body).nextAction : undefined;
    };
    club.world.trace?.('payer', `confirms ${paymentId} on the plan's page`);
    const next = await report({ browserInfo: btoa('{}') });
    if (next && gateways.spreedly.playAuthentication(next.transactionToken)) await report({ step: 'complete' });
  }
}
