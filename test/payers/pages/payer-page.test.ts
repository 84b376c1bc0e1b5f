import axe from 'axe-core';
import { describe, expect, it } from 'vitest';
import { mirrored, newPlan, pathOf, read } from '#test/plans/support.js';
import { hasBrowser, useBrowser } from '#test/support/browser.js';
import { CARDS } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

async function pastDue(options = {}) {
  const club = await world.club({ allowedOrigins: ['https://club.example'] });
  const plan = await newPlan(club, [1, 200, 230], { card: CARDS.savesButDeclines, ...options });
  await world.advance({ days: 2 });
  const { text } = (await world.must('GET', '/sandbox/mail')).data.findLast(({ subject }) =>
    subject.endsWith(club.settings.name),
  );
  return { club, plan, url: /http\S+/.exec(text)[0] };
}

const post = (url: string, fields = {}) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(fields), redirect: 'manual' });

it('changes nothing when it, or any link on it, is only opened', async () => {
  const { url } = await pastDue({ description: '<script>alert(1)</script>' });
  const calls = [];
  const note = (name) => async () => calls.push(name);
  world.intercept = (services) => ({
    ...services,
    transport: note('gateway'),
    table: { ...services.table, put: note('write') },
  });
  const page = await (await fetch(url)).text();
  const links = [...page.matchAll(/<a [^>]*href="([^"]+)"/g)].map(([, href]) => new URL(href, url));
  expect(links).toHaveLength(1);
  for (const link of links) expect((await fetch(link)).status).toBe(200);
  expect(calls).toEqual([]);
  expect(page).toContain('&lt;script&gt;');
});

it('refuses an altered link and an old one', async () => {
  const { url } = await pastDue();
  expect((await fetch(url.replace(/~./, (start) => (start === '~A' ? '~B' : '~A')))).status).toBe(404);
  await world.advance({ days: 31 });
  expect([(await fetch(url)).status, (await post(`${url}/card`)).status]).toEqual([410, 410]);
});

it('limits how many cards one plan can try, and keeps the link out of events', async () => {
  const { club, plan, url } = await pastDue();
  const { url: another } = await club.post(`/plans/${plan.id}/payer-link`);
  const burst = async () =>
    (await Promise.all([url, another, url, another, url, another].map((link) => post(`${link}/card`))))
      .map(({ status }) => status)
      .sort();
  expect(await burst()).toEqual([303, 303, 303, 303, 303, 429]);
  await world.advance({ hours: 2 });
  await burst();
  await world.advance({ hours: 2 });
  expect((await post(`${url}/card`)).status).toBe(429);
  expect((await club.get('/checkouts')).data).toHaveLength(10);
  expect(JSON.stringify(await club.events())).not.toContain(url.split('~')[1]);
});

it('pays off only the amount shown, and once', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [200, 230]);
  const { url } = await club.post(`/plans/${plan.id}/payer-link`);
  await club.must('PATCH', pathOf(plan, 0), { amount: 5000, allowIncrease: true });
  const noteOf = async (fields) => (await post(`${url}/pay-off`, fields)).headers.get('location').split('note=')[1];
  expect(await noteOf({ amount: '2001', key: 'a' })).toBe('changed');
  expect(await Promise.all([1, 2].map(() => noteOf({ amount: '6001', key: 'b' })))).toEqual(['paid', 'paid']);
  expect(await club.captured()).toEqual([5000, 1001]);
});

describe.runIf(hasBrowser)('on a phone', () => {
  const newPage = useBrowser();

  it.each([
    ['en', /^Pay \$10.00 now/, 'Your payment went through', /Pay off all/, 'Paid in full'],
    ['fr', /^Payer 10,00/, 'Votre paiement a été accepté', /Régler le solde/, 'Entièrement payé'],
  ])('pays what is owed with another card, then the rest (%s)', async (locale, pay, thanks, payOff, done) => {
    const { club, plan, url } = await pastDue({ locale, description: 'U11 Hockey, 2027' });
    const page = await newPage({ viewport: { width: 340, height: 700 } });
    await page.goto(url);
    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(340);

    await page.getByRole('button', { name: pay }).click();
    await page.waitForURL(/HOSTPYMT/);
    await page.goto(await club.payPage(page.url()));
    expect(await page.getByRole('status').innerText()).toContain(thanks);
    expect((await read(club, plan)).status).toBe('active');

    await page.getByRole('link', { name: payOff }).click();
    await page.getByRole('button', { name: /20.03/ }).click();
    await page.getByText(done).waitFor();
    expect((await mirrored(club, plan)).paid).toBe(3003);
  });
});
