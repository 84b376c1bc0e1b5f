import { quoteUserFee } from './fees.js';
import { type Complaint, cents, DECIMAL_AMOUNT, ILLEGAL_AMOUNT } from './fields.js';
import type { Message } from './gateway.js';
import { dollars, FORMAT_ERROR, type Reply, refuse, success } from './wire.js';

export function quote(message: Message, amount: number): string {
  return dollars(quoteUserFee(message, amount, cents(message.fields, 'PLATFEE', FORMAT_ERROR)));
}

export function userFee(message: Message): Reply {
  const amount = cents(message.fields, 'AMT', ILLEGAL_AMOUNT) ?? refuse('1011', 'MISSING AMT');
  return success('OK', { USERFEE: quote(message, amount) });
}

export function checkUserFee(message: Message): Reply {
  const complaint: Complaint = ['9024', 'INVALID AMT FORMAT'];
  const amount = cents(message.fields, 'AMT', complaint, DECIMAL_AMOUNT) ?? refuse(...complaint);
  return success('SUCCESS', { USERFEE: quote(message, amount) });
}
