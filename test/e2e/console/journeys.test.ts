import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openReview } from '#lib/reviews/steps.js';
import { listen } from '#sandbox/simulators/listen.js';
import { hasBrowser } from '#test/support/browser.js';
import { CARDS } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { checkPage, goTo, PHONE, press, sees, useConsole } from './support.js';

describe.runIf(hasBrowser)('the console, in Chromium', () => {
  const world = useWorld({ withDemo: true });
  const open = useConsole();
  const customer = { email: 'zoe@example.com', name: 'Zoé <b>Côté</b>' };
  const user = { id: 'u-17', name: 'Sam Sample' };
  const linkTo = async (club, scopes = ['write', 'refund']) =>
    (await club.post('/console-links', { scopes, user })).url;
  const dayFromNow = (days) => new Date(world.sandbox.now() + days * 86_400_000).toISOString().slice(0, 10);

  async function signIn(club, path, options = {}) {
    const page = await open(await linkTo(club, options.scopes), options);
    await page.getByRole('search').waitFor();
    await goTo(page, path);
    return page;
  }

  async function pastDuePlan(club) {
    const instalments = [1, 40].map((days) => ({ dueOn: dayFromNow(days), amount: 150_000 }));
    const { id } = await club.post('/plans', { customer, instalments, description: 'U13 season' });
    await club.post(`/plans/${id}/card`, { oneTimeToken: await club.oneTimeToken(CARDS.savesButDeclines) });
    await world.advance({ days: 2 });
    return id;
  }

  /** No link gives `admin`, which the webhooks need. */
  async function becomeAdmin(page, club) {
    const { secret } = await world.must('POST', '/v1/keys', { name: 'Admin', scopes: ['admin'], merchantId: club.id });
    await page.evaluate((key) => sessionStorage.setItem('dues.key', key), secret);
    await page.reload();
    await page.getByRole('search').waitFor();
  }

  const reviewIn = (club, objectId) =>
    openReview(world.ctx, {
      merchantId: club.id,
      type: 'late_approval',
      subject: 'one',
      summary: 'Look.',
      objectId,
      amount: 5_000,
    });

  it('signs in once with a link, stays in on reload, and signs out', async () => {
    const url = await linkTo(await world.club());
    const page = await open(url);
    await sees(page, 'No money has moved yet');
    await checkPage(page);
    expect(page.url()).toBe(`${world.sandbox.url}/console`);
    await page.reload();
    await sees(page, 'Sam Sample');
    const key = await page.evaluate(() => sessionStorage.getItem('dues.key'));
    expect((await world.call('GET', '/v1/caller', undefined, { key })).status).toBe(200);
    await press(page, 'Sign out');
    await sees(page, 'You are signed out');
    expect((await world.call('GET', '/v1/caller', undefined, { key })).status).toBe(401);
    const second = await open(url, { expected: ['409'] });
    await sees(second, 'already been used');
    await checkPage(second);
  });

  it('finds a payment, and refunds it once through a lost reply and a double click', async () => {
    const club = await world.club();
    await club.charge({ customer, amount: 200_000 });
    await world.advance();
    const page = await signIn(club, '/payments', { expected: ['ERR_FAILED'] });
    await page.getByRole('searchbox').fill('zoe');
    await page.keyboard.press('Enter');
    await sees(page, 'No plan matches');
    await page.getByRole('link', { name: customer.name }).click();
    await press(page, 'Refund');
    for (const [typed, refusal] of [
      ['12,34,5', 'not a clear amount'],
      ['$2,000.01', 'Only $2,000.00 is left'],
    ]) {
      await page.getByLabel('Amount').fill(typed);
      await page.keyboard.press('Enter');
      await sees(page, refusal);
    }
    await checkPage(page);
    const keys = [];
    await page.route('**/refunds', async (route) => {
      keys.push(route.request().headers()['idempotency-key']);
      const response = await route.fetch();
      await (keys.length === 1 ? route.abort() : route.fulfill({ response }));
    });
    await page.getByLabel('Amount').fill('1 250,50 $');
    await page.getByRole('button', { name: 'Continue' }).dblclick();
    await sees(page, `Refund $1,250.50 to ${customer.name}`);
    await page.keyboard.press('Enter');
    await checkPage(page);
    expect(keys).toEqual([]);
    await press(page, 'Refund $1,250.50');
    await press(page, 'Try again');
    await sees(page, 'by Sam Sample');
    expect(await club.captured('refund')).toEqual([125_050]);
    await press(page, 'Refund');
    await press(page, 'Continue');
    await press(page, 'Refund $749.50');
    await page.locator('.badge', { hasText: /^Refunded$/ }).waitFor();
    expect(await club.captured('refund')).toEqual([125_050, 74_950]);
    expect([keys.length, keys[0] === keys[1], keys[1] === keys[2]]).toEqual([3, true, false]);
  });

  it('edits an instalment, and raises the total only with the payer’s leave', async () => {
    const club = await world.club();
    const id = await pastDuePlan(club);
    const page = await signIn(club, `/plans/${id}`, { expected: ['422'] });
    const dueOn = dayFromNow(50);
    await press(page.getByRole('row', { name: 'Scheduled' }), 'Edit');
    await page.getByLabel('Amount').fill('$1,600.25');
    await page.getByLabel('Due date').fill(dueOn);
    await press(page, 'Save');
    await sees(page, 'above the total that the payer agreed to');
    await page.getByLabel('The payer agrees').check();
    await press(page, 'Save');
    await sees(page, '$3,100.25');
    const [schedule] = world.sandbox.sportspay.schedules(club.terminalId);
    expect(schedule.payments).toContainEqual(expect.objectContaining({ date: dueOn, amount: 160_025 }));
  });

  it('adds and removes an instalment, pauses, resumes and cancels the plan, and resends an event', async () => {
    const club = await world.club();
    const receiver = await listen(async () => new Response(null, { status: 204 }));
    onTestFinished(() => receiver.close());
    const endpoint = await club.post('/webhook-endpoints', { url: receiver.url, types: ['plan.canceled'] });
    const { id } = await club.post('/plans', { customer, instalments: [{ dueOn: dayFromNow(9), amount: 5_000 }] });
    await club.post(`/plans/${id}/card`, { oneTimeToken: await club.oneTimeToken() });
    const page = await signIn(club, `/plans/${id}`);
    const confirm = async (button, done) => {
      await press(page.getByRole('dialog'), button);
      await sees(page, done);
      return world.sandbox.sportspay.schedules(club.terminalId)[0];
    };

    await press(page, 'Add an instalment');
    await page.getByLabel('Amount').fill('75');
    await page.getByLabel('Due date').fill(dayFromNow(20));
    await page.getByLabel('The payer agrees').check();
    await confirm('Add', 'The instalment was added');
    await press(page.getByRole('row', { name: '$50.00' }), 'Remove');
    const { payments } = await confirm('Remove', 'Taken off the plan');
    expect(payments.filter(({ result }) => result === 'N')).toMatchObject([{ date: dayFromNow(20), amount: 7_500 }]);
    for (const [button, done, status] of [
      ['Pause plan', 'The plan is paused', 'S'],
      ['Resume plan', 'The plan is running again', 'R'],
      ['Cancel plan', 'The plan is canceled', 'X'],
    ]) {
      await press(page, button);
      expect(await confirm(button, done)).toMatchObject({ status });
    }

    await world.advance();
    await becomeAdmin(page, club);
    await goTo(page, `/webhooks/${endpoint.id}`);
    await press(page, 'Resend');
    await confirm('Resend', 'It is on its way');
    await world.advance();
    const { data } = await club.get(`/webhook-endpoints/${endpoint.id}/deliveries`);
    expect(data).toMatchObject([{ attempts: [{ httpStatus: 204 }, { httpStatus: 204 }] }]);
  });

  it('chases a past-due plan: reminds, copies the link, retries, and records a cheque', async () => {
    const club = await world.club();
    const id = await pastDuePlan(club);
    const page = await signIn(club, '/past-due', {
      expected: ['402'],
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await sees(page, 'Dues tries the card again on');
    const mailCount = async () => (await world.must('GET', '/sandbox/mail')).data.length;
    await world.advance({ minutes: 5 });
    const mails = await mailCount();
    await press(page, 'Remind');
    await press(page, 'Send the reminder');
    await sees(page, 'The reminder goes out');
    await world.advance({ minutes: 2 });
    expect(await mailCount()).toBe(mails + 1);
    await press(page, 'Payer’s link');
    await press(page, 'Copy');
    await sees(page, 'Copied');
    await checkPage(page);
    expect(await (await fetch(await page.evaluate(() => navigator.clipboard.readText()))).text()).toContain(
      'U13 season',
    );
    await page.keyboard.press('Escape');
    await press(page, 'Retry');
    await press(page, 'Charge $1,500.00');
    await sees(page.getByRole('dialog'), 'insufficient funds');
    await press(page, 'Close');
    await press(page, 'Record a cheque');
    await page.getByLabel('Cheque number').fill('0412');
    await press(page, 'Record');
    await sees(page, 'Everyone is up to date');
    expect((await club.get(`/plans/${id}`)).instalments[0]).toMatchObject({ status: 'paid_offline', note: '0412' });
    expect(await club.captured()).toEqual([]);
  });

  it('resolves a review item by keyboard, and recovers from a page that does not load', async () => {
    const club = await world.club();
    const id = await reviewIn(club);
    const page = await signIn(club, '/plans', { expected: ['ERR_FAILED', '401'] });
    await page.route('**/review-items?status=open&limit=25', (route) => route.abort(), { times: 1 });
    await goTo(page, '/review-items');
    await press(page, 'Try again');
    await press(page, 'Français');
    await sees(page, 'Vérifiez qu’elle n’a pas été refaite');
    await press(page, 'English');
    await page.getByRole('button', { name: 'Resolve' }).focus();
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.type('Refunded in the portal\n');
    await sees(page, 'Nothing is waiting for you');
    expect(await club.get(`/review-items/${id}`)).toMatchObject({
      note: 'Refunded in the portal',
      resolvedBy: 'key:root:user:u-17',
    });
    await world.advance({ hours: 9 });
    // A page that makes one request, and so meets one refusal.
    await goTo(page, '/mail');
    await sees(page, 'Your session has ended');
  });

  it('imports a French spreadsheet once its dates are settled, and exports it again', async () => {
    const club = await world.club();
    const page = await signIn(club, '/spreadsheets');
    const text =
      'Courriel;Nom;Total;Versements;Première échéance;Fréquence\nzoe@example.com;Zoé;1 250,50 $;2;03/04/2027;mois\nx;;1;1;;\n';
    await page
      .getByLabel('CSV file')
      .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'latin1') });
    await sees(page, 'more than one way');
    await page.getByLabel('Order of dates').selectOption('day_first');
    await sees(page, '$1,250.50 in 2 instalments, monthly from Apr 3, 2027');
    await checkPage(page);
    await press(page, 'Import 1 plan');
    await press(page, 'Import');
    await sees(page, 'The import has started');
    await world.advance();
    expect((await club.get('/plans')).data).toMatchObject([{ total: 125_050, customer: { name: 'Zoé' } }]);
    await page.getByLabel('Format').selectOption('csv');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Instalments')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^\ufeff.*Zoé.*625\.25/s);
    await page.getByRole('table').getByRole('link').click();
    await sees(page, 'Row 3');
    await checkPage(page);
  });

  it('shows every page without an axe-core finding, on a desktop in English and a phone in French', async () => {
    const club = await world.club();
    const endpoint = await club.post('/webhook-endpoints', {
      url: `${world.sandbox.url}/nowhere`,
      types: ['payment.succeeded'],
    });
    const plan = await pastDuePlan(club);
    const payment = (await club.charge({ customer: { email: `${'long'.repeat(15)}@example.com` } })).body.id;
    const review = await reviewIn(club, payment);
    world.sandbox.sportspay.portalCharge(club.terminalId, 4_500);
    const report = await club.post('/reconciliations');
    await world.advance();
    await club.must('PATCH', `/webhook-endpoints/${endpoint.id}`, { status: 'disabled' });
    const paths = [
      ...['/', '/past-due', '/payments', `/payments/${payment}`, '/plans', `/plans/${plan}`, '/search?q=zoe'],
      ...['/review-items', `/timelines/${review}`, '/reconciliations', `/reconciliations/${report.id}`],
      ...['/spreadsheets', '/bulk-actions', `/family?email=${customer.email}`],
    ];
    for (const options of [{}, PHONE]) {
      const page = await signIn(club, '/no-such-page', options);
      expect(await page.getByRole('heading').textContent()).toBe(
        options === PHONE ? 'Cette page n’existe pas' : 'There is no such page',
      );
      for (const path of paths) {
        await goTo(page, path);
        await checkPage(page);
      }
      await becomeAdmin(page, club);
      for (const path of ['/webhooks', `/webhooks/${endpoint.id}`]) {
        await goTo(page, path);
        await checkPage(page);
      }
    }
    const reader = await signIn(club, '/no-such-page', { scopes: [] });
    for (const path of paths) {
      await goTo(reader, path);
      await reader.waitForFunction(() => !document.querySelector('.loading'));
      const buttons = await reader.locator('.page :is(button, input):not(.filters *)').allTextContents();
      expect([path, buttons.filter((name) => !/^(Export|Show|Payments|Instalments|Past due)/.test(name))]).toEqual([
        path,
        [],
      ]);
    }
  }, 150_000);

  it("takes an admin key, offers each merchant, and has the sandbox's tools", async () => {
    const club = await world.club();
    const page = await open(`${world.sandbox.url}/console`, { withTools: true, expected: ['401'] });
    for (const key of ['wrong', world.sandbox.apiKey]) {
      await page.getByLabel('API key').fill(key);
      await page.keyboard.press('Enter');
      await sees(page, key === 'wrong' ? 'unknown or revoked' : 'Choose a merchant');
    }
    await checkPage(page);
    await press(page, club.settings.name);
    await page.getByRole('link', { name: 'Sandbox' }).click();
    const before = world.sandbox.now();
    await press(page, '+ 1 hour');
    await sees(page, 'The clock has moved');
    expect(world.sandbox.now() - before).toBe(3_600_000);
    await checkPage(page);
    await press(page, 'Inject a fault');
    await press(page, 'Inject');
    await sees(page, 'The fault is waiting');
    expect((await club.charge()).body.status).toBe('unknown');
    await press(page, 'Français');
    await page.getByRole('heading', { name: 'Bac à sable' }).waitFor();
    // The link that `npm start` prints, opened in the same tab.
    await page.goto(`${world.sandbox.url}/console#key=${world.sandbox.apiKey}&merchant=${world.sandbox.merchantId}`);
    await sees(page, 'Riverside Soccer Club');
    expect(page.url()).toBe(`${world.sandbox.url}/console`);
  });
});
