// Each everyday task of a treasurer's, in French on a phone. A step is one press or one field.
import { describe, expect, it } from 'vitest';
import { Season } from '#test/plans/season.js';
import { hasBrowser } from '#test/support/browser.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, sees, useConsole } from './support.js';

/** A name is a button, `>name` a link, and a pair a field with what goes in it. Returns how many steps that took. */
async function perform(page, steps: (string | [string, string])[]) {
  for (const [i, step] of steps.entries()) {
    const scope = (await page.getByRole('dialog').count()) > 0 ? page.getByRole('dialog') : page;
    if (i === steps.length - 1) await look(page);
    if (Array.isArray(step)) {
      const field = scope.getByLabel(step[0]).first();
      await (step[0] === 'Que faire' || step[0].startsWith('Langue')
        ? field.selectOption(step[1])
        : field.fill(step[1]));
    } else if (step.startsWith('>'))
      await scope
        .getByRole('link', { name: step.slice(1) })
        .first()
        .click();
    else await scope.getByRole('button', { name: step }).first().click();
  }
  return steps.length;
}

let shots = 0;
async function look(page) {
  await checkPage(page);
  const { SCREENSHOTS: folder } = process.env;
  if (folder) await page.screenshot({ path: `${folder}/${String((shots += 1)).padStart(2, '0')}.png`, fullPage: true });
}

