import { cardMask, cardType } from './cards.js';
import { type Complaint, optional, required, text } from './fields.js';
import type { Message } from './gateway.js';
import type { Session } from './records.js';
import { capture, current, moveTo, release } from './session-life.js';
import { dollars, type Reply, refuse, success } from './wire.js';

const UNKNOWN_SESSION: Complaint = ['9006', 'INVALID SECUREID'];
const TOO_EARLY: Complaint = ['9015', 'NO RESULT - DO NOT POLL'];
const BAD_ACK: Complaint = ['9001', 'INVALID ACK'];
const ENDINGS: Partial<Record<Session['state'], Complaint>> = {
  reversed: ['9008', 'NOT CAPTURED'],
  cancelled: ['9005', 'CANCELLED'],
  polled: ['9015', 'CANCELLED SEQ'],
  timed_out: ['9004', 'CUSTOMER TIMED OUT'],
  declined: ['9007', 'NOT APPROVED'],
  refused: ['9007', 'NOT COMPLETED'],
};

const REPEATED_ACK = {
  repeats: undefined,
  unknown_session: UNKNOWN_SESSION,
  cancelled: ENDINGS.polled,
  not_captured: ENDINGS.reversed,
};

function known(message: Message, found: Session | undefined): Session {
  const session = current(message.gateway, found);
  if (session?.terminalId !== message.terminal.terminalId || !message.gateway.knows(message, session)) {
    refuse(...UNKNOWN_SESSION);
  }
  return session;
}

function refuseIfEnded(session: Session): void {
  const ending = ENDINGS[session.state];
  if (ending !== undefined) refuse(...ending);
}

function approval({ gateway }: Message, session: Session): Reply {
  const { charge, tags } = session;
  const card = gateway.tokens.get(session.token ?? '')?.card;
  const transaction = gateway.transactions.get(session.transactionId ?? '');
  return success('APPROVED', {
    SECUREID: session.secureId,
    REQUESTID: session.requestId,
    REFNUM: charge?.reference,
    AMT: charge && dollars(charge.amount),
    USERFEE: charge && dollars(charge.fees.userFee ?? 0),
    AUTH: transaction?.authorization,
    GATEREF: transaction?.id,
    TOKEN: charge !== undefined || gateway.readings.savedCardResultHasToken ? session.token : undefined,
    CARDTYPE: card && cardType(card),
    CARDMASK: card && cardMask(card),
    CARDEXP: card?.expiry,
    CUSTNAME: tags.customerName ?? '',
    CUSTEMAIL: tags.customerEmail,
    SCHEDID: session.scheduleId,
    ACK: session.state === 'captured' ? 'Y' : 'N',
  });
}

export function getResult(message: Message): Reply {
  const { fields, gateway } = message;
  const { readings } = gateway;
  const acknowledge = optional(fields, 'ACK', /^[YN]$/, BAD_ACK) === 'Y';
  const session = known(message, gateway.sessions.get(text(fields, 'SECUREID') ?? refuse('9006', 'MISSING SECUREID')));
  if (session.state === 'open') {
    session.earlyCalls += 1;
    const cancels = session.earlyCalls > 1 || readings.earlyGetResultCancels === 'first';
    moveTo(gateway, session, cancels ? 'polled' : 'open');
    if (session.earlyCalls === 1) refuse(...TOO_EARLY);
  }
  if (session.state === 'declined' && readings.hostedDeclineCode === '0205')
    refuse('0205', session.declineText ?? 'DECLINE');
  refuseIfEnded(session);
  if (session.state === 'captured' && readings.getResultAfterCapture === 'unknown_session') refuse(...UNKNOWN_SESSION);
  if (session.state === 'approved') {
    session.resultRead = true;
    if (acknowledge && message.fault !== 'no_ack') capture(message, session);
    else gateway.saveSession(session);
  }
  return approval(message, session);
}

export function ack(message: Message): Reply {
  const { fields, gateway, terminal } = message;
  const { readings } = gateway;
  const wanted = required(fields, 'ACK', /^[YN]$/, BAD_ACK) === 'Y';
  const secureId = text(fields, 'SECUREID');
  const { sessionsByReference } = gateway.index(terminal.terminalId);
  const session = known(
    message,
    secureId === undefined
      ? sessionsByReference.get(text(fields, 'REFNUM') ?? refuse('9006', 'INVALID SECUREID OR REFNUM'))
      : gateway.sessions.get(secureId),
  );
  if (session.state === 'open') refuse(...TOO_EARLY);
  const repeated = session.state === 'captured' ? REPEATED_ACK[readings.ackAfterCapture] : undefined;
  if (repeated) refuse(...repeated);
  if (session.state === 'approved') {
    if (session.resultRead !== true && readings.ackBeforeGetResult === 'refused') refuse(...TOO_EARLY);
    if (wanted) capture(message, session);
    else if (readings.negativeAck === 'reverses') release(message, session);
  }
  refuseIfEnded(session);
  return session.state === 'captured' ? success('CAPTURED', { ACK: 'Y' }) : success('OK', { ACK: 'N' });
}
