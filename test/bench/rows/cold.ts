import { FUNCTIONS } from '#infra/functions.js';
import { startFunction, withRig } from '../rig/rig.js';
import { alternate, mapValues, median, ratios, rounded } from '../stats.js';

export const target = 'a cold import takes at most 2.5 times that of the DynamoDB client, and 1.5 for the receiver';

const limitOf = (name: string) => (name === 'notification-receiver' ? 1.5 : 2.5);

export const measure = ({ bundles, small }) =>
  withRig(bundles, {}, async ({ account }) => {
    const names = small ? ['api'] : Object.keys(FUNCTIONS);
    const importMs = (name: string) => async () => {
      const lambda = await startFunction(bundles, name, account);
      await lambda.stop();
      return lambda.importMs;
    };
    for (const name of [...names, 'dynamodb-only']) bundles.directoryOf(name);
    const referenceMs = [];
    const functions = {};
    for (const name of names) {
      const { ours, least } = await alternate(small ? 1 : 15, {
        ours: importMs(name),
        least: importMs('dynamodb-only'),
      });
      referenceMs.push(...least);
      functions[name] = { ms: rounded(median(ours), 0), ...ratios(ours, least) };
    }
    const met = Object.values(mapValues(functions, (ratio, name) => ratio.median <= limitOf(name))).every(Boolean);
    return { met, dynamodbOnlyMs: rounded(median(referenceMs), 0), functions };
  });
