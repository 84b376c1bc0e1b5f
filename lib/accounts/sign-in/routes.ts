import * as z from 'zod';
import { instantSchema, localeSchema, text } from '#lib/base/core/fields.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import { earliest, instant, instantOrNull, SECOND } from '#lib/base/core/time.js';
import { type Caller, requireScope, scopeSchema } from '#lib/base/http/access.js';
import { created, ok, route } from '#lib/base/http/route.js';
import { SIGN_IN_PATH } from '../keys/authenticate.js';
import { revokeKey } from '../keys/steps.js';
import { merchantRoute } from '../merchants/merchant-route.js';
import { linkUrl, redeem } from './link.js';
import { staffRoute } from './staff.js';

const tag = 'Console';
const CONSOLE_SCOPES = ['read', 'write', 'refund'] as const;

const linkRequestSchema = z.strictObject({
  scopes: z
    .array(z.enum(CONSOLE_SCOPES))
    .max(CONSOLE_SCOPES.length)
    .default(['read'])
    .describe('None that your own key lacks. `read` is always given.'),
  user: z
    .strictObject({
      id: text(100).describe('Your own id for the person. It stays in the `actor` of events, which is never erased.'),
      name: text(100).optional().describe('Shown in the console, and beside what the person does.'),
    })
    .optional(),
  locale: localeSchema.optional().describe("The default is the browser's language."),
  expiresInSeconds: z.int().min(10).max(3_600).default(300).describe('How long the link can be used.'),
  sessionSeconds: z.int().min(60).max(86_400).default(28_800).describe('How long the person then stays signed in.'),
});

const callerSchema = z
  .object({
    actor: z.string().describe('What the events that it causes show as their `actor`.'),
    scopes: z.array(scopeSchema),
    merchantId: z.string().nullable().describe('Null for a key that serves every merchant.'),
    expiresAt: instantSchema.nullable(),
    isConsoleSession: z.boolean(),
    user: z.object({ id: z.string(), name: z.string().optional() }).nullable(),
  })
  .meta({ id: 'Caller' });

function callerView({ actor, scopes, merchantId, expiresAt, session }: Caller): z.infer<typeof callerSchema> {
  return {
    actor,
    scopes,
    merchantId: merchantId ?? null,
    expiresAt: instantOrNull(expiresAt),
    isConsoleSession: session !== undefined,
    user: session?.user ?? null,
  };
}

export const consoleRoutes = [
  staffRoute,
  merchantRoute(
    {
      operation: 'createConsoleLink',
      method: 'POST',
      path: '/console-links',
      tag,
      summary: 'Make a single-use link that signs a person in to the console',
      description:
        'The session ends early if your key expires or is revoked. Links made with one `Idempotency-Key` share their one use.',
      scope: 'read',
      body: linkRequestSchema,
      replies: { 201: z.object({ url: z.string(), expiresAt: instantSchema }).meta({ id: 'ConsoleLink' }) },
    },
    ({ ctx, caller, merchant, body, idSeed }) => {
      // Otherwise a person could act under another's name.
      if (caller.session !== undefined || caller.keyId === undefined) {
        throw new Problem(403, 'api_key_required', 'A console session cannot sign anyone in. Use an API key.');
      }
      const scopes = [...new Set(['read' as const, ...body.scopes])];
      for (const scope of scopes) requireScope(caller, scope);
      const expiresAt = earliest(ctx.now() + body.expiresInSeconds * SECOND, caller.expiresAt) ?? ctx.now();
      const grant = {
        seed: merchant.vault.id('link', caller.keyId, idSeed),
        scopes,
        session: { issuedBy: caller.keyId, user: body.user },
        sessionMs: body.sessionSeconds * SECOND,
        notAfter: caller.expiresAt,
      };
      const url = linkUrl(ctx, merchant, grant, { expiresAt, locale: body.locale });
      return Promise.resolve(created({ url, expiresAt: instant(expiresAt) }));
    },
  ),
  route(
    {
      operation: 'createConsoleSession',
      method: 'POST',
      path: SIGN_IN_PATH,
      tag,
      summary: "Exchange a sign-in link's token for a key",
      description: 'Send the token in place of a key. A second exchange is 409 `link_used`.',
      scope: 'any',
      replies: { 201: z.object({ secret: z.string(), expiresAt: instantSchema }).meta({ id: 'ConsoleSession' }) },
    },
    async ({ ctx, caller: { merchantId, grant } }) => {
      if (merchantId === undefined || grant === undefined) {
        throw new Problem(403, 'link_token_required', "Send a sign-in link's token here, not a key.");
      }
      const { state, secret } = await redeem(ctx, merchantId, grant);
      return created({ secret, expiresAt: instantOrNull(state.expiresAt) });
    },
  ),
  route(
    {
      operation: 'endConsoleSession',
      method: 'DELETE',
      path: `${SIGN_IN_PATH}/current`,
      tag,
      summary: 'Sign out',
      description: "The session's key stops working everywhere within 30 seconds.",
      scope: 'any',
      replies: { 204: null },
    },
    async ({ ctx, caller: { session, keyId: id, merchantId } }) => {
      if (session === undefined || id === undefined) {
        throw wrongState('This is an API key, not a console session. Revoke it with DELETE /v1/keys/{id}.');
      }
      await revokeKey(ctx, id, merchantId);
      return { status: 204 };
    },
  ),
  route(
    {
      operation: 'getCaller',
      method: 'GET',
      path: '/v1/caller',
      tag: 'Keys',
      summary: 'Say whose key this is, and what it may do',
      scope: 'any',
      replies: { 200: callerSchema },
    },
    ({ caller }) => Promise.resolve(ok(callerView(caller))),
  ),
];
