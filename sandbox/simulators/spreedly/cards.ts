import type { Decline, Outcome } from './records.js';

const DECLINING = [
  '4012888888881881',
  '4917610000000000003',
  '5105105105105100',
  '2720992720992729',
  '371449635398431',
  '6011000990139424',
  '30207712915383',
  '3528327757705979',
  '6799990100000000019',
  '4024007101934890',
];
const APPROVING = [
  '4111111111111111',
  '4444333322221111455',
  '5555555555554444',
  '2223003122003222',
  '378282246310005',
  '6011111111111117',
  '30569309025904',
  '3569990010030400',
  '6759000000000000005',
  '4556761029983886',
  '4217651111111119',
  '5222220000000005',
  '5248481111200179',
  '5111220000000009',
];

export const APPROVING_VISA = '4111111111111111';
export const VERIFIES_BUT_HAS_NO_FUNDS = '4000000000000341';

export const TEST_CARDS = new Map<string, Outcome>([
  ...APPROVING.map((number) => [number, 'approve'] as const),
  ...DECLINING.map((number) => [number, 'decline'] as const),
  ['4000000000009995', 'insufficient_funds'],
  ['4000000000000069', 'expired_card'],
  [VERIFIES_BUT_HAS_NO_FUNDS, 'insufficient_funds'],
]);

export const BRANDS = {
  visa: '^4',
  master: '^(5[1-5]|2[2-7])',
  american_express: '^3[47]',
  discover: '^(6011|65|64[4-9])',
  diners_club: '^3(0[0-5]|[68])',
  jcb: '^35',
  maestro: '^(67|5[06-8])',
};
const brandPatterns = Object.entries(BRANDS).map(([brand, pattern]) => ({ brand, pattern: new RegExp(pattern) }));

export function brandOf(number: string): string | null {
  return brandPatterns.find(({ pattern }) => pattern.test(number))?.brand ?? null;
}

type NamedDecline = Exclude<Outcome, Decline | 'approve' | 'timeout_charged' | 'timeout_not_charged'>;

const NO_FUNDS = {
  errorCode: 'insufficient_funds',
  message: 'Insufficient Funds',
  class: 'hard',
  braintree: '2001',
} as const;

export const DECLINES: Record<NamedDecline, Decline & { braintree: string }> = {
  decline: { errorCode: '', braintree: '2038' },
  insufficient_funds: NO_FUNDS,
  hard_decline: NO_FUNDS,
  expired_card: { errorCode: 'expired_card', message: 'Expired Card', class: 'hard', braintree: '2004' },
  stolen_card: {
    errorCode: 'stolen_card',
    message: 'Card Reported as Lost or Stolen',
    class: 'hard',
    braintree: '2053',
  },
  closed_account: { errorCode: 'invalid_account', message: 'No Account', class: 'hard', braintree: '2007' },
  soft_decline: { errorCode: 'generic_decline', message: 'Do Not Honor', class: 'soft', braintree: '2000' },
  outage: { errorCode: 'circuit_breaker_open', message: 'The gateway is unavailable.', class: 'outage', braintree: '' },
};
