import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { FAULTS } from '#sandbox/simulators/faults.js';
import { TEST_CARDS } from '#sandbox/simulators/sportspay/cards.js';
import { READING_CHOICES as SPORTSPAY } from '#sandbox/simulators/sportspay/readings.js';
import { ROUTES } from '#sandbox/simulators/spreedly/routes.js';

const read = (path: string) => readFileSync(path, 'utf8');
const namesIn = (text: string) => text.match(/(?<=`)[^`\s,]+(?=`)/g);

it("lists the faults, SportsPay's cards and Spreedly's messages in the manual", () => {
  const pages = read('docs/developing/simulators.md') + read('docs/integrating/sandbox.md');
  const names = [...FAULTS, ...TEST_CARDS.map(([number]) => number), ...ROUTES.map(([, , message]) => message)];
  expect(namesIn(pages)).toEqual(expect.arrayContaining(names));
});

it("explains each of SportsPay's switches in the file to which the manual sends its reader", () => {
  const explained = read('sandbox/simulators/sportspay/readings.ts').match(/(?<=\*\/\n {2})\w+(?=: \[)/g);
  expect(explained).toEqual(Object.keys(SPORTSPAY));
});
