import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { deriveId } from '#lib/base/core/ids.js';
import { created, ok, route } from '#lib/base/http/route.js';
import { diagnose, diagnosisSchema } from './merchant.js';
import { probeSchema, readProbe, startProbe } from './probes.js';

const common = { tag: 'Operations', scope: 'admin' } as const;

export const doctorRoutes = [
  route(
    {
      ...common,
      operation: 'createProbe',
      method: 'POST',
      path: '/v1/probes',
      summary: 'Send a harmless record through the queues, the sweep, the log and the bus',
      platformOnly: true,
      replies: { 201: probeSchema },
    },
    async ({ ctx, idSeed }) => {
      const id = deriveId('prb', idSeed);
      await startProbe(ctx, id);
      return created(await readProbe(ctx, id));
    },
  ),
  route(
    {
      ...common,
      operation: 'getProbe',
      method: 'GET',
      path: '/v1/probes/{id}',
      summary: 'Read how far a probe has got',
      platformOnly: true,
      replies: { 200: probeSchema },
    },
    async ({ ctx, params }) => ok(await readProbe(ctx, params.id)),
  ),
  merchantRoute(
    {
      ...common,
      operation: 'getDiagnosis',
      method: 'GET',
      path: '/diagnosis',
      summary: "Try a merchant's credentials, and see whether its notifications arrive",
      description: 'It asks each gateway one question, and moves no money.',
      replies: { 200: diagnosisSchema },
    },
    async ({ ctx, merchant }) => ok(await diagnose(ctx, merchant)),
  ),
];
