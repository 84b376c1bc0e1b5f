// Spreedly passes each gateway's own words on. Whatever is not listed here is a decline that is never retried unattended.
import type { Decline } from '#lib/base/core/fields.js';
import { type DeclineCode, declineOf } from '../declines.js';
import { type Reply, refusalCode } from './connection.js';
import { gatewayField, type Transaction } from './replies.js';

type Table = Partial<Record<DeclineCode, string>>;

/** Stripe's, CyberSource's and the test gateway's names, then Braintree's numbers. */
const NAMED: Table = {
  insufficient_funds: 'insufficient_funds insufficient_fund 2001',
  limit_exceeded: 'card_velocity_exceeded withdrawal_count_limit_exceeded exceeds_credit_limit 2002 2003',
  do_not_honor: 'do_not_honor generic_decline processing_error processor_declined 2000 2009 2038',
  expired_card: 'expired_card invalid_expiry_month invalid_expiry_year 2004',
  invalid_card: 'invalid_number incorrect_number invalid_card invalid_account',
  closed_account: 'closed_card closed_account account_closed',
  not_permitted: 'do_not_try_again transaction_not_allowed currency_not_supported stop_recurring_payment',
  suspected_fraud:
    'pickup_card stolen_card restricted_card lost_card fraudulent stolen_lost_card 2012 2013 2014 2021 2047 2053 2077 2085',
  incorrect_security_code: 'incorrect_cvc invalid_cvc cvn_not_match invalid_cvn cv_failed 2010 2060',
  incorrect_address: 'incorrect_zip avs_failed 2059',
  authentication_required: 'authentication_required',
  gateway_unreachable:
    'circuit_breaker_open retryable_communication_exception rate_limit issuer_not_available issuer_unavailable 3000',
  merchant_setup:
    'invalid_merchant invalid_merchant_configuration api_key_expired platform_api_key_expired account_invalid testmode_charges_only 2025 2026 2027 2028 2029 2030 2040',
};

/** ISO 8583, which only Worldpay is known to pass on. Other gateways give the same numbers other meanings. */
const WORLDPAY: Table = {
  insufficient_funds: '51 116',
  limit_exceeded: '61 65',
  do_not_honor: '05',
  expired_card: '54 101',
  invalid_card: '14 15',
  closed_account: '46',
  not_permitted: '12 57 r0 r1 r3',
  suspected_fraud: '04 07 41 43 200',
  incorrect_security_code: '82 n7',
  gateway_unreachable: '91 96 912',
  merchant_setup: '03',
};

/** Numbers that mean something only at one gateway. */
const OWN_NUMBERS = new Map<string | undefined, Table>([
  ['worldpay', WORLDPAY],
  ['nmi', { merchant_setup: '410 411' }],
  ['cyber_source', { merchant_setup: '234', gateway_unreachable: '236' }],
]);

/** For gateways that give only a sentence. The gravest reading comes first. */
const PHRASES: [RegExp, DeclineCode][] = [
  [/fraud|stolen|lost card|pick ?up/i, 'suspected_fraud'],
  [/expired card|card (has |is )?expired/i, 'expired_card'],
  [/insufficient funds|not enough balance/i, 'insufficient_funds'],
  [/do not honou?r/i, 'do_not_honor'],
];

/** The merchant's trouble or the gateway's, and not the card's. No time-out is here, since one may have charged. */
const TROUBLES: [RegExp, DeclineCode][] = [
  [/Braintree::(Authentication|Authorization|Configuration|UpgradeRequired)Error/, 'merchant_setup'],
  [/(invalid|expired) api key|cannot currently make live charges|invalid (login|credentials)/i, 'merchant_setup'],
  [/invalid merchant|merchant configuration|merchant account is (inactive|disabled|suspended)/i, 'merchant_setup'],
  [/Failed with 40[13]\b/, 'merchant_setup'],
  [/Braintree::(DownForMaintenance|ServiceUnavailable|SSLCertificate|TooManyRequests)Error/, 'gateway_unreachable'],
  [/acquirer error|issuer unavailable|issuer or switch|system (error|malfunction)/i, 'gateway_unreachable'],
  [/general system failure|processor (failure|network unavailable)|service unavailable/i, 'gateway_unreachable'],
];

/** Words that another gateway could use of a card. */
const OWN_TROUBLES: Record<string, RegExp> = { nmi: /^Authentication Failed/i, adyen: /^Not allowed$/i };

/** Only the words that match are kept, since the rest can quote a key. */
function troubleIn(message: string, type = ''): Decline | undefined {
  const own = Object.hasOwn(OWN_TROUBLES, type) ? OWN_TROUBLES[type]?.exec(message)?.[0] : undefined;
  const [phrase, code] = TROUBLES.find(([words]) => words.test(message)) ?? [];
  return own ? declineOf('merchant_setup', own) : code && declineOf(code, phrase?.exec(message)?.[0]);
}

/** Without what could be an id, a key or an address. */
const plainWords = (message: string): string => message.replace(/\S*(\d{5}|[_@*])\S*/g, '…').trim();

function find(table: Table, code: string | undefined): DeclineCode | undefined {
  const wanted = code?.toLowerCase() ?? '';
  return (Object.keys(table) as DeclineCode[]).find((name) => table[name]?.split(' ').includes(wanted));
}

export function declineFrom(transaction: Transaction): Decline {
  const { response, gateway_type: type } = transaction;
  const message = response?.message ?? transaction.message ?? '';
  const leading = type === 'braintree' ? /^\d{4}\b/.exec(message)?.[0] : undefined;
  const code = gatewayField(transaction, 'decline_code') ?? response?.error_code ?? leading;
  const isForeignNumber = type !== 'braintree' && /^\d+$/.test(code ?? '');
  const named =
    find(OWN_NUMBERS.get(type) ?? {}, code) ??
    (isForeignNumber ? undefined : find(NAMED, code)) ??
    PHRASES.find(([phrase]) => phrase.test(message))?.[1];
  if (named !== undefined || transaction.transaction_type === 'OffsitePurchase')
    return declineOf(named ?? 'bank_refused', code?.slice(0, 60) ?? null);
  return troubleIn(message, type) ?? declineOf('declined', (code ?? plainWords(message)).slice(0, 60) || null);
}

const ABOUT_THE_CARD = /payment[ _](method|data)(?![ _]not[ _]supported)|apple_pay|google_pay/i;

/** A transaction that stopped inside Spreedly, before any gateway saw it. */
export function failureFrom({ message_key: key, message, response }: Transaction): Decline {
  const code = (key ?? response?.error_code)?.slice(0, 80) ?? null;
  return declineOf(ABOUT_THE_CARD.test(key ?? message ?? '') ? 'invalid_token' : 'gateway_rejected', code);
}

export function refusalFrom(reply: Reply): Decline {
  const code = refusalCode(reply);
  if ([401, 402, 403].includes(reply.status)) return declineOf('gateway_credentials', code);
  if (code.includes('reference_transaction')) return declineOf('nothing_to_act_on', code);
  return declineOf(ABOUT_THE_CARD.test(`${code} ${reply.error?.message}`) ? 'invalid_token' : 'gateway_rejected', code);
}
