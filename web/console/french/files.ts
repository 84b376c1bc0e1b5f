import type { PhraseBook } from './translate.js';

/** Why an import refuses a whole file. */
export const FILE_PHRASES: PhraseBook = {
  'A workbook can have at most {} MB once it is unpacked': 'Un classeur ne peut dépasser {} Mo une fois décompressé',
  'A workbook can have at most {} parts': 'Un classeur ne peut avoir plus de {} parties',
  'A workbook can have at most {} sheets': 'Un classeur ne peut avoir plus de {} feuilles',
  'A workbook can have at most {} cells': 'Un classeur ne peut avoir plus de {} cellules',
  'Copy the table into a new workbook.': 'Copiez le tableau dans un nouveau classeur.',
  'This workbook is damaged or cut short.': 'Ce classeur est endommagé ou tronqué.',
  'This is an .ods, .xlsb, Numbers or zip file, or it is cut short. It is not .xlsx.':
    'C’est un fichier .ods, .xlsb, Numbers ou zip, ou il est tronqué. Ce n’est pas un .xlsx.',
  'In Excel, choose Save As and then Excel Workbook (.xlsx).':
    'Dans Excel, choisissez Enregistrer sous, puis Classeur Excel (.xlsx).',
  'Line {} is not UTF-8, though others are: it was pasted in, or damaged. Type it again.':
    'La ligne {} n’est pas en UTF-8 comme les autres : elle a été collée ou endommagée. Retapez-la.',
  'Line {} is not UTF-8, and looks wrong as Windows-1252.':
    'La ligne {} n’est pas en UTF-8, et semble fausse en Windows-1252.',
  'Or set the option encoding to': 'Ou choisissez ci-dessous l’encodage',
  "the file's own, such as macintosh or cp850": 'du fichier, comme macintosh ou cp850',
  '{=} if it says {=},': '{} s’il faut lire {},',
  '{=} if it says {=}.': '{} s’il faut lire {}.',
  'This is an .xls file, or a workbook with a password':
    'C’est un fichier .xls ou un classeur protégé par mot de passe',
  'This is a PDF': 'C’est un PDF',
  'This is compressed': 'C’est un fichier compressé',
  'This is a picture': 'C’est une image',
  'This is rich text': 'C’est du texte enrichi',
  'This is UTF-32': 'C’est de l’UTF-32',
  'This is a web page or XML': 'C’est une page Web ou du XML',
  'and not .xlsx or CSV.': 'et non un .xlsx ou un CSV.',
  'This file is cut short, or is not all {=}.': 'Ce fichier est tronqué, ou n’est pas entièrement en {}.',
  'This is not a text file in UTF-8, UTF-16 or Windows-1252.':
    'Ce n’est pas un fichier texte en UTF-8, UTF-16 ou Windows-1252.',
  "This is a form. Send the file's own bytes as the body.": 'C’est un formulaire. Envoyez le fichier lui-même.',
  'A file can have at most {} columns.': 'Un fichier ne peut avoir plus de {} colonnes.',
  'A file can have at most {} tables.': 'Un fichier ne peut avoir plus de {} tableaux.',
  "A file can have at most {} rows. Split it, and keep each family's rows together.":
    'Un fichier ne peut avoir plus de {} lignes. Divisez-le, sans séparer les lignes d’une famille.',
  'Row {} opens a quotation mark that takes in the rows below it. Remove it.':
    'La ligne {} ouvre un guillemet qui englobe les lignes suivantes. Retirez-le.',
  'Row {} opens a quotation mark that is never closed.': 'La ligne {} ouvre un guillemet qui n’est jamais fermé.',
  'The file is empty.': 'Le fichier est vide.',
  'The workbook is empty, or damaged.': 'Le classeur est vide ou endommagé.',
  'The file has a header and no rows with a payer.': 'Le fichier a des en-têtes, mais aucune ligne avec un payeur.',
  "Comparing this many rows with the merchant's plans takes too long. Split the file.":
    'Comparer autant de lignes aux plans du marchand prend trop de temps. Divisez le fichier.',
  'These rows hold too much text for one preview. Split the file.':
    'Ces lignes ont trop de texte pour un seul aperçu. Divisez le fichier.',
  'These rows hold too much text for one import. Split the file.':
    'Ces lignes ont trop de texte pour une seule importation. Divisez le fichier.',
  'Two headers in row {} both mean {_}.': 'Deux en-têtes de la ligne {} désignent la même chose.',
  'Rename or remove one, or choose with the option columns. If two tables are side by side, put one below the other.':
    'Renommez ou retirez l’un des deux, ou choisissez les colonnes ci-dessous. Si deux tableaux sont côte à côte, placez l’un sous l’autre.',
  'The file has no column {=}. Give its letter or its header':
    'Le fichier n’a pas de colonne {}. Donnez sa lettre ou son en-tête',
  "Must be one of the file's first {} rows, or 0": 'Les en-têtes doivent être dans les {} premières lignes du fichier',
  'Only an .xlsx file has sheets': 'Seul un fichier .xlsx a des feuilles',
  'Other sheets with email addresses were not read: {=}. Import each with the option sheet':
    'D’autres feuilles contiennent des courriels et n’ont pas été lues : {}. Importez-les une à une',
  'The import stopped here.': 'L’importation s’est arrêtée ici.',
  'Send the file again.': 'Envoyez le fichier de nouveau.',
  'Its rows have expired.': 'Ses lignes ont expiré.',
  '{} more errors, from this row on, are not listed':
    '{} autres erreurs, à partir de cette ligne, ne sont pas affichées',
  '{} more warnings, from this row on, are not listed':
    '{} autres remarques, à partir de cette ligne, ne sont pas affichées',
};
