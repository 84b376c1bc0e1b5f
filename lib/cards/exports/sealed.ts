import * as z from 'zod';
import type { Vault } from '#lib/base/core/vault.js';
import type { ExportFile } from './record.js';

export const sealTokens = (vault: Vault, tokens: string[]): string =>
  vault.seal('export tokens', JSON.stringify(tokens));

export function unsealTokens(vault: Vault, { sealedTokens }: ExportFile): string[] {
  return sealedTokens ? z.array(z.string()).parse(JSON.parse(vault.unseal('export tokens', sealedTokens))) : [];
}
