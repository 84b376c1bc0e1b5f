import type { PhraseBook } from './translate.js';

/** What an import says of a row or a cell. */
export const ROW_PHRASES: PhraseBook = {
  'The gateway has not confirmed this plan.': 'La passerelle n’a pas confirmé ce plan.',
  'The gateway has refused this row {} times.': 'La passerelle a refusé cette ligne {} fois.',
  'The gateway refused this change (code {=}).': 'La passerelle a refusé cette modification (code {}).',
  "SportsPay refused this merchant's credentials.": 'SportsPay a refusé les identifiants de ce marchand.',
  'SportsPay has no such schedule on this terminal': 'SportsPay n’a pas cet échéancier sur ce terminal',
  'This schedule has more than {} payments': 'Cet échéancier compte plus de {} versements',
  'SportsPay lists an unpaid payment of this schedule with no reference':
    'SportsPay liste dans cet échéancier un versement impayé sans référence',
  'The plan {=} has had a payment since the file was checked, so no new plan was made. Look at it.':
    'Le plan {} a reçu un paiement depuis la vérification du fichier. Aucun nouveau plan n’a donc été créé. Vérifiez-le.',
  'Skipped: it is above the header': 'Sautée : elle est au-dessus des en-têtes',
  'Skipped: it is a header, and applies to the rows below it': 'Sautée : ce sont les en-têtes des lignes suivantes',
  'Skipped: it holds sums, and no payer': 'Sautée : elle contient des totaux, sans payeur',
  'Skipped: it has no payer with an amount or a date, so it is taken for a heading or a note':
    'Sautée : sans payeur avec un montant ou une date, elle passe pour un titre ou une note',
  'Skipped, as chosen': 'Sautée, comme demandé',
  'A second plan is added, as chosen': 'Un deuxième plan est ajouté, comme demandé',
  'That plan is canceled and replaced, as chosen': 'Ce plan est annulé et remplacé, comme demandé',
  'Its plan was canceled, and is not made again': 'Son plan a été annulé, et n’est pas recréé',
  "A plan with these terms lacks a player or team, and is taken for this row's. If it is a sibling's, import the sibling's row too":
    'Un plan aux mêmes conditions n’a ni joueur ni équipe, et passe pour celui de cette ligne. S’il est à un frère ou à une sœur, importez aussi sa ligne',
  'The plan {=} has a payment, or is still being imported, so it cannot be replaced. Edit it instead':
    'Le plan {} a reçu un paiement ou est en cours d’importation, et ne peut être remplacé. Modifiez-le plutôt',
  'This payer has a different plan: {=}, of {}.': 'Ce payeur a un autre plan : {}, de {}.',
  'Set the option onDifferent to skip, add or replace':
    'Choisissez de sauter la ligne, d’ajouter un plan ou de le remplacer',
  'This makes a new plan beside {=}, of {}, which is much like it. If only a name or an address was mended, edit that plan instead':
    'Un nouveau plan s’ajoute à {}, de {}, qui lui ressemble beaucoup. Si seul un nom ou une adresse a été corrigé, modifiez plutôt ce plan',
  'Has more cells than the header. Put quotation marks around any cell that holds the separator':
    'A plus de cellules que d’en-têtes. Mettez entre guillemets toute cellule qui contient le séparateur',
  'Must be English or French': 'Doit être français ou anglais',
  'Looks like a payer, but is above the header. Move it below, or remove it':
    'Ressemble à un payeur, mais se trouve au-dessus des en-têtes. Déplacez la ligne dessous, ou retirez-la',
  'The text to the right of the last header is not read': 'Le texte à droite du dernier en-tête n’est pas lu',
  'Has an accent or a curly apostrophe before the @, and mail cannot be sent to such an address':
    'A un accent ou une apostrophe courbe avant le @, et aucun courriel ne peut partir à une telle adresse',
  'The last instalment is too late:': 'Le dernier versement est trop tard :',
  '{} is more than {} days ago': 'Le {} remonte à plus de {} jours',
  '{} is more than ten years ahead': 'Le {} est dans plus de dix ans',
  'Row {} says that those below it have left or have paid, and this one is billed all the same':
    'La ligne {} dit que les suivants sont partis ou ont payé, et celle-ci est facturée quand même',
  'Must be the number of instalments, and looks like an amount. If it is, head the column "Instalment amount"':
    'Doit être le nombre de versements, mais ressemble à un montant. Si c’en est un, associez la colonne à « Montant de chaque versement »',
  'Must be a whole number from 1 to {}': 'Doit être un nombre entier de 1 à {}',
  'Is not the interval that the header of the count or of the amount gives. Mend the one or the other':
    'N’est pas la fréquence qu’indique l’en-tête du nombre ou du montant. Corrigez l’un ou l’autre',
  'Must be week, two weeks or month': 'Doit être hebdomadaire, aux deux semaines ou mensuel',
  'Is not the total divided by the count. Each instalment will be about {}':
    'N’est pas le total divisé par le nombre de versements. Chacun sera d’environ {}',
  'Would leave an instalment of nothing': 'Donnerait un versement nul. Vérifiez le total',
  'Must not be empty': 'Ne peut pas être vide',
  "Is read as each instalment's amount, and must go into the total 1 to {} times exactly":
    'Est lu comme le montant de chaque versement, et doit entrer exactement de 1 à {} fois dans le total',
  'Has fractions of a cent, and is rounded to {}': 'A des fractions de cent, et est arrondi à {}',
  "Must be {=}, this merchant's currency": 'Doit être {}, la devise de ce marchand',
  "Must be in {=}, this merchant's currency": 'Doit être en {}, la devise de ce marchand',
  'Its header names another': 'Son en-tête en nomme une autre',
  'Other dates of this column are text, so Excel may have swapped this day and month':
    'D’autres dates de cette colonne sont du texte. Excel a donc peut-être inversé ce jour et ce mois',
  'Needs a value, and has a placeholder such as N/A': 'Il faut une valeur, et non une mention comme S.O.',
  'Dates with the year, then the day, cannot be read. Write them as 2027-01-15':
    'Les dates où le jour suit l’année sont illisibles. Écrivez-les comme 2027-01-15',
  'Its header gives a scale. Write whole amounts, and take the scale out of the header':
    'Son en-tête donne une échelle. Écrivez les montants au complet, et retirez l’échelle de l’en-tête',
  'Has a second payer to the right of the last header. Move that table below this one':
    'A un deuxième payeur à droite du dernier en-tête. Placez ce tableau sous celui-ci',
  'Has a second fee, which would not be billed. Give each player a row, or add the fees up in one column':
    'A un deuxième montant, qui ne serait pas facturé. Donnez une ligne à chaque joueur, ou additionnez les montants dans une colonne',
  'Its amount looks cut in two at a comma. Take the comma out, or put quotation marks around it':
    'Son montant semble coupé en deux à une virgule. Retirez la virgule, ou mettez-le entre guillemets',
  'This row is hidden or filtered out in the workbook, and is read all the same':
    'Cette ligne est masquée ou filtrée dans le classeur, et est lue quand même',
  'This row has text that is crossed out, and is read all the same':
    'Cette ligne a du texte barré, et est lue quand même',
  'A cell says that this family has left or has paid, and it is billed all the same. Remove the row if it owes nothing':
    'Une cellule dit que cette famille est partie ou a payé, et elle est facturée quand même. Retirez la ligne si elle ne doit rien',
  'Some letters were lost when this file was saved. Mend them, and save it as .xlsx':
    'Des lettres ont été perdues à l’enregistrement. Corrigez-les, et enregistrez en .xlsx',
  'Its accents were garbled when this file was opened in the wrong encoding. Type them again':
    'Ses accents ont été déformés par un mauvais encodage. Retapez-les',
  'Has a control character. Type it again': 'Contient un caractère de contrôle. Retapez la cellule',
  'Must be at most {} characters': 'Ne peut dépasser {} caractères',
  'Too big: expected string to have <={} characters': 'Ne peut dépasser {} caractères',
  'Must be one line of text': 'Doit tenir sur une ligne',
  'Must be at most {}': 'Ne peut dépasser {}',
  'Has more than one address. Keep only that of the person who pays':
    'A plus d’une adresse. Ne gardez que celle de la personne qui paie',
  'Must be an email address, and has no @': 'Doit être une adresse courriel, mais n’a pas de @',
  'Must be an email address, and has a space or other words in it':
    'Doit être une adresse courriel, mais contient une espace ou d’autres mots',
  'Must be an email address, and has two dots in a row': 'Doit être une adresse courriel, mais a deux points de suite',
  'Must be an email address. Check what follows the @': 'Doit être une adresse courriel. Vérifiez ce qui suit le @',
  'Must be an email address. Check what is before the @':
    'Doit être une adresse courriel. Vérifiez ce qui précède le @',
  'Format the column as text, and enter the ids again':
    'Mettez la colonne au format texte, et saisissez les identifiants de nouveau',
  'Was rounded, or put in scientific notation, as a spreadsheet does to long numbers.':
    'A été arrondi ou mis en notation scientifique, comme le fait un tableur avec les longs nombres.',
  'Was turned into a date by the spreadsheet.': 'A été changé en date par le tableur.',
  'Is what a formula gives when it finds nothing. Enter the id, or empty the cell':
    'Est le résultat d’une formule qui n’a rien trouvé. Saisissez l’identifiant, ou videz la cellule',
  'Must be an amount above zero with at most two decimals, such as 1250.50 or 1 250,50 $':
    'Doit être un montant supérieur à zéro, avec au plus deux décimales, comme 1 250,50 $',
  'Is in scientific notation, which Excel rounds. Format the column as a number':
    'Est en notation scientifique, qu’Excel arrondit. Mettez la colonne au format nombre',
  'Its last digits could be decimals or whole dollars. Write it with two decimals, such as 1200.00':
    'Ses derniers chiffres peuvent être des décimales ou des dollars. Écrivez deux décimales, comme 1200,00',
  'Its header says cents, and this is written as dollars. Mend the one or the other':
    'Son en-tête indique des cents, mais ceci est écrit en dollars. Corrigez l’un ou l’autre',
  'This date can be read in more than one way. Set the option dateOrder to {} for {}, or to {} for {}':
    'Cette date se lit de plusieurs façons. Choisissez l’ordre {} pour le {}, ou {} pour le {}',
  'This date can be read in more than one way. Set the option dateOrder to {} for {}, or to {} for {}, or to {} for {}':
    'Cette date se lit de plusieurs façons. Choisissez l’ordre {} pour le {}, ou {} pour le {}, ou {} pour le {}',
  'Is no date in the order {}, which its header or the option dateOrder gives':
    'N’est pas une date dans l’ordre {}, qu’indique son en-tête ou votre choix',
  'Must be a real date with its year, such as 2027-01-15': 'Doit être une vraie date avec son année, comme 2027-01-15',
  'Is a formula that was saved without its result. Open the file in Excel, and save it again':
    'Est une formule enregistrée sans son résultat. Ouvrez le fichier dans Excel, et enregistrez-le de nouveau',
  "Holds a spreadsheet's error, such as #N/A or #REF!, in place of a value. Mend its formula":
    'Contient une erreur du tableur, comme #N/A ou #REF!, au lieu d’une valeur. Corrigez sa formule',
  'Was saved as ####, because its column is too narrow. Widen it':
    'A été enregistré comme ####, car sa colonne est trop étroite. Élargissez-la',
  "Another person in this file has the same id, and they would be offered each other's cards":
    'Une autre personne de ce fichier a le même identifiant, et chacune se verrait offrir les cartes de l’autre',
  'Is ten times more or less than the usual total of this file. Check it for a slipped digit':
    'Est dix fois plus grand ou plus petit que le total habituel de ce fichier. Vérifiez les chiffres',
  'What this header says in brackets was not understood, and changes nothing':
    'Ce que cet en-tête dit entre parenthèses n’a pas été compris, et ne change rien',
  'This column is not read: bills go to {=}. The option columns can choose it':
    'Cette colonne n’est pas lue : les factures vont à {}. Vous pouvez la choisir parmi les colonnes',
  'This column is not read, and nothing is taken off the total for it':
    'Cette colonne n’est pas lue, et rien n’est déduit du total',
  'An earlier row has this schedule': 'Une ligne précédente a cet échéancier',
  'An earlier row is just the same. Each is a plan of its own, as for twins':
    'Une ligne précédente est identique. Chacune donne son propre plan, comme pour des jumeaux',
  "This payer is on another sheet too. Add a column for the player or the team, or two children's rows may be taken for one":
    'Ce payeur figure aussi sur une autre feuille. Ajoutez une colonne pour le joueur ou l’équipe, sinon les lignes de deux enfants pourraient passer pour une seule',
};
