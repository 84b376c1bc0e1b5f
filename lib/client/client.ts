import { MERCHANT_OPERATIONS, type MerchantOperations, PLATFORM_OPERATIONS, type PlatformOperations } from './api.js';
import { type Feed, feedOf } from './events.js';
import { methodsOf, pathSegment } from './methods.js';
import type { ClientOptions } from './send.js';

export interface MerchantClient extends MerchantOperations {
  /** The merchant's event log, in order. */
  events: Feed;
}

export interface DuesClient extends PlatformOperations {
  /** Everything under `/v1/merchants/{merchantId}`. It makes no request. */
  merchant: (merchantId: string) => MerchantClient;
  /** The log of the platform's own objects, in order. */
  platformEvents: Feed;
}

export function createClient(options: ClientOptions): DuesClient {
  const { url, apiKey } = options;
  if (!URL.canParse(url) || !/^https?:\/\/[^?#@]+$/.test(url)) {
    throw new TypeError('url must be the address of Dues, such as https://pay.example.com');
  }
  // Checked here, because the error of `fetch` for a bad header would quote the key.
  if (typeof apiKey !== 'string' || !/^[!-~]+$/.test(apiKey.trim())) throw new TypeError('apiKey must be an API key');
  const client = { ...options, url: url.replace(/\/+$/, ''), apiKey: apiKey.trim() };
  const platform = methodsOf<PlatformOperations>(client, '', PLATFORM_OPERATIONS);
  return {
    ...platform,
    platformEvents: feedOf(platform.listPlatformEvents, client.timeoutMs),
    merchant(merchantId) {
      const prefix = `/v1/merchants/${pathSegment('merchantId', merchantId)}`;
      const methods = methodsOf<MerchantOperations>(client, prefix, MERCHANT_OPERATIONS);
      return { ...methods, events: feedOf(methods.listEvents, client.timeoutMs) };
    },
  };
}
