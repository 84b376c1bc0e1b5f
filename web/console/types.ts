// The API's replies, as the client types them. Nothing here reaches the bundle.
import type { Overview } from '#lib/client/index.js';

export type * from '#lib/client/index.js';

export type Totals = Overview['currencies'][number];
export type Month = Totals['months'][number];
