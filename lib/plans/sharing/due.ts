import type { Plan } from '../state.js';

/** Once the plan has the card that its payer wants for their other plans too, and nothing speaks against that card. */
export function sharingDueAt({ sharing, card, change, instalments }: Plan): number | undefined {
  if (sharing === undefined || card?.sealedToken === undefined || change !== undefined) return undefined;
  const isDoubtful = card.unusable ?? card.refused ?? card.unconfirmed;
  const wasDeclined = instalments.some(({ arrears }) => arrears && !arrears.newCard);
  const isThatCard = [card.checkoutId, card.paymentMethodId].includes(sharing.cardId);
  return isThatCard && !isDoubtful && !wasDeclined ? sharing.dueAt : undefined;
}
