import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { notFound, wrongState } from '#lib/base/core/problem.js';
import { instantOrNull } from '#lib/base/core/time.js';
import { ok, route } from '#lib/base/http/route.js';
import { changeHealth, readHealth, type ServerHealth } from '#lib/gateways/sportspay/health.js';

const serverSchema = z
  .object({
    id: z.string().describe('`0` or `1`.'),
    url: z.string(),
    inService: z.boolean().describe('False once an operator has taken it out.'),
    failedAt: instantSchema.nullable().describe('Set while it has not answered since this failure, and is avoided.'),
  })
  .meta({ id: 'SportsPayServer' });

function serverView(ctx: Context, server: number, { takenOut, failedAt }: ServerHealth): z.infer<typeof serverSchema> {
  const url = ctx.config.sportspayUrls[server] ?? '';
  return { id: String(server), url, inService: takenOut !== true, failedAt: instantOrNull(failedAt) };
}

const common = { tag: 'Payments', scope: 'admin', platformOnly: true } as const;

export const serverRoutes = [
  route(
    {
      ...common,
      operation: 'getSportsPayServers',
      method: 'GET',
      path: '/v1/sportspay/servers',
      summary: "See which of SportsPay's servers Dues is using",
      replies: { 200: z.object({ servers: z.array(serverSchema) }) },
    },
    async ({ ctx }) =>
      ok({ servers: (await readHealth(ctx)).map((health, server) => serverView(ctx, server, health)) }),
  ),
  route(
    {
      ...common,
      operation: 'setSportsPayServer',
      method: 'PUT',
      path: '/v1/sportspay/servers/{id}',
      summary: "Take one of SportsPay's servers out of service, or put it back",
      description: 'One that is out gets no new payment or page. It is still asked about what it may already hold.',
      body: z.strictObject({ inService: z.boolean() }),
      replies: { 200: serverSchema },
    },
    async ({ ctx, params, body: { inService } }) => {
      const server = ctx.config.sportspayUrls.findIndex((_url, one) => String(one) === params.id);
      if (server < 0) throw notFound('server');
      const health = await changeHealth(ctx, server, (all) =>
        inService || all.some(({ takenOut }, one) => one !== server && !takenOut)
          ? { ...all[server], takenOut: !inService }
          : wrongState('This is the only server in service, so no payment could be taken without it.'),
      );
      return ok(serverView(ctx, server, health));
    },
  ),
];
