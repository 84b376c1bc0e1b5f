import type { Context } from '#lib/base/core/context.js';
import { Vault } from '#lib/base/core/vault.js';
import type { EndpointState } from './endpoint.js';

type Keyed = Pick<EndpointState, 'merchantId' | 'id' | 'wrappedKey'>;

const purposeOf = ({ id }: Keyed): string => `webhook secret ${id}`;

export async function newSealedSecret(ctx: Context, endpoint: Keyed): Promise<string> {
  const vault = await Vault.open(ctx, endpoint.merchantId, endpoint.wrappedKey);
  return vault.seal(purposeOf(endpoint), `whsec_${ctx.randomBytes(32).toString('base64')}`);
}

/** The current secret, and then the one before it while that still signs. */
export async function secretsOf(ctx: Context, endpoint: EndpointState): Promise<string[]> {
  const { merchantId, wrappedKey, sealedSecret, previous } = endpoint;
  const vault = await Vault.open(ctx, merchantId, wrappedKey);
  const sealed = previous && previous.until > ctx.now() ? [sealedSecret, previous.sealedSecret] : [sealedSecret];
  return sealed.map((secret) => vault.unseal(purposeOf(endpoint), secret));
}
