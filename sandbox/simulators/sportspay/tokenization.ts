// A card becomes a one-time token in the browser, under a key that the platform has asked for.
import { EXPIRY, isCardNumber, issueToken, makeCard } from './cards.js';
import { cents, ILLEGAL_AMOUNT, optional } from './fields.js';
import type { Gateway, Message } from './gateway.js';
import { quote } from './quotes.js';
import { type Reply, success } from './wire.js';

const API_KEY_MS = 600_000;

export function getApiKey(message: Message): Reply {
  const { gateway, terminal, fields } = message;
  optional(fields, 'ACTION', /^GETAPIKEY$/i, ['9010', 'INVALID ACTION']);
  const fee = quote(message, cents(fields, 'AMT', ILLEGAL_AMOUNT) ?? 0);
  const key = `@${gateway.randomHex(64).toUpperCase()}`;
  gateway.apiKeys.set(key, { terminalId: terminal.terminalId, expiresAt: message.at + API_KEY_MS });
  return success('KEY GENERATED', { APIKEY: key, HOST: `${gateway.settings.origins[message.server]}/`, USERFEE: fee });
}

/** Answers the browser library, which swaps card data for a one-time token. */
export function oneTimeToken(gateway: Gateway, query: Record<string, string>): Record<string, unknown> {
  const { APIKEY = '', CARDNUM = '', CARDEXP = '', CARDCVV = '' } = query;
  const key = gateway.apiKeys.get(APIKEY);
  if (key === undefined || gateway.options.now() >= key.expiresAt) {
    return { TEXT: 'INVALID APIKEY', CODE: '1001', OTT: '' };
  }
  const check = (isvalid: boolean, message: string): { isvalid: boolean; message: string } => ({
    isvalid,
    message: isvalid ? '' : message,
  });
  const checks = {
    cardnum: check(isCardNumber(CARDNUM), 'Invalid card number'),
    cardexp: check(EXPIRY.test(CARDEXP), 'Invalid expiry date'),
    cardcvv: check(/^\d{3,4}$/.test(CARDCVV), 'Invalid CVV'),
  };
  if (Object.values(checks).some(({ isvalid }) => !isvalid)) {
    return { TEXT: 'CARD DATA ERROR', CODE: '1032', OTT: '', ...checks };
  }
  const token = issueToken(gateway.context(key.terminalId), makeCard(CARDNUM, CARDEXP), 'one_time');
  return { TEXT: 'TOKEN OK', CODE: '0000', OTT: token.value };
}
