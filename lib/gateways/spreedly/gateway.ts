import { SECOND } from '../../core/time.js';
import { declineOf } from '../declines.js';
import type { Operation, Outcome, PaymentGateway } from '../gateway.js';
import { redactCard, vaultWallet, verifyCard } from './cards.js';
import { refusalFrom } from './codes.js';
import { bodyOf, GATEWAY_TIME_MAX_MS, isRefusal, type Spreedly } from './connection.js';
import { lookUp } from './look-up.js';
import { conclude, wholeChain } from './outcomes.js';
import { transactionReplySchema } from './replies.js';
import { amendmentRequest, chargeRequest } from './requests.js';

async function send(line: Spreedly, operation: Operation): Promise<Outcome> {
  const { parent } = operation;
  if (parent && parent.transactionId === undefined) return { kind: 'failed', decline: declineOf('nothing_to_act_on') };
  const { name, path, transaction, timeMaxMs } = parent?.transactionId
    ? amendmentRequest(operation, parent.transactionId)
    : chargeRequest(line, operation);
  const answer = await line.call(name, 'POST', path, { body: { transaction }, timeMaxMs });
  if (answer.kind !== 'reply') return answer;

  // The body decides, since a decline and a refused request can have the same status.
  const last = bodyOf(answer, transactionReplySchema);
  if (last === undefined && answer.error?.key === 'errors.circuit_breaker_open') return { kind: 'not_sent' };
  if (last === undefined && !isRefusal(answer)) return { kind: 'unknown' };
  const outcome: Outcome = last
    ? await conclude(line, operation, await wholeChain(line, [last]))
    : { kind: 'failed', decline: refusalFrom(answer) };
  if (outcome.kind !== 'declined' && outcome.kind !== 'failed') return outcome;
  // The second copy of a doubled request finds the card used up, or nothing left to capture, void or refund.
  return { ...outcome, doubtful: parent !== undefined || outcome.decline.code === 'invalid_token' };
}

/** `currency` is what a card is verified in. */
export function spreedlyGateway(line: Spreedly, currency: string): PaymentGateway {
  return {
    account: line.settings.environmentKey,
    slow: true,
    callTimeMaxMs: 3 * GATEWAY_TIME_MAX_MS + 40 * SECOND,
    amendsByCard: false,
    send: (operation) => send(line, operation),
    lookUp: (operation) => lookUp(line, operation),
    saveCard: (token) => verifyCard(line, token, currency),
    openWallet: (wallet, customer) => vaultWallet(line, wallet, customer),
    forgetCard: (token) => redactCard(line, token),
  };
}
