import { listDeposits } from '#lib/gateways/sportspay/deposits.js';
import { lineOf } from './client.js';
import { CouldNotTell } from './gateway.js';
import { answered, Mismatch, type Question } from './question.js';

export const depositQuestion: Question = {
  id: 'deposit-list',
  text: 'Can Dues read the list of deposits?',
  async ask(trial) {
    const read = async (after?: string): Promise<{ number: string; date: string; amount: number }[]> => {
      const list = await listDeposits(lineOf(trial), after);
      if (list.kind === 'unreachable') throw new CouldNotTell(`The list was answered ${trial.gateway.lastAnswer}.`);
      if (list.kind === 'unreadable')
        throw new Mismatch(`The list was refused or made no sense (code ${list.code}), so no deposit would be booked.`);
      return list.deposits;
    };
    const deposits = await read();
    const last = deposits.at(-1);
    if (last === undefined)
      return answered('empty', 'It is answered, but has no deposit yet. Ask again with --only after a Tuesday.');
    const negatives = deposits.filter(({ amount }) => amount < 0).length;
    const found = `It has ${deposits.length}, of which ${negatives} are negative. The last is of ${last.date}.`;
    return (await read(last.number)).length === 0
      ? answered('readable', found)
      : answered('always_whole', `${found} LASTDEP is ignored, so each day's run reads them all.`);
  },
};
