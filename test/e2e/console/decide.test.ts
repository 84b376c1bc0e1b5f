import { describe, expect, it } from 'vitest';
import { hasBrowser } from '#test/support/browser.js';
import { unreachable } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

describe.runIf(hasBrowser)('an order that is held, in Chromium', () => {
  const world = useWorld();
  const open = useConsole();

  it('is freed from its review item, on a phone in French', async () => {
    const club = await world.club();
    const source = { oneTimeToken: await club.oneTimeToken() };
    await world.advance({ minutes: 11 });
    world.intercept = unreachable(world.sandbox.sportspay.origins[1]);
    await club.charge({ orderId: 'o', source });
    await world.advance({ minutes: 13 });
    const { url } = await club.post('/console-links', { scopes: ['write', 'refund'], user: { id: 'u1' } });
    const page = await open(url, PHONE);
    await checkPage(page);
    await goTo(page, '/review-items');
    await sees(page, 'Trancher à la main');
    await checkPage(page);
    await press(page, 'Trancher à la main');
    await page.getByLabel('Ce que vous avez constaté').fill('Rien dans le portail');
    await press(page, 'Enregistrer');
    await sees(page, 'Le résultat est enregistré.');
    expect((await club.charge({ orderId: 'o' })).status).toBe(201);
  });
});
