import * as z from 'zod';

/** One message to a gateway and how it ended. It holds no field of the message, so no secret. */
export const exchangeSchema = z.object({
  at: z.number(),
  gateway: z.string(),
  message: z.string(),
  /** The gateway's code, or `not_sent`, `no_reply` or `unreadable`. */
  code: z.string(),
  /** The words that came with a code that the gateway does not document, with anything like a secret left out. */
  said: z.string().optional(),
  durationMs: z.number(),
});
export type Exchange = z.infer<typeof exchangeSchema>;
