import * as z from 'zod';

export const DISCOUNTS_MAX = 10;

export const discountSchema = z.object({ amount: z.int(), reason: z.string(), at: z.number() });
