import { SECOND } from '#lib/base/core/time.js';
import type { Operation, Outcome, PaymentGateway, SaveOutcome } from '../gateway.js';
import { declineFrom, refusalFrom } from './codes.js';
import { type Answer, SEND_TIME_MAX_MS, type SportsPay } from './connection.js';
import { feeFields, reportingFields } from './extra-fields.js';
import { customerFields, customerIdOf, fitText, heldCardFrom, isPlainInvoice, toDollars } from './formats.js';
import { findAmendment, findTransaction } from './look-up.js';
import { refusedBy } from './quotes.js';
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
      return ['Sale', { TYPE: 'S', ...core, ...tags, CUSTID: customerIdOf(customer), ...lines }];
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
      return { kind: 'unknown', refusal: answer.class === 'unlisted' ? { code, said: answer.said } : undefined };
  }
}

/** The type is not enabled, or does not take that token. */
const WRONG_TYPE = ['1019', '1032'];
const BAD_INVOICE = '1036';

/** The same message in the one other form that the vendor's pages show, and the codes that call for it. */
function formsOf(line: SportsPay, operation: Operation, fields: Fields): [Fields, Fields?, string[]?] {
  // A spent token also answers the second copy of a doubled request, but a stored one cannot be spent.
  if (operation.kind === 'sale' && operation.isCardStored) {
    const asE = { ...fields, TYPE: 'E', SUBTYPE: 'S' };
    return line.dialect.storedTokenSale === 'E' ? [asE, fields, WRONG_TYPE] : [fields, asE, WRONG_TYPE];
  }
  return isPlainInvoice(operation.invoice) ? [fields] : [fields, { ...fields, INV: undefined }, [BAD_INVOICE]];
}

/** A second form follows only a refusal that comes before the card network, to the same server and under the same reference. */
async function send(line: SportsPay, operation: Operation): Promise<Outcome> {
  const [name, fields] = messageOf(operation);
  const [first, second, codes] = formsOf(line, operation, fields);
  const answer = await line.sendOnce(name, first);
  if (second === undefined || answer.kind !== 'reply' || !codes?.includes(answer.code)) return outcomeOf(answer);
  const again = await line.sendOnce(name, second, answer.server);
  const isNoBetter = again.kind === 'not_sent' || (again.kind === 'reply' && again.code === '1019');
  return outcomeOf(isNoBetter ? answer : again);
}

export function sportspayGateway(line: SportsPay): PaymentGateway {
  return {
    account: line.terminalId,
    slow: false,
    amendsByCard: true,
    callTimeMaxMs: SEND_TIME_MAX_MS + 10 * SECOND,
    send: (operation) => send(line, operation),
    lookUp(operation, controls) {
      const { kind, amount, invoice, sentAt, parent } = operation;
      const shared = kind === 'capture' || kind === 'void' ? kind : undefined;
      const sought = {
        reference: referenceOf(operation),
        invoice,
        since: sentAt,
        kind: shared,
        likeness: shared ? undefined : { kind, amount },
      };
      return shared && parent ? findAmendment(line, sought, parent.createdAt) : findTransaction(line, sought, controls);
    },
    async saveCard(token): Promise<SaveOutcome> {
      const outcome = outcomeOf(await line.ask('Tokenize', { TYPE: 'K', TOKEN: token }));
      if (outcome.kind === 'approved' && outcome.held) return { kind: 'saved', held: outcome.held };
      if (outcome.kind === 'unknown' && outcome.refusal) throw refusedBy(outcome.refusal);
      return 'decline' in outcome ? { kind: 'declined', decline: outcome.decline } : { kind: 'unavailable' };
    },
  };
}
