import * as z from 'zod';
import { notFound } from '#lib/base/core/problem.js';
import type { Endpoint } from '#lib/base/http/message.js';
import { control } from './control.js';
import type { Simulators } from './gateways.js';

/** What a browser and its payer do in 3-D Secure, for tests that have no browser. */
export function challengeRoute({ spreedly }: Simulators): Endpoint {
  const schema = z.strictObject({ transactionToken: z.string(), answer: z.enum(['allow', 'deny']).optional() });
  return control('POST', '/challenge', schema, ({ transactionToken, answer }) => {
    const stage = spreedly.playAuthentication(transactionToken, answer);
    if (stage === undefined) throw notFound('authentication');
    return { stage };
  });
}
