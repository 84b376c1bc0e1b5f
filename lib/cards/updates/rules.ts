// What news from a card's network does to the saved card. The same news may come any number of times.
import { isDeepStrictEqual } from 'node:util';
import type { Change } from '#lib/base/records/kind.js';
import type { InquiryResult } from '#lib/gateways/spreedly/card-updates.js';
import type { StoredCard } from '../saved/card-token.js';
import type { PaymentMethod, PaymentMethodEvent } from '../saved/record.js';

export function withNews(
  method: PaymentMethod,
  result: InquiryResult | undefined,
  latest: StoredCard | undefined,
): Change<PaymentMethod, PaymentMethodEvent> {
  if (method.status !== 'active') return { state: method };
  if (result === 'closed') {
    return { state: { ...method, status: 'closed', contactCardholder: undefined }, events: ['payment_method.closed'] };
  }
  const { card, fingerprint = method.storedCard.fingerprint } = latest ?? method.storedCard;
  const isChanged = !isDeepStrictEqual(card, method.storedCard.card) || fingerprint !== method.storedCard.fingerprint;
  const wasAsked = method.contactCardholder === true;
  const isAsked = result === 'contact_cardholder' || (wasAsked && result !== 'replaced');
  const events: PaymentMethodEvent[] = [];
  if (isChanged || (wasAsked && !isAsked)) events.push('payment_method.updated');
  if (isAsked && !wasAsked) events.push('payment_method.contact_cardholder');
  const state = {
    ...method,
    storedCard: { ...method.storedCard, card, fingerprint },
    contactCardholder: isAsked || undefined,
    inquiriesEnded: isChanged ? undefined : method.inquiriesEnded,
  };
  return { state, events };
}
