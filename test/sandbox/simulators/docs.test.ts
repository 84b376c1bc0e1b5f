import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { FAULTS } from '#sandbox/simulators/faults.js';
import { TEST_CARDS } from '#sandbox/simulators/sportspay/cards.js';
import { READING_CHOICES as SPORTSPAY } from '#sandbox/simulators/sportspay/readings.js';
import { READING_CHOICES as SPREEDLY } from '#sandbox/simulators/spreedly/readings.js';
import { ROUTES } from '#sandbox/simulators/spreedly/routes.js';

const pageOf = (gateway: string) => readFileSync(`docs/${gateway}-simulator.md`, 'utf8');
const namesIn = (text: string) => text.match(/(?<=`)[^`\s,]+(?=`)/g);

it("lists SportsPay's faults and cards, and each switch with its values in order", () => {
  const page = pageOf('sportspay');
  expect(namesIn(page)).toEqual(expect.arrayContaining([...FAULTS, ...TEST_CARDS.map(([number]) => number)]));
  const rows = page
    .split('## Switches')[1]
    .match(/^\| `[^|]+\|[^|]+/gm)
    .map(namesIn);
  expect(rows).toEqual(Object.entries(SPORTSPAY).map(([name, values]) => [name, ...values.map(String)]));
});

it("lists Spreedly's faults, messages and switches", () => {
  const names = [...FAULTS, ...ROUTES.map(([, , message]) => message), ...Object.keys(SPREEDLY)];
  expect(namesIn(pageOf('spreedly'))).toEqual(expect.arrayContaining(names));
});
