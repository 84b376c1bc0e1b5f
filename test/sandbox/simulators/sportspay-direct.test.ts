import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { isCardNumber, TEST_CARDS } from '#sandbox/simulators/sportspay/cards.js';
import { DAY, GOOD, NO_FUNDS, TERMINAL, useSimulator } from './sportspay-harness.js';

const setUp = useSimulator();
const QUERY = { TYPE: 'Q', SUBTYPE: 'T' };

it.each([
  ['batch', '0000', 2],
  ['forever', '1035', 1],
])('guards a reference for: %s', async (referenceGuard, code, charges) => {
  const { sale, advance, books } = setUp({ referenceGuard });
  expect(await sale('SALE-1')).toMatchObject({
    CODE: '0000',
    TEXT: 'T00001 $25.00',
    DATE: '2027-01-10',
    TIME: '12:00:00',
  });
  await advance(DAY / 2 - 1);
  expect((await sale('SALE-1')).CODE).toBe('1035');
  await advance(1);
  expect((await sale('SALE-1')).CODE).toBe(code);
  expect(books()).toHaveLength(charges);
});

it.each([
  [{ AMT: '25.5' }, '1011'],
  [{ AMT: '0.00' }, '1011'],
  [{ AMT: 25 }, '1000'],
  [{ REF: 12345 }, '1031'],
  [{ REF: 'A_B_C_D' }, '1031'],
  [{ INV: 'ORD-1' }, '1036'],
  [{ CUSTNAME: 'Zoé' }, '1000'],
  [{ CUSTEMAIL: "o'neil@example.com" }, '1000'],
  [{ TOKEN: GOOD }, '1032'],
  [{ USERFEE: '1.00' }, '1037'],
  [{ PLATFEE: '1.00', PLATCHRG: '1.00' }, '1040'],
  [{ ACCOUNT: [{ DESC: 'Ice', AMT: '25.01' }] }, '1000'],
  [{ PASS: 'wrong' }, '9128'],
  [{ TYPE: 'X' }, '1019'],
])('refuses %j with %s, and books nothing', async (fields, code) => {
  const { sale, books } = setUp();
  expect((await sale('SALE-1', fields)).CODE).toBe(code);
  expect(books()).toEqual([]);
});

it('has test cards that pass the check digit', () => {
  expect(TEST_CARDS.filter(([number]) => !isCardNumber(number))).toEqual([]);
});

it('spends a one-time token on a decline, and expires one after ten minutes', async () => {
  const { sale, token, advance } = setUp();
  const [TOKEN, unused] = [token(NO_FUNDS), token()];
  expect(await sale('SALE-1', { TOKEN })).toMatchObject({ CODE: '0205', TEXT: 'NSF' });
  expect((await sale('SALE-2', { TOKEN })).CODE).toBe('1032');
  await advance(600);
  expect((await sale('SALE-3', { TOKEN: unused })).CODE).toBe('1032');
});

it('holds, captures, voids, refunds without a cap and settles', async () => {
  const { sale, send, books } = setUp();
  const { TOKEN } = await sale('HOLD-1', { TYPE: 'P' });
  expect((await sale('HOLD-1', { TYPE: 'C', TOKEN, AMT: '26.00' })).CODE).toBe('1011');
  await sale('HOLD-1', { TYPE: 'C', TOKEN, AMT: '20.00' });
  expect((await sale('HOLD-1', { TYPE: 'C', TOKEN })).CODE).toBe('1016');
  await sale('HOLD-2', { TYPE: 'P' });
  await sale('HOLD-2', { TYPE: 'C', TOKEN, AMT: '0.00' });
  const { AUTH } = await sale('AUTH-1', { TYPE: 'A' });
  await send({ TYPE: 'F', AUTH, TOKEN, AMT: '15.00' });
  await send({ TYPE: 'V', REF: 'AUTH-1' });
  await sale('BACK-1', { TYPE: 'R', TOKEN, AMT: '90.00' });
  await sale('BACK-2', { TYPE: 'R', TOKEN });
  await send({ TYPE: 'M', REF: 'BACK-2' });
  expect((await send({ TYPE: 'D' })).CODE).toBe('0000');
  expect((await send({ TYPE: 'V', REF: 'HOLD-1' })).CODE).toBe('1017');
  expect((await send({ TYPE: 'D' })).CODE).toBe('1033');
  expect(books()).toEqual([
    'charge 2000 captured',
    'charge 2500 voided',
    'charge 1500 voided',
    'refund 9000 captured',
    'refund 2500 voided',
  ]);
  expect((await send({ ...QUERY, SETT: 'Y' })).TRANS).toMatchObject([{ AMT: '-70.00', DATE: '20270110' }]);
});

