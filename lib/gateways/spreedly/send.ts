import { declineOf } from '../declines.js';
import type { Operation, Outcome } from '../gateway.js';
import { refusalFrom } from './codes.js';
import { bodyOf, isRefusal, type Spreedly } from './connection.js';
import { conclude, wholeChain } from './outcomes.js';
import { transactionReplySchema } from './replies.js';
import { amendmentRequest, chargeRequest } from './requests.js';

export async function send(line: Spreedly, operation: Operation): Promise<Outcome> {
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
  // The second copy of a doubled request finds the card or its authentication used up, or nothing left to capture, void or refund.
  const isUsedUp =
    outcome.decline.code === 'invalid_token' ||
    (outcome.kind === 'failed' && operation.options?.authenticationToken !== undefined);
  return { ...outcome, doubtful: parent !== undefined || isUsedUp };
}
