// Finds the encrypted payload in whatever a wallet gave the page. The texts inside it are signed, and are never touched.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { text } from '#lib/base/core/fields.js';
import { jsonBytes, objectSchema, parseJson } from '#lib/base/core/json.js';
import { invalid } from '#lib/base/core/problem.js';
import { billingSchema, type Wallet } from '#lib/gateways/options.js';

const PAYLOAD_BYTES_MAX = 20_000;
const WRAPPERS = ['token', 'paymentData', 'paymentMethodData', 'tokenizationData'];
const WRAPPING_MAX = 6;

/** A short list, so that no real number can be sent in their place. */
const TEST_CARDS = ['4111111111111111', '4012888888881881', '5555555555554444', '5105105105105100'] as const;

const givenSchema = z.union([text(PAYLOAD_BYTES_MAX), objectSchema]);

export const walletRequestSchema = z
  .preprocess(
    (given) => (typeof given === 'string' ? { token: given } : given),
    z.looseObject({
      token: givenSchema.optional().describe('What the wallet gave, as text or as an object.'),
      billing: billingSchema.optional(),
      testCardNumber: z
        .enum(TEST_CARDS)
        .optional()
        .describe('Replaces the real number. Refused where real money moves.'),
    }),
  )
  .meta({
    id: 'WalletInput',
    description:
      "The wallet's token or whole result: by itself, as text or as an object, or under `token` beside `billing`.",
  });

const PAYLOADS = {
  googlePay: {
    schema: z.object({ signature: z.string(), protocolVersion: z.string(), signedMessage: z.string() }),
    hint: "Must hold Google Pay's token, which has signature, protocolVersion and signedMessage",
  },
  applePay: {
    schema: z.object({ version: z.string(), data: z.string(), signature: z.string(), header: objectSchema }),
    hint: "Must hold Apple Pay's paymentData, which has version, data, signature and header",
  },
};

const asObject = (value: unknown): Record<string, unknown> | undefined =>
  objectSchema.safeParse(typeof value === 'string' ? parseJson(value) : value).data;

export function walletOf(ctx: Context, kind: Wallet['kind'], request: z.infer<typeof walletRequestSchema>): Wallet {
  const { billing, testCardNumber, ...given } = request;
  const path = `source.${kind}`;
  if (testCardNumber !== undefined && ctx.config.live) {
    throw invalid(`${path}.testCardNumber`, 'Real money moves in this deployment, so it takes no test number');
  }
  const { schema, hint } = PAYLOADS[kind];
  let layer: Record<string, unknown> | undefined = given;
  for (let depth = 0; layer !== undefined && depth < WRAPPING_MAX; depth += 1) {
    const payload: Record<string, unknown> = layer;
    if (schema.safeParse(payload).success) {
      const isTooLarge = jsonBytes(payload) > PAYLOAD_BYTES_MAX;
      if (isTooLarge) throw invalid(path, `The payload may have at most ${PAYLOAD_BYTES_MAX} bytes`);
      return { kind, payload, billing, testCardNumber };
    }
    layer = WRAPPERS.map((name) => asObject(payload[name])).find((inner) => inner !== undefined);
  }
  throw invalid(path, hint);
}
