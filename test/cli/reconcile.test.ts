import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { dues } from './run.js';

const world = useWorld();

it('waits for the report, and exits with 3 when the books differ', async () => {
  const [even, uneven] = [await world.club(), await world.club()];
  await even.charge();
  const { attempts } = (await uneven.charge()).body;
  world.sandbox.sportspay.portalRefund(uneven.terminalId, attempts[0].reference, 700);
  world.sandbox.sportspay.portalCharge(uneven.terminalId, 1_234);
  await world.advance({ hours: 1 });

  expect(await dues(world, ['reconcile', '--merchant', even.id, '--json'])).toMatchObject({
    code: 0,
    json: { status: 'completed', payments: { checked: 1, flagged: 0 }, differences: [] },
  });
  expect(await dues(world, ['reconcile', '--merchant', uneven.id])).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('See its review item'),
  });
});
