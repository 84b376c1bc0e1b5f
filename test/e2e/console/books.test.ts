import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { newPlan } from '#test/plans/support.js';
import { pay, spreedlyClub } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

const world = useWorld();
const open = useConsole();

it('takes a treasurer from a cheque and a chargeback to the books, in both languages', async () => {
  const club = await world.club();
  await world.advance({ days: 4 });
  const { id } = (await club.charge({ amount: 48_000, program: 'U11' })).body;
  await club.post(`/payments/${id}/refunds`, { amount: 6000 });
  await club.charge({ amount: 15_000, program: 'Camp d’été' });
  const plan = await newPlan(club, [-20, 30], { card: null, program: 'U13' });
  await world.advance({ days: 4 });
  const link = async () =>
    (await club.post('/console-links', { user: { id: 'treasurer' }, scopes: ['write', 'refund'] })).url;
  const page = await open(await link());
  await sees(page, 'Overview');
  const dialog = page.getByRole('dialog');

  await goTo(page, `/plans/${plan.id}`);
  await press(page, 'Record an amount');
  await dialog.getByLabel('Amount (CAD)').fill('4');
  await press(dialog, 'Record');
  await press(page, 'Reverse');
  await press(dialog, 'Reverse');
  await sees(page.getByRole('table').nth(1), 'Reversed');
  await checkPage(page);
  await goTo(page, `/payments/${id}`);
  await press(page, 'Record a chargeback');
  await press(dialog, 'Record');
  await sees(page, 'no plan charges the card');
  await checkPage(page);
  await press(page, 'Release the card');
  await press(dialog, 'Release');
  await sees(page, 'The card is released.');
  await world.advance();
  await goTo(page, '/payments?status=paid_offline');
  await sees(page.getByRole('table'), '$4.00');
  await goTo(page, '/search?q=pat');
  await sees(page, 'Offline payments');

  await goTo(page, '/books?from=2027-01-01');
  await sees(page, 'Before $420.00 in chargebacks');
  await checkPage(page);
  for (const [name, text] of [
    ['hledger', 'revenues:U11:income'],
    ['Xero', '*Narration'],
    ['Journal (CSV)', 'chargeback'],
  ]) {
    const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
    expect(readFileSync(await file.path(), 'utf8')).toContain(text);
  }
  await page.getByRole('link', { name: 'Jan 19, 2027' }).click();
  await sees(page.getByRole('table'), '-$60.00');
  await checkPage(page);

  const phone = await open(await link(), PHONE);
  await phone.getByRole('heading', { level: 1 }).waitFor();
  await goTo(phone, '/books?from=2027-01-01');
  await sees(phone, 'Pour votre comptable');
  await checkPage(phone);
}, 120_000);

it("tells a Spreedly club's treasurer where its money is, and of no deposit to wait for", async () => {
  const club = await spreedlyClub(world);
  await club.post(`/payments/${(await pay(club, { program: 'U11' })).body.id}/refunds`, { amount: 500 });
  await club.post(`/plans/${(await newPlan(club, [9], { card: null })).id}/offline-payments`, { amount: 400 });
  await world.advance();
  const { url } = await club.post('/console-links', { user: { id: 'treasurer' } });
  const page = await open(url);
  await sees(page, 'Overview');
  await goTo(page, '/books?from=2027-01-01');

  await sees(page, '$45.00 went through Spreedly');
  await sees(page, '$4.00 was paid offline');
  await checkPage(page);
  expect(await page.getByText('SportsPay').count()).toBe(0);
});
