import type { ReviewType } from '#lib/reviews/types.js';

/** Something about a plan that a person must look at. */
export interface Trouble {
  type: ReviewType;
  subject: string;
  summary: string;
  reference?: string;
  amount?: number;
  paymentId?: string;
}
