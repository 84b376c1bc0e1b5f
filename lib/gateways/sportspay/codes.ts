import type { Decline } from '#lib/base/core/fields.js';
import { type DeclineCode, declineOf } from '../declines.js';

/** After `outage`, `duplicate` and `unlisted`, money may have moved. */
export type CodeClass = 'success' | 'auth' | 'validation' | 'decline' | 'state' | 'outage' | 'duplicate' | 'unlisted';

const LISTED: [CodeClass, string][] = [
  ['success', '0000'],
  ['auth', '1001 9022 9128'],
  ['decline', '1003 1018 1020 1030'],
  ['outage', '1024 8399 9100 9101 9320'],
  ['duplicate', '1035 8301'],
  ['state', '1016 1017 1033 8307 8308 8309 8310 8311 8312 8340 9004 9005 9006 9007 9008 9015'],
  ['validation', '1000 1011 1019 1028 1029 1031 1032 1034 1036 1037 1040 8300 8302 8304 8305 8306 8314'],
  ['validation', '9001 9010 9011 9012 9013 9014 9016 9021 9024 9025 9032 9033 9034 9035 9036'],
];
const CLASSES = new Map(
  LISTED.flatMap(([codeClass, codes]) => codes.split(' ').map((code) => [code, codeClass] as const)),
);

export function classOf(code: string): CodeClass {
  const listed = CLASSES.get(code);
  if (listed !== undefined) return listed;
  if (/^99\d\d$/.test(code)) return 'outage';
  return /^(0\d|12)\d\d$/.test(code) ? 'decline' : 'unlisted';
}

/** The other outage codes tell of the card network, or of one schedule. */
export const isServerFault = (code: string): boolean => /^(99\d\d|910[01])$/.test(code);

/** An issuer's reason is only in the text. */
const REASONS_BY_TEXT = new Map<string, DeclineCode>([
  ['NSF', 'insufficient_funds'],
  ['REQ EXCEEDS BALANCE', 'insufficient_funds'],
  ['EXCEEDS AMT LIMIT', 'limit_exceeded'],
  ['DECLINE', 'do_not_honor'],
  ['CALL AUTH CENTER', 'call_issuer'],
  ['CALLAUTHCTR', 'call_issuer'],
  ['BLOCKED', 'card_blocked'],
  ['EXPIRED CARD', 'expired_card'],
  ['INVALID CARD', 'invalid_card'],
  ['CLOSED', 'closed_account'],
  ['CVV2', 'incorrect_security_code'],
  ['INVALID CAM/CVV', 'incorrect_security_code'],
  ['DECLINED (CV)', 'incorrect_security_code'],
  ['PICK UP CARD', 'suspected_fraud'],
  ['SUSPECTED FRAUD', 'suspected_fraud'],
  ['TRAN NOT ALLOWED', 'not_permitted'],
  ['SERV NOT ALLOWED', 'not_permitted'],
  ['INVALID MERCHANT', 'gateway_credentials'],
  ['INVALID TERM ID', 'gateway_credentials'],
]);

const REASONS_BY_CODE = new Map<string, DeclineCode>([
  ['1003', 'incorrect_security_code'],
  ['1016', 'nothing_to_act_on'],
  ['1017', 'nothing_to_act_on'],
  ['1018', 'not_permitted'],
  ['1020', 'invalid_card'],
  ['1030', 'invalid_card'],
  ['1032', 'invalid_token'],
  ['1254', 'expired_card'],
  ['1037', 'fee_rejected'],
  ['9033', 'fee_rejected'],
  ['9034', 'fee_rejected'],
]);

/** For an issuer's decline. Schedules and queries give its text with no code. */
export function declineFrom(text: string, code?: string): Decline {
  const reason = text
    .trim()
    .toUpperCase()
    .replace(/^DECLINE: */, '');
  return declineOf(REASONS_BY_TEXT.get(reason) ?? REASONS_BY_CODE.get(code ?? '') ?? 'declined', code);
}

/** For a message that the gateway itself refused. */
export function refusalFrom(code: string): Decline {
  return declineOf(
    classOf(code) === 'auth' ? 'gateway_credentials' : (REASONS_BY_CODE.get(code) ?? 'gateway_rejected'),
    code,
  );
}
