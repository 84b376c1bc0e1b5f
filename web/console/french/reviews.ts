import type { PhraseBook } from './translate.js';

/** The summaries of review items whose particulars matter. Each other type has one text, in `reviews/wording.ts`. */
export const REVIEW_PHRASES: PhraseBook = {
  "The instalment of {} due on {} was charged more than once. Refund the rest in the gateway's portal.":
    'Le versement de {} dû le {} a été débité plus d’une fois. Remboursez le reste dans le portail de la passerelle.',
  "The instalment of {} due on {} counts as paid, but the gateway no longer shows it so. Check the gateway's portal.":
    'Le versement de {} dû le {} compte comme payé, mais la passerelle ne l’indique plus. Vérifiez dans son portail.',
  "The instalment of {} due on {} is not in the gateway's schedule, and will not be charged.":
    'Le versement de {} dû le {} ne figure pas dans l’échéancier de la passerelle, et ne sera pas débité.',
  "The instalment of {} due on {} was declined over the merchant's own set-up. Contact SportsPay.":
    'Le versement de {} dû le {} a été refusé à cause de la configuration du marchand. Communiquez avec SportsPay.',
  'The instalment of {} due on {} was charged': 'Le versement de {} dû le {} a été débité',
  'although it had been paid offline or removed. Refund its payment.':
    'alors qu’il avait été payé hors ligne ou retiré. Remboursez son paiement.',
  'before a change that had been accepted reached the gateway':
    'avant qu’une modification acceptée n’atteigne la passerelle',
  'although the plan had been paused or canceled': 'alors que le plan était suspendu ou annulé',
  'although its payer had been erased': 'alors que son payeur avait été effacé',
  'on a card that had been deleted, barred or disputed': 'sur une carte supprimée, interdite ou contestée',
  'before the payer had their notice of it': 'avant que le payeur en soit avisé',
  'Refund its payment, unless the payer accepts it.': 'Remboursez son paiement, à moins que le payeur ne l’accepte.',
  "The plan's schedule lists {} in payments with no reference, which Dues does not count even when they are charged.":
    'L’échéancier du plan liste {} en versements sans référence, que Dues ne compte pas, même une fois débités.',
  "Until they have one, or are removed in the gateway's portal, the plan can only be paused or canceled.":
    'Tant qu’ils n’en ont pas, ou ne sont pas retirés dans le portail de la passerelle, le plan ne peut qu’être suspendu ou annulé.',
  "Look at them in the gateway's portal.": 'Vérifiez-les dans le portail de la passerelle.',
  "The plan's schedule has an entry of {} that cannot be an instalment.":
    'L’échéancier du plan a une entrée de {} qui ne peut pas être un versement.',
  'Schedule {=} could not be adopted:': 'L’échéancier {} n’a pas pu être repris :',
  "{} charges of this plan in a row never reached the card's issuer. Check the merchant's Spreedly settings and the failed payments. Dues goes on trying.":
    '{} débits de suite de ce plan n’ont pas atteint la banque. Vérifiez les réglages Spreedly du marchand et les paiements échoués. Dues continue d’essayer.',
  '{} cards in a row were refused with "{=}". Check the merchant\'s account at the gateway. Dues tries each card again after one day and after four, and tells its payer only then.':
    '{} cartes de suite ont été refusées avec « {} ». Vérifiez le compte du marchand à la passerelle. Dues réessaie chaque carte après un jour, puis après quatre, et n’avise son payeur qu’ensuite.',
  'Paying this plan off was accepted, but stopped with {} still owed: {_}. That will be charged on its own dates, unless the plan is paid off again.':
    'Le paiement du solde avait été accepté, mais s’est arrêté alors qu’il restait {}. Cette somme sera débitée à ses dates, à moins de payer le solde de nouveau.',
  'A change to this plan ({_}) was accepted, but then failed: {_}.':
    'Une modification de ce plan avait été acceptée, mais a échoué.',
  'Look at the plan and decide again.': 'Revoyez le plan et décidez de nouveau.',
  'An offline payment could not be recorded, and the card may have been charged for the same instalment. Give one of the two back.':
    'Un paiement hors ligne n’a pas pu être inscrit, et la carte a peut-être été débitée pour le même versement. Rendez l’un des deux.',
  'An instalment was charged in full although {} of it had been paid offline. Refund that much of its payment.':
    'Un versement a été débité en entier, malgré un paiement hors ligne de {}. Remboursez cette somme sur son paiement.',
  'An offline payment of {} is recorded, but {} of it could not be taken off the plan. Give that back, or reverse the payment and record it again.':
    'Un paiement hors ligne de {} est inscrit, mais une part de {} n’a pas pu être déduite du plan. Rendez-la, ou annulez le paiement et inscrivez-le de nouveau.',
  'The backup caught this withdrawal halfway, so Dues stopped it. Check its refunds at the gateway, then withdraw again.':
    'La sauvegarde a saisi ce retrait en cours, et Dues l’a arrêté. Vérifiez ses remboursements à la passerelle, puis refaites le retrait.',
  'A withdrawal could not give back {}: {_}. Withdraw again, or refund that another way.':
    'Un retrait n’a pas pu rembourser {}. Refaites-le, ou remboursez cette somme autrement.',
  'The gateway refuses payments over the merchant\'s own account: "{=}". Check the account, and its credentials at Spreedly. No payer is blamed, and plans are tried again.':
    'La passerelle refuse les paiements à cause du compte du marchand : « {} ». Vérifiez le compte et ses identifiants chez Spreedly. Aucun payeur n’est mis en cause, et les plans sont réessayés.',
  'Spreedly refuses to check cards for updates: {=}. Have Spreedly register the merchant for Account Updater in the region {=}. Until then cards are charged as they are.':
    'Spreedly refuse de vérifier si les cartes ont changé : {}. Faites inscrire le marchand à Account Updater dans la région {}. D’ici là, les cartes sont débitées telles quelles.',
  'Spreedly did not use the backup gateways as asked: "{=}" Have Spreedly enable Recover for these gateways, or change the recover setting.':
    'Spreedly n’a pas utilisé les passerelles de secours : « {} » Faites activer Recover pour ces passerelles, ou changez ce réglage.',
  "A checkout for {} is in the gateway's list of approved payments, but its capture was never confirmed. It counts as paid":
    'Un paiement en ligne de {} figure parmi ceux que la passerelle a approuvés, mais son encaissement n’a jamais été confirmé. Il compte comme payé',
  'A checkout for {} may or may not have been captured, and its order is held until that is known':
    'Un paiement en ligne de {} a peut-être été encaissé, et sa commande est retenue d’ici à ce qu’on le sache',
  "Check its reference in the gateway's portal": 'Vérifiez sa référence dans le portail de la passerelle',
  'then resolve the checkout': 'puis tranchez à la main',
  'A checkout for {} that was reported as not paid was captured after all, and is now complete. Check that it was not paid again meanwhile.':
    'Un paiement en ligne de {} donné pour impayé a bel et bien été encaissé. Vérifiez qu’il n’a pas été refait entre-temps.',
  'The gateway refused a {} of {} as it would refuse a second copy, and its books cannot say if there was a first.':
    'La passerelle a refusé un {} de {} comme s’il s’agissait d’un double, et ses livres ne disent pas s’il y en a eu un premier.',
  'The gateway has not said whether a {} of {} went through.': 'La passerelle n’a pas dit si un {} de {} a abouti.',
  'It answered {=}, which it does not document.': 'Elle a répondu {}, ce qu’elle ne documente pas.',
  'Its order is held meanwhile.': 'Sa commande est retenue entre-temps.',
  "Find its reference in the gateway's portal, then resolve the payment.":
    'Cherchez sa référence dans le portail de la passerelle, puis tranchez à la main.',
  'A {} of {} that was reported as not made did go through, and is now corrected. Check that it was not made again meanwhile.':
    'Un {} de {} donné pour non fait a abouti, et Dues l’a corrigé. Vérifiez qu’il n’a pas été refait entre-temps.',
  'A {} of {} went through {} times, as the transactions {}. The payment counts only the one that it names. Reverse the rest at the gateway.':
    'Un {} de {} a abouti {} fois, sous les transactions {}. Le paiement ne compte que celle qu’il nomme. Annulez les autres à la passerelle.',
  "A {} of {} went through on one gateway after another had given no answer. Check the transaction {} in that gateway's portal, and reverse it if it went through too.":
    'Un {} de {} a abouti sur une passerelle après qu’une autre n’a pas répondu. Vérifiez la transaction {} dans le portail de celle-ci, et annulez-la si elle a abouti aussi.',
  'The gateway now says that a {} of {} failed after it had succeeded, as when a bank takes a debit back. Dues still counts it as made.':
    'La passerelle dit maintenant qu’un {} de {} a échoué après avoir réussi, comme lorsqu’une banque reprend un prélèvement. Dues le compte toujours comme fait.',
  'This payment of {} is like one': 'Ce paiement de {} ressemble à un autre',
  'on a card with the same last digits': 'fait avec une carte aux mêmes derniers chiffres,',
  'whose record was lost in the restore. The gateway has that one as {=}. If both paid for the same thing, refund this one.':
    'dont la trace a été perdue à la restauration. La passerelle le connaît sous {}. Si les deux paient la même chose, remboursez celui-ci.',
  "Dues made a {} of {} after the backup, and has lost its record. Find its token in Spreedly's dashboard, and do not ask for it again.":
    'Dues a fait un {} de {} après la sauvegarde, et en a perdu la trace. Cherchez son jeton chez Spreedly, et ne le redemandez pas.',
  "The gateway's books could not be read in full after the restore, so a charge made since the backup could be made again. Compare this merchant's plans with the gateway's portal, and pause those that differ.":
    'Les livres de la passerelle n’ont pas pu être lus en entier après la restauration, et un débit fait depuis la sauvegarde pourrait être refait. Comparez les plans avec le portail de la passerelle, et suspendez ceux qui diffèrent.',
  'The table was restored, and Dues remembers nothing after {=}. Do again what no gateway knows of: every new, canceled, paused or edited Spreedly plan, offline payments, deleted cards, erasures, revoked keys and changed settings. SportsPay goes on charging a plan that was made since, so adopt its schedule and do not make it again.':
    'Les données ont été restaurées, et Dues ne sait rien de ce qui suit {}. Refaites ce qu’aucune passerelle ne connaît : plans Spreedly créés, annulés, suspendus ou modifiés, paiements hors ligne, cartes supprimées, effacements, clés révoquées et réglages. SportsPay continue de débiter un plan créé depuis : reprenez son échéancier, et ne le recréez pas.',
  'This plan was charged {} after the backup, and has no instalment of that amount. It is paused. Correct its instalments, then resume it.':
    'Ce plan a été débité de {} après la sauvegarde, et n’a aucun versement de ce montant. Il est suspendu. Corrigez ses versements, puis reprenez-le.',
  'The backup caught this plan in the middle of a change, which goes on once Dues is released. Check that it is still wanted, or cancel the plan.':
    'La sauvegarde a saisi ce plan en pleine modification, qui reprendra avec Dues. Vérifiez qu’elle est toujours voulue, ou annulez le plan.',
  'This plan will be charged {} on {}. If it was canceled, paused, edited or paid by cheque after the backup, do that again now.':
    'Ce plan sera débité de {} le {}. S’il a été annulé, suspendu, modifié ou payé par chèque après la sauvegarde, refaites-le maintenant.',
  "SportsPay's list of transactions {_}. The days from {} stay open, and a refund made in the portal since then may not count yet. Run dues verify-gateway, and deploy the dialect that it writes.":
    'La liste des transactions de SportsPay est illisible ou incomplète. Les jours à partir du {} restent à rapprocher, et un remboursement fait depuis dans le portail peut manquer. Avisez votre plateforme.',
  'Dues holds a {} of {} that the gateway does not list.': 'Dues compte un {} de {} que la passerelle ne liste pas.',
  'Dues holds a {} of {} that the gateway lists as {}.':
    'Dues compte un {} de {} pour lequel la passerelle indique {}.',
  'The gateway lists a {} of {} {} times under one reference, and Dues counts one.':
    'La passerelle liste un {} de {} {} fois sous une même référence, et Dues en compte un.',
  'One may be an approval on the payment page that was then reversed.':
    'L’un d’eux est peut-être une approbation de la page de paiement, annulée ensuite.',
  "Check the gateway's portal, and reverse the rest there.":
    'Vérifiez dans le portail de la passerelle, et annulez-y les autres.',
  'The gateway lists a {} of {} for': 'La passerelle liste un {} de {} pour',
  'The gateway lists a {} of {} that': 'La passerelle liste un {} de {} que',
  "an instalment that its schedule shows as unpaid. If the gateway's portal shows that the money was kept, record it as paid offline.":
    'un versement que son échéancier dit impayé. Si le portail montre que l’argent a été gardé, inscrivez-le comme payé hors ligne.',
  "a checkout that counts as not paid. Check in the gateway's portal whether the money was kept.":
    'un paiement en ligne qui compte comme impayé. Vérifiez dans le portail de la passerelle si l’argent a été gardé.',
  'this plan, which is {} more than its payments had left to refund.':
    'ce plan, soit {} de plus qu’il ne restait à rembourser sur ses paiements.',
  'this plan, but not for which instalment. Dues books it on the likeliest, beginning with {=}. Check the portal before refunding another.':
    'ce plan, sans dire pour quel versement. Dues l’inscrit au plus probable, à commencer par {}. Vérifiez le portail avant d’en rembourser un autre.',
  "Dues made after the backup, and whose record is lost. Find its reference in the gateway's portal, and do not ask for it again.":
    'Dues a fait après la sauvegarde, et dont la trace est perdue. Cherchez sa référence dans le portail de la passerelle, et ne le redemandez pas.',
  "Dues did not make or cannot place. Find its reference in the gateway's portal.":
    'Dues n’a pas fait ou ne peut pas rattacher. Cherchez sa référence dans le portail de la passerelle.',
  "Spreedly lists a {} of {} that Dues did not make or cannot place. Find its token in Spreedly's dashboard.":
    'Spreedly liste un {} de {} que Dues n’a pas fait ou ne peut pas rattacher. Cherchez son jeton chez Spreedly.',
  'Spreedly lists a {} of {} twice. The payment counts only the transaction that it names. Reverse this other one at the gateway.':
    'Spreedly liste deux fois un {} de {}. Le paiement ne compte que la transaction qu’il nomme. Annulez celle-ci à la passerelle.',
  'The journal had no entry for a {_} of {}. It has one now. Export that period again.':
    'Il manquait au journal une écriture du {}. Elle y est maintenant. Exportez cette période de nouveau.',
  'The deposit of {} leaves {} of its days in clearing.':
    'Le dépôt du {} laisse {} de ses journées dans le compte d’attente.',
  "The journal's entry {=} of {} is not what its record says": 'L’écriture {} du {} ne correspond pas à son dossier',
  "The journal's entry {=} of {} does not balance": 'L’écriture {} du {} n’est pas équilibrée',
  'The totals of {} are not the sum of its entries, so the overview and the reports differ from the journal.':
    'Les totaux de la période ({}) ne sont pas la somme de ses écritures. L’aperçu et les rapports diffèrent donc du journal.',
  'The journal has the entry {=} twice on {}.': 'Le journal a deux fois l’écriture {} ({}).',
  "The deposit of {} on {} is {} {} than its payments and refunds come to. Look in the gateway's portal for a sale, refund, transfer or chargeback that Dues does not have.":
    'Le dépôt de {} du {} compte {} {} que ses paiements et remboursements. Cherchez dans le portail de la passerelle une vente, un remboursement, un virement ou une rétrofacturation que Dues n’a pas.',
  'At least {} taken since {} is in no deposit:':
    'Une somme d’au moins {}, encaissée depuis le {}, ne figure dans aucun dépôt :',
  "Dues cannot read the gateway's deposit list (code {=})":
    'Dues ne peut pas lire la liste des dépôts de la passerelle (code {})',
  'the gateway lists none for those days': 'la passerelle n’en liste aucun pour ces jours',
  "Compare the bank account with the gateway's portal.": 'Comparez le compte bancaire au portail de la passerelle.',
};
