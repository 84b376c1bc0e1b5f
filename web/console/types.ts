// The API's replies, typed from the schemas that they are checked against. Nothing here reaches the bundle.
import type * as z from 'zod';
import type { consumerSchema } from '../../lib/events/consumer-routes.js';
import type { importSchema } from '../../lib/imports/record.js';
import type { merchantSnapshotSchema } from '../../lib/merchants/record.js';
import type { paymentSchema } from '../../lib/payments/view.js';
import type { planSchema } from '../../lib/plans/view.js';
import type { differenceSchema } from '../../lib/reconciliation/differences.js';
import type { reportSchema } from '../../lib/reconciliation/report.js';
import type { reviewSchema } from '../../lib/reviews/record.js';
import type { deliverySchema } from '../../lib/webhooks/delivery.js';
import type { endpointSchema } from '../../lib/webhooks/endpoint.js';

export type { CallerView as Caller } from '../../lib/console/routes.js';
export type { RowError, RowRequest as ImportRow } from '../../lib/imports/schemas.js';
export type { Month, Overview, Totals } from '../../lib/overview/view.js';
export type { Page } from '../../lib/records/list.js';
export type { Result as SearchResult } from '../../lib/search/search.js';
export type { Entry as TimelineEntry } from '../../lib/timeline/entries.js';
export type { Timeline } from '../../lib/timeline/routes.js';

export type Consumer = z.infer<typeof consumerSchema>;
export type Delivery = z.infer<typeof deliverySchema>;
export type Difference = z.infer<typeof differenceSchema>;
export type Endpoint = z.infer<typeof endpointSchema>;
export type Import = z.infer<typeof importSchema>;
export type Merchant = z.infer<typeof merchantSnapshotSchema>;
export type Payment = z.infer<typeof paymentSchema>;
export type Plan = z.infer<typeof planSchema>;
export type Instalment = Plan['instalments'][number];
export type Report = z.infer<typeof reportSchema>;
export type ReviewItem = z.infer<typeof reviewSchema>;
