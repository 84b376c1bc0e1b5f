import { describe, expect, it } from 'vitest';
import { PROVIDERS, Season } from '#test/plans/season.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const textAt = async (url: string) => (await fetch(url)).text();
const post = (url: string, form = {}) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(form), redirect: 'manual' });
const ids = ({ data }) => data.map((one) => (one.plan ?? one.payment ?? one).id).sort();
const CHILDREN = [
  ['Léa', 'U11'],
  ['Max', 'U13'],
  ['Noé', 'U9'],
];

async function siblings(season: Season, days = [5, 30]) {
  const plans = [];
  for (const [name, program] of CHILDREN) plans.push(await season.plan(days, { participant: { name }, program }));
  await world.advance();
  return plans;
}

const familyUrl = async ({ club, customer }: Season) =>
  (await club.post('/family-links', { email: customer.email })).url;

/** Submits a form whose button leads to a card, and enters one. */
async function enterCard(season: Season, action: string, card: string, form = {}) {
  const next = (await post(world.sandbox.url + action, form)).headers.get('location');
  if (season.provider === 'spreedly')
    await post(world.sandbox.url + next, { ...(await season.sourceOf(card)), key: card });
  else await fetch(await season.club.payPage(next, card), { redirect: 'manual' });
  await world.advance();
}
const cardActionIn = (html: string) => /action="([^"]+\/card\?[^"]+)"/.exec(html)[1].replaceAll('&amp;', '&');

describe.each(PROVIDERS)('a family on %s', (provider) => {
  it('gets one mail a morning, and changes the card of all its plans at once', async () => {
    const season = await Season.begin(world, provider);
    const plans = await siblings(season, [1, 30]);
    await world.advance({ minutes: 20 });
    await season.issuerSays('expired');
    const mail = await season.mailDuring(() => world.advance({ days: 1 }));
    expect(mail).toHaveLength(1);
    for (const [name, program] of CHILDREN) expect(mail[0].subject).toContain(`declined · ${name}, ${program}`);
    expect((await season.club.get('/mail')).data.every(({ status }) => status === 'sent')).toBe(true);

    const url = /http\S+\/family\/\S+/.exec(mail[0].text)[0];
    expect(await textAt(url)).toMatch(/summary past_due.+\$300.00/);
    const card = await season.newCard();
    await enterCard(season, cardActionIn(await textAt(url)), card);
    for (const plan of plans)
      expect(await season.read(plan)).toMatchObject({ card: { last4: card.slice(-4) }, pastDue: { newCard: true } });
    expect((await season.page(plans[0])).html).not.toMatch(/expired|Declined/);
    expect(await textAt(url)).not.toContain('past_due');
    const lead = world.sandbox.url + cardActionIn(await textAt(url));
    expect(await textAt(`${lead.replace('/card?', '?')}&note=card_saved`)).toMatch(/also the card for: .+ \/ /);
    if (provider === 'spreedly')
      expect(await textAt(lead.replace('/card?', '/card-form?'))).toMatch(/is charged for: .+ \/ .+ \/ /);
    await world.advance({ days: 1 });
    expect(await season.club.captured()).toEqual([10_000, 10_000, 10_000]);
  });

  it("offers a plan's new card to those on the same card, and only if the box stays ticked", async () => {
    const season = await Season.begin(world, provider);
    const [first, second] = [await season.plan([5]), await season.plan([5])];
    const apart = await season.plan([5], { card: await season.newCard() });
    await world.advance();
    const last4s = async () =>
      Promise.all([first, second, apart].map(async (plan) => (await season.read(plan)).card.last4));
    const { html } = await season.page(first);
    expect(html).toContain('my other plan');
    expect(html).not.toContain('/family/');
    const [shared, own] = [await season.newCard(), await season.newCard()];
    await enterCard(season, cardActionIn(html), shared, { share: 'on' });
    await enterCard(season, cardActionIn(html), own);
    expect(await last4s()).toEqual([own.slice(-4), shared.slice(-4), apart.card.last4]);
  });
});

it('finds plans and payments by player, program, date and address', async () => {
  const season = await Season.begin(world, 'sportspay');
  const { club, customer } = season;
  const [lea, max] = await siblings(season);
  const { instalments } = await club.post(`/plans/${lea.id}/instalments/${lea.instalments[0].id}/collect`);
  const stranger = (await club.charge()).body;
  await world.advance();
  expect(ids(await club.get('/search?q=lea'))).toEqual([instalments[0].paymentId, lea.id]);
  expect(ids(await club.get('/search?q=parent+u13'))).toEqual([max.id]);
  expect(ids(await club.get(`/plans?email=${customer.email.toUpperCase()}&program=U13`))).toEqual([max.id]);
  expect(ids(await club.get('/payments?email=parent@example.com'))).toEqual([stranger.id]);
  expect(ids(await club.get(`/payments?from=${season.day(0)}&to=${season.day(0)}`))).toHaveLength(2);
  const exported = await club.get('/exports/payments.csv?email=parent@example.com');
  expect([stranger.id, instalments[0].paymentId].map((id) => exported.includes(id))).toEqual([true, false]);
  for (const range of [`from=${season.day(1)}`, `to=${season.day(-1)}&status=active`])
    expect(ids(await club.get(`/plans?${range}`))).toEqual([]);
  expect((await club.get(`/family?email=${customer.email}`)).balances).toEqual([
    { currency: 'CAD', balance: 50_003, owedNow: 0 },
  ]);
});

it('keeps the player of a one-off payment or checkout, for search and until erasure', async () => {
  const { club, customer } = await Season.begin(world, 'sportspay');
  const kit = (await club.charge({ customer, participant: { name: 'Noé' } })).body;
  const asked = { amount: 900, customer, participant: { name: 'Zoé' }, returnUrl: 'http://localhost/done' };
  const checkout = await club.post('/checkouts', asked);
  await club.payCheckout(checkout);
  await world.advance();
  const { paymentId, participant } = await club.get(`/checkouts/${checkout.id}`);
  expect([participant, (await club.get(`/payments/${paymentId}`)).participant]).toEqual(Array(2).fill({ name: 'Zoé' }));
  expect(ids(await club.get('/search?q=noe'))).toEqual([kit.id]);
  await club.post('/erasures', { email: customer.email });
  await world.advance({ minutes: 30 });
  const left = [await club.events(), await club.get('/payments'), await club.get(`/checkouts/${checkout.id}`)];
  expect(JSON.stringify(left)).not.toMatch(/[NZ]oé/);
});

it('moves a plan to a corrected address: links end, and search and erasure follow', async () => {
  const season = await Season.begin(world, 'sportspay');
  const { club, customer } = season;
  const plan = await season.plan([5, 30], { participant: { name: 'Léa' }, description: 'Hockey' });
  await season.payOnPage(plan, season.card);
  const [{ url }, oldFamily] = [await season.page(plan), await familyUrl(season)];
  const email = 'right@example.com';
  const moved = await club.must('PATCH', `/plans/${plan.id}`, { customer: { email }, locale: 'fr', description: null });
  expect(moved).toMatchObject({
    customer: { email, name: customer.name },
    description: null,
    participant: { name: 'Léa' },
  });
  await world.advance({ minutes: 10 });
  expect([(await fetch(url)).status, (await post(`${url}/card`)).status]).toEqual([410, 410]);
  expect(await textAt(oldFamily)).not.toContain('Léa');
  expect(ids(await club.get(`/search?q=${email}`))).toHaveLength(2);
  expect(ids(await club.get(`/search?q=${customer.email}`))).toEqual([]);
  expect((await club.get(`/mail?email=${email}`)).data.map(({ subject }) => subject).join()).toContain(
    'Votre plan de paiement',
  );
  expect((await club.get(`/payment-methods?email=${email}`)).data).toHaveLength(1);

  await club.post(`/plans/${plan.id}/discount`, { amount: 100, reason: 'Léa was ill' });
  await club.post(`/plans/${plan.id}/withdraw`, { keep: 0, reason: 'Léa quit' });
  await club.post('/erasures', { email: customer.email });
  await world.advance({ minutes: 30 });
  expect((await season.read(plan)).customer.email).toBe(email);
  expect(JSON.stringify(await club.events())).not.toContain(customer.email);
  await club.post('/erasures', { email });
  await world.advance({ minutes: 30 });
  expect(JSON.stringify([await club.events(), await club.get('/mail'), await club.get('/plans')])).not.toMatch(
    /Léa|right@/,
  );
});

it("shows the club's details, numbered receipts and a statement, in the language that the payer chose", async () => {
  const season = await Season.begin(world, 'sportspay', {
    logoUrl: 'https://club.example/logo.png',
    refundPolicy: 'No refunds after <week 3>.',
    contact: { email: 'desk@club.example', address: '1 Park Lane,\r\nOttawa\nON' },
  });
  const { club, customer } = season;
  const [lea, max] = await siblings(season);
  const { instalments } = await club.post(`/plans/${lea.id}/instalments/${lea.instalments[0].id}/collect`);
  await club.post(`/payments/${instalments[0].paymentId}/refunds`, { amount: 2_500 });
  const bounced = await club.post(`/plans/${max.id}/offline-payments`, { amount: 700 });
  await club.post(`/plans/${max.id}/offline-payments/${bounced.offlinePayments[0].id}/reverse`);
  await club.post(`/plans/${max.id}/offline-payments`, { amount: 4_000 });
  await club.charge({ customer, description: 'Before' });
  await world.advance({ seconds: 1 });
  await club.must('PATCH', '', { payerMail: { oneOffReceipts: true } });
  await world.advance({ minutes: 1 });
  const kit = (await club.charge({ customer, amount: 1_234, description: 'Kit', participant: { name: 'Noé' } })).body;
  await club.post(`/payments/${kit.id}/refunds`, { amount: 234 });
  await world.advance({ minutes: 20 });

  const url = await familyUrl(season);
  const page = await fetch(url);
  expect(page.headers.get('content-security-policy')).toContain('https://club.example');
  const html = await page.text();
  for (const part of ['logo.png', 'after &lt;week 3&gt;', '1 Park Lane, Ottawa, ON']) expect(html).toContain(part);
  const numbers = [...html.matchAll(/receipts\/([\w-]+)/g)].map(([, number]) => number);
  const mail = await season.mail();
  // All but the payment from before receipts were turned on. The bounced cheque's may have been overtaken.
  expect(
    numbers
      .filter((number) => !number.endsWith('M1'))
      .map((number) => mail.some(({ text }) => text.includes(`Receipt ${number}`)))
      .sort(),
  ).toEqual([false, true, true, true, true, true]);
  expect(html).toMatch(/Reversed · Max, U13<.+<s>\$7.00/);
  expect(await textAt(`${url}/receipts/${numbers.find((number) => number.endsWith('M1'))}`)).toMatch(
    /Reversed: receipt[^]*\$7.00[^]*does not count as paid/,
  );
  expect(mail.every((one) => one.html.includes('logo.png') && one.text.includes('No refunds after'))).toBe(true);
  expect(await textAt(`${url}/receipts/${numbers.find((number) => number.endsWith('M2'))}`)).toMatch(
    /Max[^]*Cheque[^]*\$40.00/,
  );
  expect(await textAt(`${url}/statements/${season.day(0).slice(0, 4)}`)).toMatch(
    /\$175.00[^]*Léa, U11[^]*\$75.00[^]*Max, U13[^]*Reversed: receipt.+-\$7.00[^]*Total<.+\$40.00/,
  );

  expect(await textAt(`${url}/statements/${season.day(0).slice(0, 4)}`)).toMatch(/Noé, Kit[^]*\$10.00/);
  expect(mail.map(({ subject }) => subject).join()).toContain('Receipt: $12.34 paid · Noé');

  await post(`${url}/language?lang=fr`);
  expect(await textAt(url)).toContain('Le compte de votre famille');
  expect((await season.read(max)).locale).toBe('fr');
});

it('mails a new link for an expired one, says the same of any address, and limits the tries', async () => {
  const season = await Season.begin(world, 'spreedly');
  const plan = await season.plan([200], { card: null });
  const { url } = await season.page(plan);
  await world.advance({ days: 31 });
  expect(await textAt(url)).toContain('Mail me a new link');
  const ask = async (email: string) => {
    const reply = await post(`${url}/new-link`, { email });
    return [reply.status, await reply.text()];
  };
  const mail = await season.mailDuring(async () => {
    expect(await ask(season.customer.email)).toEqual(await ask('stranger@example.com'));
    expect([(await ask(season.customer.email))[0], (await ask(season.customer.email))[0]]).toEqual([200, 429]);
  });
  expect(mail).toHaveLength(1);
  expect(await textAt(/http\S+/.exec(mail[0].text)[0])).toContain('$100.00');
  expect((await season.club.get('/mail?email=stranger@example.com')).data).toEqual([]);
});
