// What a club's staff do at the vendor, where Dues does not see it.

import * as z from 'zod';
import { accountsOf, onEachAccount } from '#lib/accounts/merchants/former-accounts.js';
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import { amountSchema, dateSchema, providerSchema, text } from '#lib/base/core/fields.js';
import { invalid, notFound, wrongState } from '#lib/base/core/problem.js';
import type { Endpoint } from '#lib/base/http/message.js';
import { control } from './control.js';
import type { Simulators } from './gateways.js';
import { PortalRefusal } from './simulators/sportspay/portal.js';

const of = { merchantId: z.string() };
const ofSchedule = { ...of, scheduleId: text(40) };
const ofEntry = { ...of, scheduleId: text(40).optional(), reference: text(40) };

const requestSchema = z.discriminatedUnion('action', [
  z.strictObject({ ...of, action: z.literal('charge'), amount: amountSchema, provider: providerSchema.optional() }),
  z.strictObject({ ...of, action: z.literal('refund'), reference: text(100), amount: amountSchema }),
  z.strictObject({ ...ofSchedule, action: z.enum(['suspend', 'restore', 'cancel']) }),
  z.strictObject({ ...ofSchedule, action: z.literal('add'), date: dateSchema, amount: amountSchema }),
  z.strictObject({
    ...ofEntry,
    action: z.literal('update'),
    date: dateSchema.optional(),
    amount: amountSchema.optional(),
  }),
  z.strictObject({ ...ofEntry, action: z.enum(['remove', 'collect']) }),
]);
type PortalRequest = z.infer<typeof requestSchema>;

/** Spreedly's dashboard makes the same calls as any other program. */
async function atSpreedly(
  { spreedly }: Simulators,
  owner: Merchant,
  path: string,
  transaction: object,
): Promise<unknown> {
  const account = owner.spreedly?.environmentKey ?? '';
  const response = await spreedly.endpoint(
    new Request(`${spreedly.origin}/v1${path}.json`, {
      method: 'POST',
      headers: {
        authorization: `Basic ${btoa(`${account}:${owner.secrets.spreedly?.accessSecret}`)}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify({ transaction: { currency_code: owner.currency, ...transaction } }),
    }),
  );
  if (!response?.ok) throw wrongState('Spreedly refused this.');
  return spreedly.ledger(account).at(-1);
}

function charge(
  simulators: Simulators,
  merchant: Merchant,
  { amount, provider }: PortalRequest & { action: 'charge' },
): unknown {
  if (merchant.sportspay && provider !== 'spreedly')
    return simulators.sportspay.portalCharge(merchant.sportspay.terminalId, amount);
  if (!merchant.spreedly || provider === 'sportspay') throw invalid('provider', 'This merchant has no such gateway');
  const payment_method_token = simulators.spreedly.tokenize(merchant.spreedly.environmentKey, '5555555555554444');
  const path = `/gateways/${merchant.secrets.spreedly?.gatewayToken}/purchase`;
  return atSpreedly(simulators, merchant, path, { amount, payment_method_token });
}

function refund(
  simulators: Simulators,
  merchant: Merchant,
  { reference, amount }: PortalRequest & { action: 'refund' },
): unknown {
  const { sportspay, spreedly } = simulators;
  const isSale = (line: { kind: string; status: string; reference: string; token?: string }): boolean =>
    line.kind === 'charge' && line.status === 'captured' && [line.reference, line.token].includes(reference);
  const terminalId = accountsOf(merchant, 'sportspay').find((id) => sportspay.ledger(id).some(isSale));
  if (terminalId !== undefined) return sportspay.portalRefund(terminalId, reference, amount);
  for (const owner of onEachAccount(merchant, 'spreedly')) {
    const sale = spreedly.ledger(owner.spreedly?.environmentKey ?? '').find(isSale);
    if (sale)
      return atSpreedly(simulators, owner, `/transactions/${sale.captureToken ?? sale.token}/credit`, { amount });
  }
  throw notFound('captured sale');
}

export function portalRoute(simulators: Simulators): Endpoint {
  const { sportspay } = simulators;
  return control('POST', '/portal', requestSchema, async (input, ctx) => {
    const merchant = await loadMerchant(ctx, input.merchantId);
    if (input.action === 'charge') return charge(simulators, merchant, input);
    if (input.action === 'refund') return refund(simulators, merchant, input);
    const reference = 'reference' in input ? input.reference : undefined;
    for (const terminalId of accountsOf(merchant, 'sportspay')) {
      const schedule = sportspay
        .schedules(terminalId)
        .find(({ scheduleId, payments }) =>
          input.scheduleId === undefined
            ? payments.some((one) => one.reference === reference)
            : scheduleId === input.scheduleId,
        );
      if (schedule === undefined) continue;
      try {
        sportspay.portalEdit(terminalId, schedule.scheduleId, input);
      } catch (error) {
        throw error instanceof PortalRefusal ? wrongState(`SportsPay refused this: ${error.message}.`) : error;
      }
      return sportspay.schedule(terminalId, schedule.scheduleId);
    }
    throw notFound('schedule');
  });
}
