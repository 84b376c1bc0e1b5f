import { SECOND } from '#lib/base/core/time.js';
import type { Operation, Outcome, PaymentGateway, SaveOutcome } from '../gateway.js';
import { declineFrom, refusalFrom } from './codes.js';
import { type Answer, SEND_TIME_MAX_MS, type SportsPay } from './connection.js';
import { feeFields, reportingFields } from './extra-fields.js';
import { customerFields, fitText, heldCardFrom, toDollars } from './formats.js';
import { findTransaction, findVoid } from './query.js';
import { type Fields, textOf } from './wire.js';

/** What the second copy of a doubled request is told, although the first went through. */
const ALSO_ANSWERS_A_REPEAT = ['1016', '1017', '1032'];

/** A capture or void goes under the reference of the message that it acts on. */
function referenceOf({ kind, reference, parent }: Operation): string {
  return (kind === 'capture' || kind === 'void') && parent ? parent.reference : reference;
}

function messageOf(operation: Operation): [name: string, fields: Fields] {
  const { kind, amount, token, invoice, customer, description, fees, reporting, parent } = operation;
  const core = { AMT: toDollars(amount), REF: referenceOf(operation), TOKEN: token };
  const tags = { INV: invoice, DESC: fitText(description, 60), ...customerFields(customer), ...feeFields(fees) };
  const lines = reportingFields(reporting, operation.reference);
  switch (kind) {
    case 'sale':
      return ['Sale', { TYPE: 'S', ...core, ...tags, ...lines }];
    case 'authorize':
      return ['PreAuth', { TYPE: 'P', ...core, ...tags }];
    case 'capture':
      return ['Completion', { TYPE: 'C', ...core, ...tags, ...lines }];
    case 'refund':
      return ['Refund', { TYPE: 'R', ...core, ...tags, ...lines }];
    case 'void':
      // Void does not take a hold; completing the hold for nothing releases it.
      return parent?.kind === 'authorize'
        ? ['Completion', { TYPE: 'C', ...core, AMT: toDollars(0), INV: invoice }]
        : ['Void', { TYPE: 'V', ...core }];
  }
}

function outcomeOf(answer: Answer): Outcome {
  if (answer.kind !== 'reply') return answer;
  const { fields, code, text } = answer;
  switch (answer.class) {
    case 'success':
      return {
        kind: 'approved',
        transactionId: textOf(fields, 'GATEREF'),
        authorizationCode: textOf(fields, 'AUTH'),
        held: heldCardFrom(fields),
      };
    case 'decline':
      return { kind: 'declined', decline: declineFrom(text, code) };
    case 'auth':
    case 'validation':
      return { kind: 'failed', decline: refusalFrom(code), doubtful: ALSO_ANSWERS_A_REPEAT.includes(code) };
    case 'state':
      return ALSO_ANSWERS_A_REPEAT.includes(code)
        ? { kind: 'failed', decline: refusalFrom(code), doubtful: true }
        : { kind: 'unknown' };
    default:
      return { kind: 'unknown' };
  }
}

export function sportspayGateway(line: SportsPay): PaymentGateway {
  return {
    account: line.terminalId,
    slow: false,
    amendsByCard: true,
    callTimeMaxMs: SEND_TIME_MAX_MS + 10 * SECOND,
    send: async (operation) => outcomeOf(await line.sendOnce(...messageOf(operation))),
    lookUp(operation) {
      const { kind, invoice, sentAt, parent } = operation;
      const shared = kind === 'capture' || kind === 'void' ? kind : undefined;
      const sought = { reference: referenceOf(operation), invoice, since: sentAt, kind: shared };
      return kind === 'void' && parent && parent.kind !== 'authorize'
        ? findVoid(line, sought, parent.createdAt)
        : findTransaction(line, sought);
    },
    async saveCard(token): Promise<SaveOutcome> {
      const outcome = outcomeOf(await line.ask('Tokenize', { TYPE: 'K', TOKEN: token }));
      if (outcome.kind === 'approved' && outcome.held) return { kind: 'saved', held: outcome.held };
      return 'decline' in outcome ? { kind: 'declined', decline: outcome.decline } : { kind: 'unavailable' };
    },
  };
}
