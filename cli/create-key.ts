import { SCOPES } from '#lib/base/http/access.js';
import { command, EXIT, oneOf } from './command.js';
import { API_FLAGS, connect } from './connect.js';

export const createKey = command(
  {
    about: 'Makes an API key and prints its secret, which is never shown again. It takes an admin key.',
    flags: {
      name: { value: 'NAME', required: true, help: 'What the key is for' },
      scopes: { value: 'LIST', required: true, help: `With commas between: ${SCOPES.join(', ')}` },
      merchant: { value: 'ID', env: 'DUES_MERCHANT', help: 'Limit it to this merchant' },
      'expires-at': { value: 'INSTANT', help: 'Such as 2027-09-01T00:00:00Z' },
      ...API_FLAGS,
    },
  },
  async ({ io, flags, print }) => {
    const scopes = flags.scopes.split(',').map((scope) => oneOf('Each scope', SCOPES, scope.trim()));
    const dues = connect(io, flags);
    const key = await dues.createKey({
      name: flags.name,
      scopes,
      merchantId: flags.merchant,
      expiresAt: flags['expires-at'],
    });
    if (key.secret === null) {
      await dues.revokeKey(key.id);
      throw new Error('The reply that held the secret was lost, so that key was revoked. Run this again.');
    }
    io.err(`Made ${key.id} for ${key.merchantId ?? 'every merchant'}.\n`);
    print(key, key.secret);
    return EXIT.done;
  },
);
