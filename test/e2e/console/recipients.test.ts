import { expect, it } from 'vitest';
import { recipientsOf } from '../../../web/console/plans/recipients.js';

const [a, b] = [{ email: 'a@example.com' }, { email: 'b@example.com' }];

it.each([
  ['a@example.com\r\n\r\n mailto:b@example.com. ', [{ customer: a }, { customer: b }]],
  ['a@example.com b@example.com', [{ customer: a }, { customer: b }]],
  [
    '"Roy, Ana" <a@example.com>; Bo <b@example.com>',
    [{ customer: { ...a, name: 'Roy, Ana' } }, { customer: { ...b, name: 'Bo' } }],
  ],
  ['Léa\ta@example.com\na@example.com, Max', ['Léa', 'Max'].map((name) => ({ customer: a, participant: { name } }))],
  ['a@example.com\nA@example.com', { line: 2, fault: 'repeated' }],
  ['Email\na@example.com', { line: 1, fault: 'no_address' }],
  ['Roy, Ana, a@example.com', { line: 1, fault: 'unclear' }],
  ['a@example', { line: 1, fault: 'unclear' }],
])('reads the pasted list %j', (pasted, wanted) => {
  expect(recipientsOf(pasted)).toEqual(wanted);
});
