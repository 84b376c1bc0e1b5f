// The journal, the reports and the deposits, judged by the gateways' own books.
import { sumAmounts } from '#lib/base/core/money.js';
import type { Ending } from './ending.js';
import { captured, differences } from './money.js';

export function journalAgrees(ending: Ending) {
  const { books, ledger, plans, reviews, club } = ending;
  const expect = (what: string, ours: number, theirs: number) =>
    ours === theirs || ending.fail('books', `${what}: Dues has ${ours}, and should have ${theirs}`);
  const on = (account: string, entries = books.entries) =>
    sumAmounts(entries.flatMap(({ lines }) => lines).filter((line) => line.account === account));
  // Another check sees to it that a person has been told of each line on which the two books differ.
  const { onlyOurs, onlyTheirs } = differences(ending);
  // A charge stays in the journal until its void is known to have worked.
  const hasTaken = ({ kind, status }) => ['sale', 'capture'].includes(kind) && status === 'succeeded';
  const perhapsVoided = ending.payments
    .filter(({ status, attempts }) => status === 'unknown' && attempts.some(hasTaken))
    .map(({ amount }) => ({ kind: 'charge', status: 'captured', amount }));
  const atGateways = (kind: string) =>
    sumAmounts(captured([...ledger, ...onlyOurs, ...perhapsVoided], kind)) - sumAmounts(captured(onlyTheirs, kind));
  // What crossed with the card is in the club's hands, but on no instalment.
  const crossed = reviews.filter(({ summary }) => summary.includes('could not be taken off the plan'));
  const offline = sumAmounts(
    plans.flatMap(({ id, instalments, offlinePayments }) =>
      crossed.some(({ objectId }) => objectId === id)
        ? offlinePayments.filter(({ reversedOn }) => !reversedOn)
        : instalments.filter(({ offlineMethod }) => offlineMethod),
    ),
  );
  const handedBack = sumAmounts(plans.flatMap(({ offlineRefunds }) => offlineRefunds));

  for (const { id, lines } of books.entries) expect(`The lines of ${id}`, sumAmounts(lines), 0);
  expect('Entries', books.entries.length, new Set(books.entries.map(({ id }) => id)).size);
  expect('Income', -on('income'), atGateways('charge') + offline);
  expect('Refunds', on('refunds'), atGateways('refund') + handedBack);
  expect('Offline money', on('undeposited'), offline - handedBack);
  const disputes = ending.payments.flatMap((payment) => payment.disputes).filter(({ status }) => status !== 'won');
  expect('Chargebacks', on('disputes'), sumAmounts(disputes));
  const total = (lines, name: string) => lines.reduce((sum, line) => sum + line[name], 0);
  const net = atGateways('charge') + offline - atGateways('refund') - handedBack;
  expect("The report's net", total(books.programs, 'net'), net);
  expect("The overview's net", total(books.overview.currencies, 'collected'), net);
  expect('Owed', total(books.programs, 'owed'), total(plans, 'balance'));
  for (const { summary } of reviews.filter(({ type }) => type === 'books_differ')) ending.fail('books', summary);

  const made = club.world.gateways.sportspay.deposits(club.terminalId).filter(({ isListed }) => isListed);
  const ours = books.deposits.filter(({ terminalId }) => terminalId === club.terminalId);
  for (const { number, date, amount } of made) {
    const booked = books.entries.filter(
      ({ type, objectId }) => type === 'deposit' && ours.some((one) => one.number === number && one.id === objectId),
    );
    // The calm at the end of a run holds a daily run for each deposit but the very last.
    if (booked.length > 0 || Date.parse(date) < Date.parse(books.overview.today) - 86_400_000)
      expect(`The deposit ${number}`, on('bank', booked), amount);
  }
  if (club.world.faults.isPlain) expect('Unexplained', on('unexplained'), 0);
}
