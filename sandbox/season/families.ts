// The sample season's invented families. Every address is at example.com.
import { createHash } from 'node:crypto';
import { withCheckDigit } from '../simulators/sportspay/cards.js';

interface Family {
  customer: { name: string; email: string };
  card: string;
}

export const ON_PLANS = [
  ...['Amélie Exemple', 'Noah Sample', 'Priya Demo', 'François Modèle', 'Mei Specimen', 'Omar Example'],
  ...['Chloé Échantillon', 'Liam Placeholder', 'Sofia Muestra', 'Kenji Mihon', 'Zoé Fictive', 'Ethan Mockford'],
] as const;

export const PAYING_AT_ONCE = [
  ...['Olivia Sampleton', 'Émile Témoin', 'Hana Voorbeeld', 'Jack Standin', 'Inês Amostra'],
  ...['Arjun Demoson', 'Maëlle Essai', 'Owen Trialby', 'Freya Exempel', 'Daniel Proxy'],
] as const;

export type Name = (typeof ON_PLANS)[number] | (typeof PAYING_AT_ONCE)[number];

/** A card of its own for each family and terminal, so that one running out of funds leaves the others alone. */
export function familyOf(name: Name, terminalId: string): Family {
  const local = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace(' ', '.');
  const digits = String(createHash('sha256').update(`${terminalId} ${name}`).digest().readUInt32BE()).padStart(10, '0');
  const stem = `${name.length % 3 === 0 ? '55555' : '41111'}${digits}`;
  return { customer: { name, email: `${local}@example.com` }, card: withCheckDigit(stem) };
}
