import { routes } from '../routes.js';
import { describeEvents, EVENTS_TAG } from './events.js';
import { describeOperation } from './operation.js';
import { COMMON_PROBLEMS, describeProblem } from './problems.js';
import { Schemas } from './schemas.js';
import type { OpenApiDocument, Operations } from './types.js';

const INTRODUCTION = [
  'Dues takes payments and runs instalment plans for the clubs and leagues of a sports registration platform.',
  'Send your key as `Authorization: Bearer <key>`. Each operation names the scope that it needs; `admin` includes them all.',
  'Every `amount` is a whole number of minor units, so 1250 is $12.50. Dates are `YYYY-MM-DD`, and instants are RFC 3339 in UTC.',
  'Every POST takes an `Idempotency-Key`. The same key and body returns the same object in its current state, and does nothing twice.',
  'Lists are `{data, nextCursor}`. Unknown fields in a request are refused by name. Replies and events can gain fields and values, so ignore those that you do not know.',
  'Errors are `application/problem+json`, with a stable `code` and a `detail` that says what to do.',
].join('\n\n');

function describeTags(): OpenApiDocument['tags'] {
  const summariesOf = (name: string): string[] => routes.flatMap(({ tag, summary }) => (tag === name ? summary : []));
  return [
    ...[...new Set(routes.map(({ tag }) => tag))].map((name) => ({
      name,
      description: `${summariesOf(name).join('. ')}.`,
    })),
    {
      name: EVENTS_TAG,
      description: 'Each change yields one event, the same in the feed, in webhooks and on the bus.',
    },
  ];
}

export function openApiDocument(url: string): OpenApiDocument {
  const schemas = new Schemas();
  const paths: Operations = {};
  for (const route of routes)
    (paths[route.path] ??= {})[route.method.toLowerCase()] = describeOperation(schemas, route);
  const problems = Object.values(COMMON_PROBLEMS).map(
    ({ name, meaning }) => [name, describeProblem(schemas, meaning)] as const,
  );
  return {
    openapi: '3.1.0',
    info: { title: 'Dues API', version: '1', description: INTRODUCTION },
    servers: [{ url }],
    tags: describeTags(),
    paths,
    webhooks: describeEvents(schemas),
    components: {
      schemas: schemas.components,
      responses: Object.fromEntries(problems),
      securitySchemes: { key: { type: 'http', scheme: 'bearer', description: 'An API key.' } },
    },
  };
}
