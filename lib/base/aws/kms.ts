import assert from 'node:assert';
import { DecryptCommand, GenerateDataKeyCommand, KMSClient } from '@aws-sdk/client-kms';
import type { KeyService } from '../core/ports.js';
import type { Connect } from './connect.js';

export function kmsKeyService(connect: Connect, KeyId: string): KeyService {
  const client = connect('kms', KMSClient);
  return {
    async generate(merchantId) {
      const { Plaintext, CiphertextBlob } = await client.send(
        new GenerateDataKeyCommand({ KeyId, KeySpec: 'AES_256', EncryptionContext: { merchantId } }),
      );
      assert(Plaintext && CiphertextBlob);
      return { key: Buffer.from(Plaintext), wrapped: Buffer.from(CiphertextBlob).toString('base64') };
    },
    async unwrap(merchantId, wrapped) {
      const { Plaintext } = await client.send(
        new DecryptCommand({
          KeyId,
          CiphertextBlob: Buffer.from(wrapped, 'base64'),
          EncryptionContext: { merchantId },
        }),
      );
      assert(Plaintext);
      return Buffer.from(Plaintext);
    },
  };
}
