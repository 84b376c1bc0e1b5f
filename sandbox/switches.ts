// The sandbox's routes that change how the simulators behave.
import * as z from 'zod';
import type { Endpoint } from '#lib/base/http/message.js';
import { control, testCardSchema } from './control.js';
import type { Simulators } from './gateways.js';
import { isCardNumber } from './simulators/sportspay/cards.js';
import type { CardOutcome } from './simulators/sportspay/index.js';
import { READING_CHOICES as SPORTSPAY_CHOICES } from './simulators/sportspay/readings.js';
import { READING_CHOICES as SPREEDLY_CHOICES } from './simulators/spreedly/readings.js';
import type { Outcome } from './simulators/spreedly/records.js';

/** What each simulator calls the same answer of an issuer. */
const OUTCOMES = {
  approve: ['approve', 'approve'],
  no_funds: ['no_funds', 'insufficient_funds'],
  insufficient_funds: ['no_funds', 'insufficient_funds'],
  expired: ['expired', 'expired_card'],
  fraud: ['fraud', 'stolen_card'],
  closed: ['closed', 'closed_account'],
  security_code: ['security_code', { errorCode: 'incorrect_cvc', message: 'Card Issuer Declined CVV', class: 'hard' }],
  unlisted: ['unlisted', 'decline'],
} as const satisfies Record<string, readonly [CardOutcome, Outcome]>;
export type IssuerOutcome = keyof typeof OUTCOMES;

export function setCardOutcome({ sportspay, spreedly }: Simulators, card: string, outcome: IssuerOutcome): void {
  sportspay.setCardOutcome(card, OUTCOMES[outcome][0]);
  spreedly.setCardOutcome(card, OUTCOMES[outcome][1]);
}

function readingsSchema(
  choices: Record<string, readonly (string | number | boolean)[]>,
): z.ZodType<object | undefined> {
  const fields = Object.entries(choices).map(([name, values]) => [name, z.literal(values).optional()] as const);
  return z.strictObject(Object.fromEntries(fields)).optional();
}

export function switchRoutes(simulators: Simulators): Endpoint[] {
  const { sportspay, spreedly } = simulators;
  const readings = (): object => ({ sportspay: sportspay.readings, spreedly: spreedly.readings });
  return [
    control(
      'POST',
      '/cards',
      z.strictObject({
        card: testCardSchema.refine(isCardNumber, 'Must be a card number with a right check digit'),
        outcome: z.enum(Object.keys(OUTCOMES) as IssuerOutcome[]),
      }),
      ({ card, outcome }) => {
        setCardOutcome(simulators, card, outcome);
        return { last4: card.slice(-4), outcome };
      },
    ),
    control('GET', '/readings', z.strictObject({}), readings),
    control(
      'POST',
      '/readings',
      z.strictObject({ sportspay: readingsSchema(SPORTSPAY_CHOICES), spreedly: readingsSchema(SPREEDLY_CHOICES) }),
      (input) => {
        sportspay.readings = { ...sportspay.readings, ...input.sportspay };
        spreedly.readings = { ...spreedly.readings, ...input.spreedly };
        return readings();
      },
    ),
  ];
}
