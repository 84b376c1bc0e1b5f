import { describe, expect, it } from 'vitest';
import { newPlan } from '#test/plans/support.js';
import { hasBrowser } from '#test/support/browser.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

describe.runIf(hasBrowser)('mail in the console', () => {
  const world = useWorld();
  const open = useConsole();

  it.each([
    [{}, 'This address does not exist.', 'Unblock', 'Mail came back'],
    [PHONE, 'Cette adresse n’existe pas.', 'Débloquer', 'Courriel revenu'],
  ])('shows a bounce, and unblocks its address %#', async (options, reason, unblock, entry) => {
    const club = await world.club();
    const plan = await newPlan(club, [300], { card: null });
    await world.fault('SendEmail', 'bounce');
    await club.post(`/plans/${plan.id}/remind`);
    await world.advance();
    const page = await open((await club.post('/console-links', { scopes: ['write'] })).url, options);
    await page.getByRole('search').waitFor();
    await goTo(page, '/mail');
    await sees(page, reason);
    await checkPage(page);
    await press(page, unblock);
    await press(page.getByRole('dialog'), unblock);
    await expect.poll(async () => (await club.get('/mail')).data).toMatchObject([{ addressBlocked: false }]);
    await goTo(page, `/plans/${plan.id}`);
    await sees(page, entry);
  });
});
