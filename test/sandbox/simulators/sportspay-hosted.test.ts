import { expect, it } from 'vitest';
import { ALTERNATIVE_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { DAY, GOOD, NO_FUNDS, useSimulator } from './sportspay-harness.js';

const setUp = useSimulator();
const submit = (url, number) =>
  fetch(url, {
    method: 'POST',
    redirect: 'manual',
    body: new URLSearchParams({ number, expiry: '12/30', cvv: '123' }),
  });

it('takes a payment through the form once, and captures on Ack', async () => {
  const { start, hosted, books, faults, sim } = setUp();
  const session = await start();
  expect(await (await submit(session.URL, '4111')).text()).toContain('Check the card number.');
  await submit(session.URL, '4111 1111 1111 1111');
  const again = await submit(session.URL, GOOD);
  expect(again.headers.get('location')).toBe(`https://club.example/back?SecureID=${session.SECUREID}&Status=5000`);
  faults.add('GetResult', 'no_ack');
  expect(await hosted('GetResult', session)).toMatchObject({ CODE: '0000', ACK: 'N', AMT: '125.00', CARDEXP: '1230' });
  expect(books()).toEqual(['charge 12500 authorized']);
  expect(await hosted('Ack', session)).toMatchObject({ TEXT: 'CAPTURED', ACK: 'Y' });
  expect(books()).toEqual(['charge 12500 captured']);
  expect(sim.nextDueAt()).toBeUndefined();
});

it('reverses after three minutes without an Ack', async () => {
  const { start, hosted, books, advance, sim, send } = setUp();
  const session = await start();
  sim.pay(session.URL, GOOD);
  await advance(179);
  expect(books()).toEqual(['charge 12500 authorized']);
  await advance(1);
  expect((await hosted('Ack', session)).CODE).toBe('9008');
  expect(books()).toEqual(['charge 12500 reversed']);
  expect((await send({ TYPE: 'Q', SUBTYPE: 'T', REFNUM: 'HOSTED-0001' })).CODE).toBe('8340');
});

it('cancels a session that is polled', async () => {
  const { start, hosted, books, sim } = setUp();
  const session = await start();
  expect((await hosted('GetResult', session)).TEXT).toBe('NO RESULT - DO NOT POLL');
  expect((await hosted('GetResult', session)).TEXT).toBe('CANCELLED SEQ');
  expect(sim.pay(session.URL, GOOD).returnUrl).toContain('Status=5077');
  expect(books()).toEqual([]);
});

it('times a session out, then forgets it', async () => {
  const { start, hosted, advance, sim } = setUp();
  const session = await start();
  await advance(1200);
  expect((await hosted('GetResult', session)).CODE).toBe('9004');
  await advance(DAY);
  expect((await hosted('GetResult', session)).CODE).toBe('9006');
  expect(sim.pay(session.URL, GOOD)).toBeUndefined();
});

it.each([
  [{ AMT: '125' }, '9024'],
  [{ REQUESTID: '10000' }, '9012'],
  [{ INVOICE: 'ORDER1' }, '9012'],
  [{ REFNUM: 'HOSTED-0001' }, '9013'],
  [{ CUSTEMAIL: '' }, '9014'],
  [{ SUCCESSURL: 'https://club.example/other' }, '9001'],
  [{ EMBED: 'WB' }, '9001'],
])('refuses a second StartSession with %j', async (fields, code) => {
  const { start } = setUp();
  await start();
  expect((await start({ AMT: '125.00', ...fields })).CODE).toBe(code);
});

it('saves a card without charging it', async () => {
  const { start, hosted, sale, sim, books } = setUp();
  const session = await start({ AMT: '0.00', REQUESTID: 'TOKEN' });
  sim.pay(session.URL, '4000000000000341');
  const { TOKEN, AMT } = await hosted('GetResult', session);
  expect([AMT, books()]).toEqual([undefined, []]);
  expect((await sale('SALE-1', { TOKEN })).TEXT).toBe('NSF');
});

it('keeps the payer on the page after a decline, under the alternative readings', async () => {
  const { start, hosted, sim } = setUp(ALTERNATIVE_READINGS, { returnUrl: 'https://club.example/back?a=1' });
  const session = await start();
  expect(await (await submit(session.URL, NO_FUNDS)).text()).toContain('The card was declined.');
  expect(sim.cancel(session.URL).returnUrl).toBe('https://club.example/back?a=1?Status=5073');
  expect((await hosted('GetResult', session)).CODE).toBe('9007');
});

it('escapes text, speaks French and hides the EMBED parts', async () => {
  const { start } = setUp();
  const { URL } = await start({ AMT: '125.00', DESC: '<b>U12</b>', LANG: 'F', EMBED: 'HS' });
  const page = await (await fetch(URL)).text();
  expect(page).toMatch(/&lt;b&gt;U12.*125,00.*Numéro de carte.*id="partner"/s);
  expect(page).not.toMatch(/<h1>|id="branding"/);
});
