import type { ReviewItem } from '../types.js';
import type { Words } from '../words.js';

/** `french` stands for any summary that `french/reviews.ts` has no words for. */
export const REVIEW_WORDING: Record<ReviewItem['type'], { title: Words; french: string }> = {
  withdrawal_incomplete: {
    title: ['A withdrawal did not give everything back', 'Un retrait n’a pas tout remboursé'],
    french: 'Vérifiez les paiements du plan, puis refaites le retrait ou remboursez le reste autrement.',
  },
  bulk_action_stopped: {
    title: ['A bulk action was stopped', 'Une action groupée a été interrompue'],
    french: 'Les données ont été restaurées pendant l’action. Vérifiez ses plans avant de la refaire.',
  },
  payment_unknown: {
    title: ['A payment’s outcome is unknown', 'Le résultat d’un paiement est inconnu'],
    french: 'Cherchez la référence dans le portail de la passerelle, puis tranchez à la main.',
  },
  refund_unknown: {
    title: ['A refund’s outcome is unknown', 'Le résultat d’un remboursement est inconnu'],
    french: 'Cherchez la référence dans le portail de la passerelle, puis tranchez sur la page du paiement.',
  },
  checkout_unknown: {
    title: ['A checkout’s outcome is unknown', 'Le résultat d’une page de paiement est inconnu'],
    french:
      'Le montant a peut-être été encaissé. Cherchez la référence dans le portail de la passerelle, puis tranchez à la main.',
  },
  capture_unconfirmed: {
    title: ['A capture was never confirmed', 'Un encaissement n’a jamais été confirmé'],
    french: 'Ce paiement compte comme payé. Vérifiez dans le portail de la passerelle que le montant a été encaissé.',
  },
  late_approval: {
    title: ['An approval came late', 'Une approbation est arrivée en retard'],
    french:
      'Une opération donnée pour non faite a abouti, et Dues l’a corrigée. Vérifiez qu’elle n’a pas été refaite entre-temps.',
  },
  books_differ: {
    title: ['The journal differs from the records', 'Le journal diffère des dossiers'],
    french:
      'La vérification quotidienne a trouvé un écart. Une écriture manquante a été ajoutée; signalez tout autre écart à votre plateforme.',
  },
  deposit_unexplained: {
    title: ['Part of a deposit is unexplained', 'Une partie d’un dépôt est inexpliquée'],
    french:
      'Cherchez dans le portail de la passerelle une vente, un remboursement, un virement ou une rétrofacturation que Dues n’a pas.',
  },
  deposit_missing: {
    title: ['Payments are in no deposit', 'Des paiements ne figurent dans aucun dépôt'],
    french: 'Ils datent de plus de deux semaines. Comparez le compte bancaire au portail de la passerelle.',
  },
  late_failure: {
    title: ['A payment failed after it had succeeded', 'Un paiement réussi a ensuite échoué'],
    french: 'La banque a peut-être repris le montant. Dues compte toujours l’opération comme faite.',
  },
  double_charge: {
    title: ['A payment was charged twice', 'Un paiement a été débité deux fois'],
    french: 'Le paiement ne compte que la transaction qu’il nomme. Annulez les autres à la passerelle.',
  },
  possible_double_charge: {
    title: ['A payment may have been charged twice', 'Un paiement a peut-être été débité deux fois'],
    french:
      'Une passerelle l’a accepté après qu’une autre n’a pas répondu. Vérifiez dans le portail de celle-ci, et annulez sa transaction si elle a abouti.',
  },
  unmatched_charge: {
    title: ['A charge was made outside Dues', 'Un débit a été fait hors de Dues'],
    french: 'Dues ne l’a pas fait ou ne peut pas le rattacher. Cherchez la référence dans le portail de la passerelle.',
  },
  unmatched_refund: {
    title: ['A refund was made outside Dues', 'Un remboursement a été fait hors de Dues'],
    french:
      'Cherchez la référence dans le portail de la passerelle. Ne remboursez pas le même montant de nouveau dans Dues.',
  },
  amount_mismatch: {
    title: ['The gateway shows another amount', 'La passerelle indique un autre montant'],
    french: 'Comparez le montant dans le portail de la passerelle.',
  },
  missing_at_gateway: {
    title: ['The gateway lacks one of our payments', 'Un de nos paiements manque à la passerelle'],
    french:
      'Dues compte une opération que la passerelle ne liste pas. Vérifiez la référence dans le portail de la passerelle.',
  },
  gateway_credentials: {
    title: ['The gateway refuses the credentials', 'La passerelle refuse les identifiants'],
    french: 'Les plans ne peuvent pas être vérifiés. Faites corriger les identifiants du marchand.',
  },
  transactions_unreadable: {
    title: ['The gateway’s books could not be read', 'Les livres de la passerelle sont illisibles'],
    french:
      'Ces jours restent à rapprocher, et un remboursement fait dans le portail peut manquer. Avisez votre plateforme.',
  },
  card_not_redacted: {
    title: ['A deleted card is still at the gateway', 'Une carte supprimée est encore à la passerelle'],
    french: 'Effacez-la dans le portail de la passerelle.',
  },
  plan_change_failed: {
    title: ['A change to a plan failed', 'La modification d’un plan a échoué'],
    french:
      'Elle avait été acceptée, mais n’a pas abouti. Revoyez le plan. Si un débit l’a devancée, remboursez-le, à moins que le payeur ne l’accepte. S’il s’agissait d’un chèque, la carte a peut-être aussi été débitée : rendez alors l’un des deux.',
  },
  plan_change_stuck: {
    title: ['A change to a plan is stuck', 'La modification d’un plan est bloquée'],
    french: 'La passerelle ne l’a pas confirmée. Dues continue d’essayer.',
  },
  plan_not_charged: {
    title: ['A plan is not being charged', 'Un plan n’est pas débité'],
    french:
      'Plusieurs débits de suite n’ont pas atteint la banque. Vérifiez les réglages Spreedly du marchand. Dues continue d’essayer.',
  },
  unwanted_charge: {
    title: ['A card was charged when it should not have been', 'Une carte a été débitée à tort'],
    french:
      'Le débit a devancé une annulation, une modification ou l’avis au payeur. Remboursez-le, à moins que le payeur ne l’accepte.',
  },
  payer_not_told: {
    title: ['A payer could not be told of a change', 'Un payeur n’a pas pu être avisé d’une modification'],
    french:
      'Le courriel ne lui est peut-être pas parvenu. Avisez-le autrement, puis réglez cet élément. Le débit attend jusque-là, sauf si le courriel a d’abord semblé arriver : suspendez alors le plan pour l’empêcher.',
  },
  instalment_paid_twice: {
    title: ['An instalment was paid twice', 'Un versement a été payé deux fois'],
    french:
      'Remboursez le trop-perçu : dans Dues si le versement avait été payé hors ligne ou retiré, sinon dans le portail de la passerelle.',
  },
  instalment_unpaid: {
    title: ['A paid instalment is unpaid at the gateway', 'Un versement payé est impayé à la passerelle'],
    french: 'Il compte toujours comme payé dans Dues. Vérifiez dans le portail de la passerelle.',
  },
  instalment_missing: {
    title: ['The gateway has lost an instalment', 'La passerelle a perdu un versement'],
    french: 'Il ne figure pas dans son échéancier et ne sera pas débité.',
  },
  schedule_missing: {
    title: ['The gateway has lost a plan’s schedule', 'La passerelle a perdu l’échéancier d’un plan'],
    french: 'Rien n’est débité pour ce plan.',
  },
  schedule_entry_unmatched: {
    title: ['The gateway has an instalment that we lack', 'La passerelle a un versement que nous n’avons pas'],
    french:
      'Cette entrée de l’échéancier ne peut pas être un versement du plan. Vérifiez dans le portail de la passerelle.',
  },
  schedule_refused: {
    title: ['The gateway refuses a change to a schedule', 'La passerelle refuse de modifier un échéancier'],
    french: 'Comparez le plan avec son échéancier dans le portail de la passerelle.',
  },
  retry_refused: {
    title: ['The gateway refuses to retry an instalment', 'La passerelle refuse de réessayer un versement'],
    french: 'Dues le redemande chaque jour.',
  },
  merchant_setup: {
    title: ['A decline blames the merchant’s set-up', 'Un refus met en cause la configuration du marchand'],
    french: 'Communiquez avec la passerelle. Ce n’est pas la faute du payeur.',
  },
  schedule_not_adopted: {
    title: ['A schedule could not be adopted', 'Un échéancier n’a pas pu être repris'],
    french: 'Une notification a nommé un échéancier qui n’a pas de plan dans Dues.',
  },
  notifications_failing: {
    title: ['SportsPay cannot reach Dues', 'SportsPay ne peut pas joindre Dues'],
    french:
      'Les versements ne paraissent qu’au rapprochement quotidien. Faites vérifier par SportsPay l’adresse de notification du terminal.',
  },
  unexplained_declines: {
    title: ['Many cards are refused in the same words', 'De nombreuses cartes sont refusées dans les mêmes termes'],
    french:
      'La cause est sans doute la passerelle, et non les cartes. Dues réessaie sans prévenir les payeurs. Vérifiez le compte du marchand à la passerelle.',
  },
  recover_limited: {
    title: [
      'Spreedly did not use the backup gateways as asked',
      'Spreedly n’a pas utilisé les passerelles de secours comme prévu',
    ],
    french:
      'Demandez à Spreedly si Recover est offert pour ce compte et ces passerelles, ou retirez-le des réglages du marchand.',
  },
  card_inquiry_refused: {
    title: ['Spreedly does not check cards for updates', 'Spreedly ne vérifie pas si les cartes ont changé'],
    french:
      'Demandez à Spreedly d’activer ce service, ou retirez-le des réglages du marchand. Les cartes sont débitées telles quelles.',
  },
  table_restored: {
    title: ['Dues was restored from a backup', 'Dues a été restauré depuis une sauvegarde'],
    french:
      'Refaites ce qui a été fait depuis : plans Spreedly créés, annulés ou modifiés, paiements hors ligne, cartes supprimées, effacements et réglages. Comparez avec le portail de la passerelle.',
  },
  restore_plan: {
    title: ['Confirm this plan after the restore', 'Confirmez ce plan après la restauration'],
    french:
      'Il a peut-être été annulé, modifié ou payé après la sauvegarde. Corrigez-le maintenant, sinon Dues le reprendra tel quel.',
  },
  notifications_ignored: {
    title: ['Notifications were ignored', 'Des notifications ont été ignorées'],
    french:
      'Trop d’entre elles nommaient des échéanciers impossibles à reprendre. Importez les vrais par leur identifiant.',
  },
};
