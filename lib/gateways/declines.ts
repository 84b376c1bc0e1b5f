import type { Decline, Locale } from '#lib/base/core/fields.js';

const BANK_SAYS_NO = [
  'The card was declined. Contact your bank or use another card.',
  'La carte a été refusée. Contactez votre banque ou utilisez une autre carte.',
] as const;
const NOT_PROCESSED = [
  'The payment could not be processed, and no money moved.',
  'Le paiement n’a pas pu être traité et aucun montant n’a été débité.',
] as const;

/** Why a payment did not go through, in the same words for every gateway: its kind, then English and French. */
const DECLINES = {
  insufficient_funds: ['soft', 'The card has insufficient funds.', 'Les fonds sont insuffisants.'],
  limit_exceeded: ['soft', 'The card is over its limit.', 'La limite de la carte est dépassée.'],
  card_blocked: ['soft', 'The card has not been activated.', 'La carte n’a pas été activée.'],
  call_issuer: ['soft', ...BANK_SAYS_NO],
  do_not_honor: ['soft', ...BANK_SAYS_NO],
  expired_card: ['hard', 'The card has expired.', 'La carte est expirée.'],
  invalid_card: ['hard', 'The card number is not valid.', 'Le numéro de carte n’est pas valide.'],
  closed_account: ['hard', 'The card’s account is closed.', 'Le compte de la carte est fermé.'],
  not_permitted: ['hard', 'This card cannot be used here.', 'Cette carte ne peut pas être utilisée ici.'],
  // A payer is never told that fraud is suspected.
  suspected_fraud: ['hard', ...BANK_SAYS_NO],
  incorrect_security_code: ['security_code', 'The security code is not correct.', 'Le code de sécurité est incorrect.'],
  declined: ['unspecified', ...BANK_SAYS_NO],
  invalid_token: [
    'error',
    'The card details have expired or were already used. Enter them again.',
    'Les données de la carte ont expiré ou ont déjà servi. Saisissez-les de nouveau.',
  ],
  card_removed: ['hard', 'This card is no longer saved.', 'Cette carte n’est plus enregistrée.'],
  incorrect_address: [
    'security_code',
    'The billing address is not correct.',
    'L’adresse de facturation est incorrecte.',
  ],
  authentication_required: [
    'security_code',
    'The bank wants the cardholder to confirm this payment.',
    'La banque demande au titulaire de confirmer ce paiement.',
  ],
  // Like a wrong security code, these two are never tried again without the payer.
  authentication_failed: [
    'security_code',
    'The bank could not confirm that the cardholder made this payment.',
    'La banque n’a pas pu confirmer que le titulaire a fait ce paiement.',
  ],
  authentication_abandoned: [
    'security_code',
    'The payment was not confirmed with the bank, and no money moved.',
    'Le paiement n’a pas été confirmé auprès de la banque et aucun montant n’a été débité.',
  ],
  bank_refused: ['hard', 'The bank did not make the payment.', 'La banque n’a pas effectué le paiement.'],
  abandoned: ['error', 'The payment was never completed.', 'Le paiement n’a jamais été terminé.'],
  fee_rejected: ['error', ...NOT_PROCESSED],
  nothing_to_act_on: [
    'error',
    'The gateway holds no open transaction for this. A settled payment can only be refunded.',
    'La passerelle n’a aucune transaction ouverte pour cette opération.',
  ],
  gateway_credentials: ['error', ...NOT_PROCESSED],
  merchant_setup: ['error', ...NOT_PROCESSED],
  gateway_rejected: ['error', ...NOT_PROCESSED],
  gateway_unreachable: ['error', ...NOT_PROCESSED],
  not_received: ['error', ...NOT_PROCESSED],
} as const satisfies Record<string, readonly [Decline['kind'], string, string]>;

export type DeclineCode = keyof typeof DECLINES;

export function declineOf(code: DeclineCode, gatewayCode: string | null = null): Decline {
  const [kind, message] = DECLINES[code];
  return { code, kind, message, gatewayCode };
}

/** What a payer may be told. */
export function declineMessage({ code }: Pick<Decline, 'code'>, locale: Locale): string {
  const [, en, fr] = Object.hasOwn(DECLINES, code) ? DECLINES[code as DeclineCode] : DECLINES.declined;
  return { en, fr }[locale];
}
