import { expect, it } from 'vitest';
import { measure } from './rows/history.js';

it('makes no more requests for any console page or report with five seasons than with one', async () => {
  const { grown, pages } = await measure({ small: true });

  expect(grown).toEqual([]);
  // The copies are really found: full pages, and the family's two plans and payments of each season.
  expect([pages.pastDue.rows, pages.offlinePayments.rows, pages.family.rows]).toEqual([
    [25, 25],
    [25, 25],
    [4, 20],
  ]);
});
