import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { unsealToken } from '#lib/cards/saved/card-token.js';
import type { Operation } from '#lib/gateways/gateway.js';
import { optionsOf } from './sealed.js';
import { type Attempt, chargeOf, type Payment } from './state.js';

export function operationOf({ vault }: Merchant, payment: Payment, attempt: Attempt): Operation {
  const { invoice, currency, customer, description } = payment;
  const { kind, reference, amount, fees, reporting } = attempt;
  const [first] = payment.attempts;
  const charge = chargeOf(payment);
  const sealedToken = payment.storedCard?.sealedToken ?? payment.sealedSource;
  const parent = kind === 'capture' ? first : charge;
  return {
    kind,
    reference,
    amount,
    fees,
    reporting,
    invoice,
    currency,
    customer,
    description,
    token: sealedToken && unsealToken(vault, sealedToken),
    isCardStored: payment.storedCard !== undefined,
    saveCard: payment.saveCard === true && reference === first.reference,
    options: reference === first.reference ? optionsOf(vault, payment) : undefined,
    // The last try names all those before it.
    transactionId: attempt.tries?.at(-1)?.transactionId ?? attempt.transactionId,
    parent:
      reference === first.reference
        ? undefined
        : {
            kind: parent.kind,
            reference: first.reference,
            transactionId: parent.transactionId,
            createdAt: parent.createdAt,
          },
    sentAt: attempt.sentAt ?? attempt.createdAt,
  };
}