it('quotes the user fee and insists on it', async () => {
  const { sale, send, sim } = setUp({}, { customerPay: true });
  const { USERFEE } = await send({ TYPE: 'Z', SUBTYPE: 'UF', AMT: '120.00', PLATFEE: '5.00' });
  expect((await sale('SALE-1')).CODE).toBe('1037');
  await sale('SALE-1', { AMT: '120.00', PLATFORM: '5.00', USERFEE });
  expect(sim.ledger(TERMINAL)).toMatchObject([{ amount: 12_000, userFee: 325, platformFee: 500 }]);
});

it.each([
  ['lose_request', 'dropped', []],
  ['lose_reply', 'dropped', ['charge 2500 captured']],
  ['outage', '9901', []],
  ['hidden_success', '9901', ['charge 2500 captured']],
  ['garbled_reply', 'not JSON', ['charge 2500 captured']],
  ['duplicate', '1035', ['charge 2500 captured']],
  ['decline', '0205', ['charge 2500 declined']],
  ['bad_credentials', '9128', []],
  ['rate_limit', 'not JSON', []],
])('plays the fault %s', async (fault, heard, booked) => {
  const { sale, faults, books } = setUp();
  faults.add('Sale', fault);
  const failure = (error) => (error instanceof SyntaxError ? 'not JSON' : 'dropped');
  expect(await sale('SALE-1').then(({ CODE }) => CODE, failure)).toBe(heard);
  expect(books()).toEqual(booked);
});

it('charges twice when a resend reaches the lagging server', async () => {
  const { sale, send, advance, books } = setUp({ serverLagSeconds: 5 });
  await sale('SALE-1');
  expect((await send({ ...QUERY, REFNUM: 'SALE-1' }, 1)).CODE).toBe('8340');
  await sale('SALE-1', {}, 1);
  await advance(5);
  expect((await send({ ...QUERY, REFNUM: 'SALE-1' }, 1)).TRANS).toHaveLength(2);
  expect(books()).toHaveLength(2);
});

it('pages a query newest first, hides declines and ignores an unknown filter', async () => {
  const { sale, send, token, sim } = setUp({ queryReferenceFilter: 'REFNUM' });
  const found = async (filter) => (await send({ ...QUERY, ...filter })).TRANS?.map(({ REFNUM }) => REFNUM);
  for (let n = 0; n < 11; n += 1) await sale(`SALE-${n}`, { INV: `ORDER${n}` });
  await sale('DECLINED', { TOKEN: token(NO_FUNDS) });
  expect(await found({ SKIP: '10' })).toEqual(['SALE-0']);
  const { reference } = sim.portalRefund(TERMINAL, 'SALE-3', 500);
  expect(await found({ SKIP: '10' })).toEqual(['SALE-1', 'SALE-0']);
  expect(await found({ INV: 'ORDER3' })).toEqual([reference, 'SALE-3']);
  expect(await found({ APPR: 'N' })).toEqual(['DECLINED']);
  expect(await found({ REF: 'SALE-1' })).toHaveLength(10);
  expect(await found({ STARTDATE: '20270111' })).toBeUndefined();
});

it('speaks tag/value, with lists and doubled ampersands', async () => {
  const { raw, token, sim } = setUp();
  const fields = `AMT=125&REF=SALE-1&ACCOUNT=[DESC=Ice && skates&AMT=1.00][DESC=Tape%3D&AMT=0.25]&TOKEN=${token()}`;
  const reply = await raw(`TERMID=${TERMINAL}&PASS=secret&TYPE=S&${fields}`);
  expect(await reply.text()).toMatch(/^TEXT=T00001 \$1\.25&CODE=0000&AUTH=/);
  expect(sim.ledger(TERMINAL)[0].lists.ACCOUNT.map(({ DESC }) => DESC)).toEqual(['Ice & skates', 'Tape=']);
});

it('serves a browser library whose token can be charged', async () => {
  const { send, sale, advance, books } = setUp();
  const { HOST, APIKEY } = await send({ TYPE: 'Z', SUBTYPE: 'TA', ACTION: 'GETAPIKEY' });
  const script = await (await fetch(`${HOST}/assets/interpay_embed.min.js`)).text();
  const library = runInNewContext(`${script}; new InterPay()`, { fetch, URLSearchParams });
  const card = { CARDNUM: GOOD, CARDEXPMM: '12', CARDEXPYYYY: '2030', CARDCVV: '123' };
  expect(library.validate(APIKEY, { ...card, CARDNUM: '4111111111111112' }).cardnum.isvalid).toBe(false);
  await sale('SALE-1', { TOKEN: (await library.tokenize(HOST, APIKEY, card)).ott });
  expect(books()).toEqual(['charge 2500 captured']);
  await advance(600);
  expect(await library.tokenize(HOST, APIKEY, card)).toMatchObject({ tokenized: false, text: 'INVALID APIKEY' });
});
