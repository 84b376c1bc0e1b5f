export type * from './api.js';
export { createClient, type DuesClient, type MerchantClient } from './client.js';
export { DuesError } from './errors.js';
export type { DuesEvent, FeedInput } from './events.js';
export type { Page, Pages, RequestOptions } from './operation.js';
export type { ClientOptions } from './send.js';
export { verifyWebhook, type WebhookRequest } from './webhooks.js';
