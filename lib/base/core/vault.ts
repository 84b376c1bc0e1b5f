import { createCipheriv, createDecipheriv, createHmac, createSecretKey, hkdfSync, type KeyObject } from 'node:crypto';
import type { Context } from './context.js';

const IV_BYTES = 12;
const TAG_BYTES = 16;

/** One merchant's data key, at work. What it seals opens only for that merchant and for the same purpose. */
export class Vault {
  readonly #sealingKey: KeyObject;
  readonly #derivingKey: KeyObject;
  readonly #randomBytes: (size: number) => Buffer;

  constructor(dataKey: Buffer, randomBytes: (size: number) => Buffer) {
    const keyFor = (use: string): KeyObject => createSecretKey(Buffer.from(hkdfSync('sha256', dataKey, '', use, 32)));
    this.#sealingKey = keyFor('seal');
    this.#derivingKey = keyFor('derive');
    this.#randomBytes = randomBytes;
  }

  /** A warm function asks KMS only once. */
  static open(ctx: Context, merchantId: string, wrappedKey: string): Promise<Vault> {
    const unwrap = async (): Promise<Vault> => new Vault(await ctx.kms.unwrap(merchantId, wrappedKey), ctx.randomBytes);
    return ctx.cache.get(`vault ${merchantId} ${wrappedKey}`, unwrap, Number.POSITIVE_INFINITY);
  }

  /** AES-256-GCM. The result is safe in a URL. */
  seal(purpose: string, plain: string): string {
    const iv = this.#randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.#sealingKey, iv).setAAD(Buffer.from(purpose));
    return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString('base64url');
  }

  /** For text that Dues stored itself. Throws if it does not open. */
  unseal(purpose: string, sealed: string): string {
    const bytes = Buffer.from(sealed, 'base64url');
    const decipher = createDecipheriv('aes-256-gcm', this.#sealingKey, bytes.subarray(0, IV_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(purpose)).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  }

  /** For text from outside, which may have been altered. */
  tryUnseal(purpose: string, sealed: string): string | undefined {
    // Base64 decoding forgives stray characters and spare bits.
    if (Buffer.from(sealed, 'base64url').toString('base64url') !== sealed) return undefined;
    try {
      return this.unseal(purpose, sealed);
    } catch {
      return undefined;
    }
  }

  /** 64 hex digits that are always the same for these parts, and that no one without the key can work out. */
  derive(...parts: string[]): string {
    return createHmac('sha256', this.#derivingKey).update(JSON.stringify(parts)).digest('hex');
  }

  /** An id that cannot be guessed, and that differs between deployments even for the same seed. */
  id(prefix: string, ...seed: string[]): string {
    return `${prefix}_${this.derive('id', prefix, ...seed).slice(0, 24)}`;
  }
}
