import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { FILE_PHRASES } from '../../../web/console/french/files.js';
import { importRemarkInFrench, summaryInFrench } from '../../../web/console/french/remarks.js';
import { REVIEW_PHRASES } from '../../../web/console/french/reviews.js';
import { ROW_PHRASES } from '../../../web/console/french/rows.js';

const world = useWorld();
const filesIn = (folder: string, ending: RegExp) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) =>
    ending.test(name) ? `${folder}/${name}` : [],
  );
const textOf = (files: string[]) => files.map((file) => readFileSync(file, 'utf8')).join('\n');
const plain = (text: string) => text.replaceAll('\u00a0', ' ');

it('has French for all that an import says of every sample file', async () => {
  const club = await world.club();
  const headers = { 'content-type': 'application/octet-stream' };
  const said = new Set<string>();
  for (const file of filesIn('test/books/imports/fixtures', /\./)) {
    const { body } = await club.call('POST', '/imports?dryRun=true', readFileSync(file), { headers });
    if (body.code === 'unreadable_file') said.add(body.detail);
    for (const { message } of body.outcomes ? [...body.errors, ...body.warnings] : []) said.add(message);
  }
  expect(said.size).toBeGreaterThan(10);
  expect([...said].filter((message) => importRemarkInFrench(message) === undefined)).toEqual([]);
});

it('has a phrase for each remark in the code of imports', () => {
  const english = Object.keys({ ...FILE_PHRASES, ...ROW_PHRASES }).join('\n');
  const remarks = textOf(filesIn('lib/books/imports', /\.ts$/)).matchAll(
    /(?:BadCell|unreadableFile|\.fail|\.warn)\(\s*(?:(?:null|column|'[a-z ]+'),\s*)?(['"`])([A-Z].*?)(?:\1|\$\{)/g,
  );
  const starts = [...remarks].map(([, , start]) => start.split(/[.,]/)[0].trim());
  expect(starts.length).toBeGreaterThan(40);
  expect(starts.filter((start) => !english.includes(start))).toEqual([]);
});

it('ends no phrase of a review item in words that the code has lost', () => {
  const code = textOf(filesIn('lib', /\.ts$/));
  const endings = Object.keys(REVIEW_PHRASES).map((phrase) =>
    phrase
      .split(/\{.?\}/)
      .at(-1)
      .split(' ')
      .slice(-4)
      .join(' '),
  );
  expect(
    endings.filter((ending) => !ending.endsWith(' for') && !ending.endsWith(' that') && !code.includes(ending.trim())),
  ).toEqual([]);
});

it.each([
  [
    'The instalment of $1,200.50 due on 2027-03-02 was charged although its payer had been erased. Refund its payment, unless the payer accepts it.',
    'Le versement de 1 200,50 $ dû le 2 mars 2027 a été débité alors que son payeur avait été effacé. Remboursez son paiement, à moins que le payeur ne l’accepte.',
  ],
  [
    'Dues holds a refund of US$5.00 that the gateway lists as US$7.25.',
    'Dues compte un remboursement de 5,00 $ US pour lequel la passerelle indique 7,25 $ US.',
  ],
  ['Dues holds a refund of $5.00 that the gateway does not list. Something new.', undefined],
])('keeps the particulars of: %s', (english, french) => {
  const found = summaryInFrench(english);
  expect(found && plain(found)).toBe(french);
});

it('leaves people’s own words alone, and programmers’ out', () => {
  const remarks = [
    'Other sheets with email addresses were not read: refund. Import each with the option sheet',
    'This date can be read in more than one way. Set the option dateOrder to day_first for 2027-04-03, or to month_first for 2027-03-04',
  ];
  expect(remarks.map((remark) => plain(importRemarkInFrench(remark)))).toEqual([
    expect.stringContaining(': refund.'),
    expect.stringContaining('« jour d’abord » pour le 3 avril 2027, ou « mois d’abord » pour le 4 mars 2027'),
  ]);
});
