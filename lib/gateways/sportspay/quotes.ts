import * as z from 'zod';
import { Problem, unavailable } from '#lib/base/core/problem.js';
import type { Answer, Reply, SportsPay } from './connection.js';
import { fromDollars, toDollars } from './formats.js';
import { type Fields, textOf } from './wire.js';

export interface Quoted {
  amount: number;
  /** The platform's fee, when the payer pays it: the processing fee covers that too. */
  payerFee?: number;
}

/** For a message that moves no money: its successful reply, or a problem that says what to do. */
export function mustSucceed(answer: Answer): Reply {
  if (answer.kind === 'reply' && answer.class === 'success') return answer;
  if (answer.kind !== 'reply') throw gatewayDown();
  if (answer.class === 'auth') {
    throw unavailable(
      'gateway_credentials',
      `SportsPay refused this merchant's terminal id, password or address (${answer.code}).`,
    );
  }
  throw refusedBy(answer);
}

export function refusedBy({ code, said }: Pick<Reply, 'code' | 'said'>): Problem {
  const advice = /OVERRIDE URLS/i.test(said)
    ? ' Set sportspay.dynamicUrls to false, or have the terminal option turned on.'
    : '';
  return new Problem(422, 'gateway_rejected', `SportsPay refused the request: ${code} ${said}.${advice}`);
}

export const gatewayDown = (): Problem =>
  unavailable('gateway_unreachable', 'SportsPay is not answering. No money moved; try again.');

function quoteFields({ amount, payerFee }: Partial<Quoted>): Fields {
  return {
    AMT: amount === undefined ? undefined : toDollars(amount),
    PLATFEE: payerFee ? toDollars(payerFee) : undefined,
  };
}

export async function quoteProcessingFee(line: SportsPay, quoted: Quoted): Promise<number> {
  const { fields } = mustSucceed(await line.ask('UserFee', { TYPE: 'Z', SUBTYPE: 'UF', ...quoteFields(quoted) }));
  const fee = fromDollars(textOf(fields, 'USERFEE'));
  if (fee === undefined) throw gatewayDown();
  return fee;
}

const apiKeySchema = z.object({ APIKEY: z.string().min(1), HOST: z.url({ protocol: /^https?$/ }) });

export interface BrowserKey {
  apiKey: string;
  host: string;
  scriptUrl: string;
  processingFee: number;
}

export async function getBrowserKey(line: SportsPay, quoted: Partial<Quoted>): Promise<BrowserKey> {
  const request = { TYPE: 'Z', SUBTYPE: 'TA', ACTION: 'GETAPIKEY', ...quoteFields(quoted) };
  const { fields } = mustSucceed(await line.ask('GetAPIKey', request));
  const reply = apiKeySchema.safeParse(fields).data;
  if (reply === undefined) throw gatewayDown();
  const host = reply.HOST.replace(/\/$/, '');
  const processingFee = fromDollars(textOf(fields, 'USERFEE')) ?? 0;
  return { apiKey: reply.APIKEY, host, scriptUrl: `${host}/assets/interpay_embed.min.js`, processingFee };
}
