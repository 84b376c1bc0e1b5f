import { execFileSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { wholeList } from '#test/support/paging.js';
import { findTool } from '#test/support/tools.js';

export const hledger = findTool('hledger');

export const sum = (amounts: number[]) => amounts.reduce((total, amount) => total + amount, 0);
export const cents = (text: string) => Math.round(Number(text) * 100);

export async function journalOf(club) {
  await club.world.advance();
  return wholeList(club, '/journal');
}

/** By account, leaving out those that come to nothing. */
export function balancesOf(entries) {
  const balances = {};
  for (const { account, amount } of entries.flatMap(({ lines }) => lines))
    balances[account] = (balances[account] ?? 0) + amount;
  return Object.fromEntries(Object.entries(balances).filter(([, amount]) => amount !== 0));
}

export const rowsOf = async (club, file: string) =>
  parse(await club.get(`/exports/${file}`), { bom: true, columns: true });

/** hledger accepts the file under its strict checks, and gives the journal's own balances. Returns its accounts. */
export async function checkWithHledger(club) {
  const entries = await journalOf(club);
  const input = await club.get('/exports/journal.ledger');
  const run = (...args: string[]) =>
    execFileSync(hledger, ['-f', 'journal:-', ...args], { input, encoding: 'utf8', env: { LANG: 'C.UTF-8' } });
  run('check', '-s', 'ordereddates');
  const rows = parse(run('bal', '-O', 'csv', '-N'), { columns: true });
  const lines = rows.map(({ account, balance }) => ({
    account: account.split(':').at(-1),
    amount: cents(balance.split(' ')[0]),
  }));
  expect(balancesOf([{ lines }])).toEqual(balancesOf(entries));
  return rows.map(({ account }) => account);
}

/** The overview, the report and each file give the same net takings as the journal. Returns them. */
export async function agreedNet(club) {
  const { income = 0, refunds = 0 } = balancesOf(await journalOf(club));
  const takings = async (file, column, isIt, sign = -1) =>
    sign * sum((await rowsOf(club, file)).filter(isIt).map((row) => cents(row[column])));
  const net = -income - refunds;
  expect([
    (await club.get('/overview')).currencies[0].collected,
    sum((await club.get('/reports/programs')).data.map((line) => line.net)),
    await takings('payments.csv', 'Net collected', () => true, 1),
    await takings('journal.csv', 'Amount', ({ Account }) => ['income', 'refunds'].includes(Account)),
    await takings('xero.csv', '*Amount', (row) => row['*AccountCode'].startsWith('4')),
  ]).toEqual(Array(5).fill(net));
  return net;
}
