// The table has no example row, which would be billed if it were left in.
import type { Locale } from '#lib/base/core/fields.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { workbookReply } from '../exports/xlsx.js';

const SHEETS: Record<
  Locale,
  { table: string; guide: string; header: string[]; columns: [title: string, help: string][] }
> = {
  en: {
    table: 'Plans',
    guide: 'How to fill it in',
    header: ['Column', 'What goes in it'],
    columns: [
      ['Email', 'Required. One address, of the person who pays.'],
      ['Parent name', 'The person who pays.'],
      ['Player', 'Give each child a row.'],
      ['Team', 'A team, season or event, such as U11.'],
      ['Total', 'Required. All that is owed, such as 1250.50.'],
      ['Number of payments', 'Required. 1 to pay at once, and at most 120.'],
      ['First payment date', 'Required. With its year, such as 2027-09-15.'],
      ['Frequency', 'Monthly, every two weeks or weekly. Not needed for one payment.'],
      ['Description', 'The payer sees this.'],
      ['Language', "English or French, for the payer's mail."],
    ],
  },
  fr: {
    table: 'Plans',
    guide: 'Mode d’emploi',
    header: ['Colonne', 'Contenu'],
    columns: [
      ['Courriel', 'Obligatoire. Une seule adresse, celle de la personne qui paie.'],
      ['Nom du parent', 'La personne qui paie.'],
      ['Joueur', 'Une ligne par enfant.'],
      ['Équipe', 'Une équipe, une saison ou un événement, comme M11.'],
      ['Total', 'Obligatoire. Tout ce qui est dû, comme 1250,50.'],
      ['Nombre de versements', 'Obligatoire. 1 pour payer en une fois, et au plus 120.'],
      ['Date du premier versement', 'Obligatoire. Avec l’année, comme 2027-09-15.'],
      ['Fréquence', 'Mensuel, aux deux semaines ou hebdomadaire. Inutile pour un seul versement.'],
      ['Description', 'Le payeur la voit.'],
      ['Langue', 'Français ou anglais, pour les courriels du payeur.'],
    ],
  },
};

export function template(locale: Locale): HttpReply {
  const { table, guide, header, columns } = SHEETS[locale];
  return workbookReply('import-template.xlsx', {
    [table]: [columns.map(([title]) => title)],
    [guide]: [header, ...columns],
  });
}
