import { isFrench } from '../words.js';

const NOTES = new Map([
  ["A charge has now reached the card's issuer.", 'Un débit a maintenant atteint la banque.'],
  ['The change has come to an end.', 'La modification a pris fin.'],
  ['Nothing is owed on the plan now.', 'Plus rien n’est dû sur le plan.'],
  ['The gateway has answered.', 'La passerelle a répondu.'],
  ["The gateway's books have answered.", 'Les livres de la passerelle ont répondu.'],
  ['Every gateway has answered.', 'Chaque passerelle a répondu.'],
  ['Those days have now been compared.', 'Ces jours ont maintenant été rapprochés.'],
  ['It did go through, and has an item of its own.', 'L’opération a abouti, et a son propre élément.'],
  ['A later mail has taken its place.', 'Un courriel plus récent l’a remplacé.'],
  ['A deposit has come.', 'Un dépôt est arrivé.'],
  ['Confirmed as it stands, on release.', 'Confirmé tel quel, à la reprise.'],
  ['[erased]', '[effacé]'],
]);

/** Dues closes some review items with a note of its own. A person's note stays as it is. */
export const noteInWords = (note: string | null): string | null => (isFrench() && NOTES.get(note ?? '')) || note;