describe.runIf(hasBrowser)("a season's tasks, in Chromium", () => {
  const world = useWorld();
  const open = useConsole();
  const signInUrl = 'https://platform.example/treasurer';
  const linkFor = async ({ club }: Season, options = {}) =>
    (
      await club.post('/console-links', {
        scopes: ['write', 'refund'],
        user: { id: 'u1', name: 'Sam Sample' },
        ...options,
      })
    ).url;

  it('says that a charge waits for a mail that failed, before a treasurer makes it by hand', async () => {
    const season = await Season.begin(world, 'spreedly');
    const { id, instalments } = await season.plan([1]);
    await world.advance({ minutes: 20 });
    await world.fault('SendEmail', 'lose_reply');
    await season.club.must('PATCH', `/plans/${id}/instalments/${instalments[0].id}`, {
      amount: 90_001,
      allowIncrease: true,
    });
    await world.advance({ days: 2 });
    const page = await open(await linkFor(season), PHONE);
    await sees(page.getByRole('main'), 'Aperçu');
    await goTo(page, '/past-due');
    await sees(page.getByRole('main'), 'Le débit attend que le payeur soit avisé.');
    await perform(page, ['Débiter']);
    await sees(page.getByRole('dialog'), 'Le payeur n’a pas été avisé de ce débit.');
    await look(page);
  });

  it('lets a treasurer ask, correct, discount, remind, find, withdraw and call off', async () => {
    const season = await Season.begin(world, 'sportspay');
    const { club } = season;
    const lea = await season.plan([9, 30], { participant: { name: 'Léa' }, program: 'U11' });
    const max = await season.plan([9, 30], { participant: { name: 'Max' }, program: 'U13' });
    for (const { id, instalments } of [lea, max])
      await club.post(`/plans/${id}/instalments/${instalments[0].id}/collect`);
    await club.charge({ program: 'U13' });
    const page = await open(await linkFor(season), PHONE);
    await sees(page.getByRole('main'), 'Aperçu');
    const task = async (from: string, steps, ending: string | RegExp) => {
      await world.advance();
      await goTo(page, from);
      const count = await perform(page, steps);
      await world.advance();
      await sees(page.getByRole('main'), ending);
      return count;
    };
    const terms = [
      ['Objet', 'Tournoi'],
      ['pour chacun', '45,50 $'],
    ];
    const counts = {
      request: await task(
        '/plans',
        [
          'Demander un paiement',
          ['Adresses', 'a@example.com, Ana\nBo Roy <b@example.com>'],
          ...terms,
          ['Date', season.day(-2)],
          'Continuer',
          'Envoyer 2 demandes',
        ],
        'Bo Roy',
      ),
      remind: await task('/past-due', ['Relancer tout le monde', 'Envoyer les rappels'], '2 sur 2'),
      plan: await task(
        '/plans',
        [
          'Nouveau plan',
          ['Adresses', 'c@example.com'],
          ...terms,
          ['date', season.day(9)],
          ['Versements', '2'],
          'Continuer',
          'Envoyer 1 plan',
        ],
        'Carte requise',
      ),
      discount: await task(
        `/plans/${max.id}`,
        ['Accorder un rabais', ['Montant', '20'], ['Motif', 'Perte d’emploi'], 'Déduire'],
        'Perte d’emploi',
      ),
      family: await task(`/plans/${lea.id}`, [`>${season.customer.email}`], '180,02'),
      withdraw: await task(
        `/plans/${lea.id}`,
        ['Retirer du programme', ['garde', '25'], 'Aperçu', 'Retirer et rembourser 75,00'],
        /75,00.\$ remboursés/,
      ),
      correct: await task(
        `/plans/${max.id}`,
        ['Modifier les détails', ['Courriel', 'bon@example.com'], ['Langue', 'fr'], 'Enregistrer'],
        'bon@example.com',
      ),
      find: await task('/plans?program=U11', [['Programme', 'U13'], 'Filtrer'], 'Max · U13'),
      callOff: await task(
        '/plans?program=U13&to=2099-01-01',
        ['Agir sur un programme', ['Que faire', 'withdraw'], 'Aperçu', 'Annuler et rembourser 150,00'],
        '2 sur 2',
      ),
    };
    await look(page);
    expect(counts).toEqual({
      request: 7,
      remind: 2,
      plan: 8,
      discount: 4,
      family: 1,
      withdraw: 4,
      correct: 4,
      find: 2,
      callOff: 4,
    });
    expect((await club.captured('refund')).sort((a, b) => a - b)).toEqual([5_000, 7_500, 10_000]);
    expect((await club.get('/plans?email=a@example.com')).data).toMatchObject([
      { autopay: false, total: 4_550, participant: { name: 'Ana' } },
    ]);
    expect((await season.read(max)).locale).toBe('fr');

    await goTo(page, '/past-due');
    await sees(page, 'Relancé le');
    await page.getByRole('button', { name: 'Relancer', exact: true }).first().click();
    await sees(page.getByRole('dialog'), /a@example.com · Ana|Bo Roy · Tournoi/);

    const parent = await open((await club.post('/family-links', { email: season.customer.email })).url, PHONE);
    expect(await perform(parent, ['Français', '>Relevé de'])).toBe(2);
    await sees(parent, 'Léa, U11');
    await look(parent);
  }, 180_000);

  it('postpones a program, filters, names staff, shows the logo, and drops the red after a new card', async () => {
    const logoUrl = 'https://club.example/logo.svg';
    const season = await Season.begin(world, 'sportspay', { logoUrl, locale: 'fr' });
    const { club, customer } = season;
    const lea = await season.plan([1, 30], { participant: { name: 'Léa' }, program: 'U11' });
    const max = await season.plan([9, 30], { participant: { name: 'Max' }, program: 'U13' });
    await club.charge({ customer, participant: { name: 'Noé' }, program: 'Camp' });
    const { offlinePayments } = await club.post(`/plans/${max.id}/offline-payments`, { amount: 4_000 });
    await club.post(`/plans/${max.id}/offline-payments/${offlinePayments[0].id}/reverse`);
    await world.must('POST', '/sandbox/portal', { merchantId: club.id, action: 'charge', amount: 123_450 });
    await season.issuerSays('expired');
    await world.advance({ days: 2 });
    const page = await open(await linkFor(season), PHONE);
    const main = page.getByRole('main');
    await sees(main, 'Aperçu');

    await goTo(page, '/plans');
    await perform(page, [
      'Agir sur un programme',
      ['Programme', 'U13'],
      ['Que faire', 'postpone'],
      ['jours', '7'],
      'Aperçu',
      'Reporter',
    ]);
    await sees(page, 'L’action est lancée');
    await world.advance();
    await sees(main, '1 sur 1');
    await look(page);
    expect((await season.read(max)).instalments.at(-1).dueOn).toBe(season.day(35));

    await goTo(page, '/payments');
    await main.getByText('Filtrer par').click();
    await perform(page, [['Courriel', customer.email], ['Programme', 'Camp'], ['Au', season.day(0)], 'Filtrer']);
    await main.getByText('Léa · U11').waitFor({ state: 'detached' });
    await sees(main, 'Noé · Camp');
    await look(page);
    await goTo(page, '/review-items');
    await sees(main, /un débit de 1.234,50.\$ que Dues n’a pas fait/);
    await look(page);
    await goTo(page, '/spreadsheets');
    const buffer = Buffer.from('courriel;total;versements;premier versement;fréquence\nana;12;2;03/04/2030;mensuel');
    await page.locator('#file').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
    await sees(main, 'Doit être une adresse courriel, mais n’a pas de @');
    await look(page);

    await goTo(page, `/plans/${lea.id}`);
    await main.locator('.notice.bad').waitFor();
    await club.post(`/plans/${lea.id}/card`, { paymentMethodId: await season.saveCard(await season.newCard()) });
    const other = await open(await linkFor(season, { user: { id: 'u2', name: 'Robin Example' } }), PHONE);
    await sees(other.getByRole('main'), 'Aperçu');
    await goTo(other, `/plans/${lea.id}`);
    await sees(other, /nouvelle carte/i);
    await look(other);
    expect(await other.locator('.notice.bad').count()).toBe(0);
    await goTo(other, '/past-due');
    await look(other);
    await goTo(other, `/plans/${max.id}`);
    await sees(other, 'par Sam Sample');
    await look(other);

    const parent = await open('about:blank', PHONE);
    const body =
      '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="100"><rect width="900" height="100" fill="teal"/></svg>';
    await parent.route(logoUrl, (route) => route.fulfill({ contentType: 'image/svg+xml', body }));
    await parent.goto((await club.post('/family-links', { email: customer.email })).url);
    expect(await parent.locator('img').evaluate((logo) => logo.naturalWidth)).toBe(900);
    await sees(parent, 'Annulé · Max, U13');
    await perform(parent, ['>Léa']);
    await look(parent);
    await parent.goBack();
    await perform(parent, ['>Relevé de']);
    await sees(parent, 'Noé, Camp');
    await look(parent);
  }, 180_000);

  it('opens in a new tab, names other staff, and leads back to the platform when the session has ended', async () => {
    const season = await Season.begin(world, 'spreedly', { signInUrl });
    const plan = await season.plan([9]);
    const other = await linkFor(season, { user: { id: 'u2', name: 'Robin Example' } });
    const { secret: key } = await world.must('POST', '/v1/console-sessions', undefined, {
      key: other.split('token=')[1],
    });
    await season.club.post(`/plans/${plan.id}/pause`, undefined, { key });
    await world.advance();
    const first = await open(await linkFor(season, { sessionSeconds: 600 }));
    await sees(first, 'Sam Sample');
    expect(await first.getByRole('link', { name: 'Webhooks' }).count()).toBe(0);

    const [tab] = await Promise.all([
      first.waitForEvent('popup'),
      first.evaluate((path) => window.open(path, '_blank', 'noopener'), `/console#/plans/${plan.id}`),
    ]);
    await sees(tab, 'by Robin Example');
    await world.advance({ minutes: 11 });
    await tab.reload();
    expect(await tab.getByRole('link', { name: 'Sign in again' }).getAttribute('href')).toBe(signInUrl);
    await look(tab);
  });
});
