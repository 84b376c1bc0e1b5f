import { addDays, compactDay, easternDay, easternTime, parseDay, runTime } from './calendar.js';
import { cents, invoiceFormat, optional, text } from './fields.js';
import type { Message } from './gateway.js';
import { queryReply } from './query-layout.js';
import type { Step, Terminal, Transaction } from './records.js';
import { dollars, type Group, type Reply, refuse } from './wire.js';

const PAGE_SIZE = 10;

interface Filter {
  reference?: string;
  invoice?: string;
  last4?: string;
  amount?: number;
  authorization?: string;
  from?: string;
  to?: string;
  /** Absent where the gateway lists both. */
  declined?: boolean;
}

interface Row {
  transaction: Transaction;
  step: Step;
}

/** Keeps a terminal's last search, so that paging through it does not scan the books once a page. */
const lastSearches = new WeakMap<Terminal, { key: string; rows: Row[] }>();

/** A filter under a name that the gateway does not read is ignored, not refused. */
function readFilter({ fields, gateway }: Message): Filter {
  const field = (name: string, format: RegExp): string | undefined =>
    optional(fields, name, format, ['8300', `INVALID ${name}`]);
  const day = (name: string): string | undefined => {
    const sent = text(fields, name);
    if (gateway.readings.queryDates === 'ignored') return undefined;
    return sent === undefined ? undefined : (parseDay(sent) ?? refuse('8300', `INVALID ${name}`));
  };
  const names = gateway.readings.queryReferenceFilter;
  const either = (guide: string, old: string, format: RegExp): string | undefined =>
    (names === 'either' || names === 'REFNUM' ? field(guide, format) : undefined) ??
    (names === 'either' || names === 'REF' ? field(old, format) : undefined);
  return {
    reference: either('REFNUM', 'REF', /^[A-Za-z0-9/-]{1,32}$/),
    authorization: either('AUTHNUM', 'AUTH', /^[A-Za-z0-9]{1,8}$/),
    invoice: field('INV', invoiceFormat(gateway, 'other')),
    last4: field('LAST4', /^\d{4}$/),
    amount: cents(fields, 'AMT', ['8314', 'INVALID AMT']),
    from: day('STARTDATE'),
    to: day('ENDDATE'),
    declined: gateway.readings.queryOutcomeFilter === 'ignored' ? undefined : field('APPR', /^[YN]$/) === 'N',
  };
}

function inRange({ from, to }: Filter, day: string): boolean {
  return day >= (from ?? day) && day <= (to ?? day);
}

/** By default an approval that kept no money is hidden. A hold shows, and so does the message that undid a payment. */
function isListed({ gateway }: Message, { transaction, step }: Row): boolean {
  const { status, steps } = transaction;
  if (status === 'captured' || status === 'declined' || gateway.readings.queryShowsUncaptured) return true;
  if (status === 'authorized') return step.type !== 'S';
  return status === 'voided' && step === steps.at(-1);
}

function search(message: Message, filter: Filter): Row[] {
  const { gateway, terminal } = message;
  const index = gateway.index(terminal.terminalId);
  const candidates =
    filter.reference === undefined ? index.transactions : (index.byReference.get(filter.reference) ?? []);
  const dated = filter.from !== undefined || filter.to !== undefined;
  const delayMs = gateway.readings.queryDelaySeconds * 1000;
  return candidates
    .filter(
      ({ status, invoice, last4, authorization }) =>
        (filter.declined === undefined || (status === 'declined') === filter.declined) &&
        (filter.invoice ?? invoice) === invoice &&
        (filter.last4 ?? last4) === last4 &&
        (filter.authorization ?? authorization) === authorization,
    )
    .flatMap((transaction) => transaction.steps.map((step) => ({ transaction, step })))
    .filter((row) => isListed(message, row) && (filter.amount ?? row.step.amount) === row.step.amount)
    .filter(({ step }) => gateway.knows(message, step) && (delayMs === 0 || message.at - step.at >= delayMs))
    .filter(({ step }) => !dated || inRange(filter, easternDay(step.at)))
    .sort((a, b) => a.step.at - b.step.at)
    .reverse();
}

function cachedSearch(message: Message, filter: Filter): Row[] {
  if (message.gateway.readings.queryDates === 'match_nothing' && (filter.from ?? filter.to)) return [];
  if (filter.reference !== undefined) return search(message, filter);
  const { gateway, terminal } = message;
  const { serverLagSeconds, queryDelaySeconds, queryShowsUncaptured } = gateway.readings;
  const moment =
    serverLagSeconds + queryDelaySeconds > 0 ? [message.at, message.server, serverLagSeconds, queryDelaySeconds] : [];
  const key = JSON.stringify([filter, gateway.index(terminal.terminalId).version, queryShowsUncaptured, moment]);
  const last = lastSearches.get(terminal);
  const rows = last?.key === key ? last.rows : search(message, filter);
  lastSearches.set(terminal, { key, rows });
  return rows;
}

function recordOf({ gateway }: Message, { transaction, step }: Row): Group {
  return {
    TYPE: step.type,
    REFNUM: transaction.reference,
    INV: transaction.invoice ?? '',
    AMT: dollars(step.amount),
    AUTHNUM: transaction.authorization,
    APPR: transaction.status === 'declined' ? 'N' : 'Y',
    LAST4: transaction.last4,
    RESPONSE: transaction.response,
    DATE: compactDay(easternDay(step.at)),
    TIME: easternTime(step.at),
    ...(gateway.readings.queryReturnsToken ? { TOKEN: transaction.token } : {}),
  };
}

/** One record for each closed batch, with its net amount. A batch that midnight closed bears the next day's date. */
function settlements({ gateway, terminal, at }: Message, filter: Filter): Group[] {
  const totals = new Map<string, number>();
  for (const { batch, status, kind, amount } of gateway.index(terminal.terminalId).transactions) {
    if (status === 'captured') totals.set(batch, (totals.get(batch) ?? 0) + (kind === 'charge' ? amount : -amount));
  }
  return [...totals]
    .map(([batch, net]) => {
      const [day = '', number] = batch.split('/');
      const midnight = runTime(addDays(day, 1), -0.25);
      return { net, closedAt: Math.min(terminal.settlements[Number(number)] ?? midnight, midnight) };
    })
    .filter(({ closedAt }) => closedAt <= at && inRange(filter, easternDay(closedAt)))
    .sort((a, b) => b.closedAt - a.closedAt)
    .map(({ net, closedAt }) => ({
      TYPE: 'D',
      AMT: `${net < 0 ? '-' : ''}${dollars(Math.abs(net))}`,
      APPR: 'Y',
      RESPONSE: 'SETTLED',
      DATE: compactDay(easternDay(closedAt)),
      TIME: easternTime(closedAt),
    }));
}

export function query(message: Message): Reply {
  const filter = readFilter(message);
  const skip = Number(optional(message.fields, 'SKIP', /^\d{1,9}$/, ['8300', 'INVALID SKIP']) ?? 0);
  const page = <Item>(items: Item[]): Item[] => items.slice(skip, skip + PAGE_SIZE);
  const records =
    optional(message.fields, 'SETT', /^[YN]$/, ['8300', 'INVALID SETT']) === 'Y'
      ? page(settlements(message, filter))
      : page(cachedSearch(message, filter)).map((row) => recordOf(message, row));
  return queryReply(message.gateway.readings, records);
}
