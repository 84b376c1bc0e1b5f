import { readFileSync } from 'node:fs';
import { read } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { fixture, importAll } from '#test/books/imports/support.js';
import { hasBrowser } from '#test/support/browser.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

describe.runIf(hasBrowser)('importing in the console', () => {
  const world = useWorld();
  const open = useConsole();

  async function upload(club, buffer, options = {}) {
    const page = await open((await club.post('/console-links', { scopes: ['write'] })).url, options);
    await page.getByRole('search').waitFor();
    await goTo(page, '/spreadsheets');
    await page.locator('#file').setInputFiles({ name: 'list', mimeType: 'application/octet-stream', buffer });
    return page;
  }

  it('shows every row of a workbook with totals, waits for a choice, and invites', async () => {
    const club = await world.club();
    await importAll(world, club, fixture('edit-before.csv'));
    const page = await upload(club, fixture('workbook-cents-hidden.xlsx'));
    await sees(page, 'Choose for each payer');
    expect(await page.locator('td .badge').allTextContents()).toEqual([
      'Skipped',
      'New',
      'Has a different plan',
      'Error',
      'Skipped',
      'Completed',
    ]);
    await page.getByLabel('Choice for row 5').selectOption('replace');
    await sees(page, '$2,450.50');
    await checkPage(page);
    await press(page, 'Import 2 plans');
    await page.getByLabel('Email each new').check();
    const [sent] = await Promise.all([page.waitForRequest(/imports\?/), press(page, 'Import')]);
    expect(sent.url()).toContain('invite=true');
    await sees(page, 'The import has started');
    await world.advance();
    const live = (await club.get('/plans?status=needs_card')).data;
    expect(live.map(({ total }) => total).sort()).toEqual([120_000, 125_050]);

    for (const [button, sheet] of [
      ['Template', 'Plans'],
      ['Instalments', 'instalments'],
    ]) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
      expect(read(readFileSync(await download.path())).SheetNames).toContain(sheet);
    }
  });

  it('lets one say what the columns hold, on a phone in French', async () => {
    const club = await world.club();
    const file = Buffer.from(
      'Qui;Sous;Versements;Début;Fréquence;Joueur\nzoe@example.com;90;3;2027-02-15;mois;Léa\nTotal;90',
    );
    const page = await upload(club, file, { ...PHONE, expected: ['422', '422'] });
    await sees(page, 'Certaines colonnes');
    await Promise.all([page.waitForResponse(/imports\?/), page.getByLabel('A · Qui').selectOption('email')]);
    await page.getByLabel('B · Sous').selectOption('total');
    await sees(page, 'en 3 versements');
    await checkPage(page);
    await press(page, 'Importer 1 plan');
    await press(page, 'Importer');
    await sees(page, 'L’importation est lancée');
    await world.advance();
    expect((await club.get('/plans')).data).toMatchObject([{ total: 9_000, participant: { name: 'Léa' } }]);
  });
});
