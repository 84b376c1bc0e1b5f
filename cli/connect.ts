import { createClient, type DuesClient } from '#lib/client/index.js';
import { UsageError, type Values } from './command.js';
import type { Io } from './io.js';

export const API_FLAGS = {
  url: { value: 'URL', env: 'DUES_URL', required: true, help: 'Where Dues is' },
  'api-key': { value: 'KEY', env: 'DUES_API_KEY', required: true, secret: true, help: 'An API key' },
} as const;

export const MERCHANT_FLAGS = {
  merchant: { value: 'ID', env: 'DUES_MERCHANT', required: true, help: "The merchant's id" },
  ...API_FLAGS,
} as const;

export function connect(io: Io, flags: Values<typeof API_FLAGS>): DuesClient {
  try {
    return createClient({ url: flags.url, apiKey: flags['api-key'], fetch: io.fetch });
  } catch (error) {
    throw new UsageError(`--${(error as Error).message.replace('apiKey', 'api-key')}.`);
  }
}
