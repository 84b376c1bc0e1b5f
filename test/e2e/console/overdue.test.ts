import { describe, expect, it } from 'vitest';
import { Season } from '#test/plans/season.js';
import { hasBrowser } from '#test/support/browser.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

describe.runIf(hasBrowser)('what is overdue, in Chromium', () => {
  const world = useWorld();
  const open = useConsole();

  it('shows a treasurer what a cheque lets loose, offers a refund, and lets a parent pay all at once', async () => {
    const season = await Season.begin(world, 'sportspay', { followUp: { retryAfterDays: [20] } });
    const { club } = season;
    const behind = await season.plan([1, 2, 3, 40], { description: 'U11 Hockey' });
    await season.issuerSays('no_funds');
    await season.plan([1], { card: null });
    const canceled = await season.plan([1, 30], { card: await season.newCard() });
    await season.until(23, 50);
    await world.fault('GS', 'outage', 10_000);
    await club.post(`/plans/${canceled.id}/cancel`);
    await season.until(0, 20);
    world.sandbox.faults.clear();
    await world.advance({ days: 3, hours: 10 });

    const page = await open(
      (await club.post('/console-links', { scopes: ['write', 'refund'], user: { id: 'u1' } })).url,
    );
    await sees(page, '$400.03');
    await goTo(page, '/past-due');
    await sees(page, 'There is no card.');
    await checkPage(page);
    await page.getByRole('button', { name: 'Record a cheque' }).first().click();
    await sees(page.getByRole('dialog'), 'The payer is then told');
    expect(await page.getByRole('dialog').getByRole('listitem').allTextContents()).toEqual([
      expect.stringContaining('$100.01'),
      expect.stringContaining('$100.02'),
    ]);
    await checkPage(page);
    await page.keyboard.press('Escape');
    await goTo(page, '/review-items');
    await page.getByRole('button', { name: 'Refund' }).waitFor();
    for (const name of ['Refund', 'Continue', 'Refund $100.00']) await press(page, name);
    await sees(page, 'The refund was made.');
    expect(await club.captured('refund')).toEqual([10_000]);

    const parent = await open(`${(await season.page(behind)).url}?lang=fr`, PHONE);
    await sees(parent, 'devient celle de votre plan');
    await checkPage(parent);
    await parent.getByRole('button', { name: /Payer 300,03/ }).click();
    await parent.waitForURL(/HOSTPYMT/);
    await parent.goto(await club.payPage(parent.url(), await season.newCard()));
    await world.advance();
    await parent.reload();
    await sees(parent, 'À jour');
    expect((await season.read(behind)).balance).toBe(10_003);
  });
});
