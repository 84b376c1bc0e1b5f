// Stands in for what Google Pay and Apple Pay give a page.
import * as z from 'zod';
import { refusal } from './call.js';
import { APPROVING_VISA } from './cards.js';
import type { State } from './state.js';

export type Wallet = 'googlePay' | 'applePay';

function parsedIfText(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

export const googlePayload = z.preprocess(
  parsedIfText,
  z.looseObject({ signature: z.string(), protocolVersion: z.string(), signedMessage: z.string() }),
);
export const applePayload = z.preprocess(
  parsedIfText,
  z.looseObject({
    version: z.string(),
    data: z.string(),
    signature: z.string(),
    header: z.looseObject({ ephemeralPublicKey: z.string(), transactionId: z.string(), publicKeyHash: z.string() }),
  }),
);

const WALLET_SEAL = /sandbox-card:(\d+):(\d+)/;
const sealOf = (card: string, serial: string): string =>
  Buffer.from(`sandbox-card:${card}:${serial}`).toString('base64');

function walletText(kind: Wallet, card: string, serial: string): string {
  const sealed = sealOf(card, serial);
  // Google escapes `=` so. Parsing the text and writing it again loses the escapes, and with them the signature.
  return kind === 'applePay'
    ? sealed
    : `{"encryptedMessage":"${sealed}","ephemeralPublicKey":"BPk\\u003d","tag":"dGE\\u003d"}`;
}

export function walletPayload(state: State, kind: Wallet, card: string): string {
  const serial = String(state.options.randomBytes(6).readUIntBE(0, 6));
  const signed = walletText(kind, card, serial);
  const signature = sealOf(card, serial);
  const header = { ephemeralPublicKey: 'MFk=', transactionId: serial, publicKeyHash: 'aGFzaA==' };
  return JSON.stringify(
    kind === 'googlePay'
      ? { signature, protocolVersion: 'ECv1', signedMessage: signed }
      : { version: 'EC_v1', data: signed, signature, header },
  );
}

/** The card behind a payload. One that was not made here is an approving Visa. */
export function walletNumber(kind: Wallet, signature: string, signed: string): string {
  const [, card, serial] = WALLET_SEAL.exec(Buffer.from(signature, 'base64').toString()) ?? [];
  if (card === undefined || serial === undefined) return APPROVING_VISA;
  if (signed === walletText(kind, card, serial)) return card;
  throw refusal(422, 'invalid_payment_data', 'The payment data does not match its signature.');
}
