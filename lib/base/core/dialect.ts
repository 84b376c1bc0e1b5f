// How one SportsPay gateway speaks where its documents are silent. `dues verify-gateway` writes it, and it is a setting.
import * as z from 'zod';
import { parseJson } from './json.js';

/** All of a Lambda function's environment must fit in 4 KB. */
const DIALECT_BYTES_MAX = 1_000;

const word = z.string().trim().min(1).max(40).toUpperCase();

export const RECORD_PARTS = [
  'type',
  'reference',
  'invoice',
  'amount',
  'date',
  'time',
  'last4',
  'authorization',
  'outcome',
  'response',
] as const;
export type RecordPart = (typeof RECORD_PARTS)[number];

export const QUERY_FILTERS = ['REFNUM', 'REF', 'INV', 'dates', 'APPR'] as const;
export type QueryFilter = (typeof QUERY_FILTERS)[number];

const fieldsSchema = z
  .strictObject({
    /** The names of the fields of a query's records. */
    fields: z.partialRecord(z.enum(RECORD_PARTS), word),
    /** What a record calls each message, by the `TYPE` that sends it. */
    types: z.partialRecord(z.enum(['S', 'P', 'C', 'V', 'R']), word),
    /** Types that move no payer's money. The one part that is written by hand. */
    ignoredTypes: z.array(word),
    /** What a record's `outcome` field holds. */
    outcomes: z.partialRecord(z.enum(['approved', 'declined']), word),
    /** What a record's amount counts when it has no decimal point. */
    wholeAmounts: z.enum(['cents', 'dollars']),
    /** The only filters that are sent. */
    filters: z.array(z.enum(QUERY_FILTERS)),
    /** Whether a hosted payment that was approved and then reversed stays in the list of approved ones. */
    listsReversed: z.boolean(),
    /** These three only say what to try first. */
    paymentList: z.enum(['array', 'brackets']),
    addPayment: z.enum(['top_level', 'list']),
    storedTokenSale: z.enum(['S', 'E']),
  })
  .partial();

export type Dialect = z.infer<typeof fieldsSchema>;

/** Takes the object or its JSON. Throws an error that names each mistake. */
export function readDialect(given: unknown): Dialect {
  const value = typeof given === 'string' ? parseJson(given.trim()) : given;
  const { data, error } = fieldsSchema.safeParse(value);
  if (data && JSON.stringify(data).length <= DIALECT_BYTES_MAX) return data;
  const mistake = error ? z.prettifyError(error) : `It is over ${DIALECT_BYTES_MAX} bytes.`;
  const cause = value === undefined ? 'It is not JSON.' : mistake;
  throw new Error(`The SportsPay dialect must be the dialect.json that dues verify-gateway wrote. ${cause}`);
}
