import assert from 'node:assert';
import { GetSecretValueCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import type { Connect } from './connect.js';

export function secretReader(connect: Connect): (secretId: string) => Promise<string> {
  const client = connect('secretsmanager', SecretsManagerClient);
  return async (SecretId) => {
    const { SecretString } = await client.send(new GetSecretValueCommand({ SecretId }));
    assert(SecretString, 'The secret is empty');
    return SecretString;
  };
}
