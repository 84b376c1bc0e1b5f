import * as z from 'zod';
import type { Page } from '../records/list.js';

const PAGE_SIZE_MAX = 100;

/** Spread into the query schema of a list. */
export const pagingFields = {
  limit: z.coerce.number().int().min(1).max(PAGE_SIZE_MAX).default(50),
  cursor: z.string().max(600).optional().describe('The `nextCursor` of the page before.'),
};

export function pageSchema(entry: z.ZodType): z.ZodType {
  return z.object({
    data: z.array(entry),
    nextCursor: z
      .string()
      .nullable()
      .describe('Null on the last page. A filtered page can be short and not be the last.'),
  });
}

export function viewPage<State, View>({ data, nextCursor }: Page<State>, view: (state: State) => View): Page<View> {
  return { data: data.map((state) => view(state)), nextCursor };
}
