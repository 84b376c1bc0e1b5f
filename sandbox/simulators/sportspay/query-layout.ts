// The reply to a query is not documented, so each part of its layout is a switch.
import type { Readings } from './readings.js';
import { type Group, type Reply, refuse, success } from './wire.js';

const NAMES: Record<Readings['queryFieldNames'], Record<string, string>> = {
  assumed: {},
  other: {
    TRANS: 'RECORDS',
    TYPE: 'TRANTYPE',
    REFNUM: 'REFERENCE',
    INV: 'INVOICE',
    AMT: 'AMOUNT',
    AUTHNUM: 'AUTH',
    APPR: 'APPROVED',
    LAST4: 'CARD',
    RESPONSE: 'RESULTTEXT',
    DATE: 'TRANDATE',
    TIME: 'TRANTIME',
  },
  unguessable: {
    TRANS: 'ROWS',
    TYPE: 'OPERATION',
    REFNUM: 'MERCHTXN',
    INV: 'BILL',
    AMT: 'VALUE',
    AUTHNUM: 'ISSUERCODE',
    LAST4: 'PAN',
    DATE: 'POSTED',
    TIME: 'CLOCK',
  },
};

const TYPES: Record<Readings['queryTypes'], Record<string, string>> = {
  letters: {},
  words: {
    S: 'Sale',
    A: 'Auth Only',
    P: 'Pre-Auth',
    C: 'Completion',
    F: 'Force Post',
    V: 'Void',
    R: 'Refund',
    M: 'Refund Void',
  },
  numbers: { S: '10', A: '20', P: '21', C: '22', F: '23', V: '30', R: '40', M: '41' },
};

function withOutcome({ queryOutcome }: Readings, record: Group): Group {
  if (queryOutcome === 'flag') return record;
  const { APPR, RESPONSE = '', ...rest } = record;
  return queryOutcome === 'word'
    ? { ...rest, RESPONSE, STATUS: APPR === 'Y' ? 'Approved' : 'Declined' }
    : { ...rest, DISPOSITION: APPR === 'Y' ? '1' : '2' };
}

export function queryReply(readings: Readings, records: Group[]): Reply {
  if (records.length === 0 && readings.queryEmpty === '8340') refuse('8340', 'NO RECORDS');
  const named = (name: string): string => NAMES[readings.queryFieldNames][name] ?? name;
  const laidOut = records.map(({ TYPE = '', ...rest }) => {
    const record = withOutcome(readings, { TYPE: TYPES[readings.queryTypes][TYPE] ?? TYPE, ...rest });
    return Object.fromEntries(Object.entries(record).map(([name, value]) => [named(name), value]));
  });
  const list = { [named('TRANS')]: laidOut };
  return success('OK', readings.queryList === 'nested' ? { DATA: { COUNT: String(records.length), ...list } } : list);
}
