import type { Difference } from '#lib/client/index.js';
import { command, EXIT } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';
import { watch } from './progress.js';

function describe({ objectId, reference, field, ours, theirs, repaired }: Difference): string {
  const values = `${field} was ${ours ?? 'missing'} here and ${theirs ?? 'missing'} at the gateway`;
  return `${objectId ?? reference}: ${values}. ${repaired ? 'Repaired.' : 'See its review item.'}`;
}

export const reconcile = command(
  {
    about: "Checks a merchant's plans and payments against the gateway's books now, and waits for today's report.",
    flags: MERCHANT_FLAGS,
  },
  async ({ io, flags, print }) => {
    const club = connect(io, flags).merchant(flags.merchant);
    const started = await club.startReconciliation();
    const report = await watch(
      io,
      started,
      () => club.getReconciliation(started.id),
      ({ plans, payments }) => `Plans checked: ${plans.checked}. Payments checked: ${payments.checked}.`,
    );
    const differences = [];
    for await (const difference of club.listDifferences(report.id)) differences.push(difference);
    const parts = Object.entries({ Plans: report.plans, Payments: report.payments });
    const lines = parts.map(
      ([name, { checked, repaired, flagged, unreachable }]) =>
        `${name}: ${checked} checked, ${repaired} repaired, ${flagged} flagged, ${unreachable} unreachable.`,
    );
    print({ ...report, differences }, [...differences.map(describe), ...lines].join('\n'));
    return parts.some(([, { flagged, unreachable }]) => flagged + unreachable > 0) ? EXIT.needsAttention : EXIT.done;
  },
);
