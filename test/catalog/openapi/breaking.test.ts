import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { describeOperation } from '#lib/catalog/openapi/operation.js';
import { Schemas } from '#lib/catalog/openapi/schemas.js';
import { breakingChanges } from './breaking.js';

const baseline = () => JSON.parse(readFileSync(new URL('fixtures/baseline.json', import.meta.url), 'utf8'));

it('keeps every promise of the baseline', () => {
  expect(Object.keys(baseline().paths)).toContain('/v1/keys');
  expect(breakingChanges(baseline(), openApiDocument('/'))).toEqual([]);
});

const source = [z.strictObject({ token: z.string() }), z.strictObject({ cardId: z.string() })];
const request = {
  amount: z.int().min(1).max(100),
  note: z.string().max(10).optional(),
  mode: z.enum(['a', 'b']).default('a'),
  source: z.union(source),
};
const reply = { id: z.string(), at: z.iso.date(), status: z.enum(['open', 'paid']), count: z.int() };

/** The document of one route, changed as a developer would change it. */
function documentOf({ body = {}, item = {}, ...spec } = {}) {
  const defined = (shape) => Object.fromEntries(Object.entries(shape).filter(([, field]) => field !== undefined));
  const thing = z.object(defined({ ...reply, ...item })).meta({ id: 'Thing' });
  const route = {
    operation: 'makeThing',
    method: 'POST',
    path: '/things',
    scope: 'write',
    body: z.strictObject(defined({ ...request, ...body })),
    query: z.strictObject({ dryRun: z.stringbool().optional() }),
    replies: { 201: z.object({ data: z.array(thing) }) },
    ...spec,
  };
  const schemas = new Schemas();
  const paths = { [route.path]: { [route.method.toLowerCase()]: describeOperation(schemas, route) } };
  const { components } = baseline();
  return {
    paths,
    webhooks: {},
    components: { ...components, schemas: { ...components.schemas, ...schemas.components } },
  };
}

describe('the check for breaking changes', () => {
  it.each([
    ['POST /things was removed', { path: '/stuff' }],
    ['POST /things was removed', { method: 'PUT' }],
    ['has another operationId', { operation: 'createThing' }],
    ['needs another scope', { scope: 'admin' }],
    ['header.Idempotency-Key is now required', { requiresIdempotencyKey: true }],
    ['query.dryRun was removed', { query: undefined }],
    ['query.dryRun is now required', { query: z.strictObject({ dryRun: z.stringbool() }) }],
    ['body is no longer application/json', { upload: { contentTypes: ['text/csv'] } }],
    ['body.note was removed', { body: { note: undefined } }],
    ['body.note is now required', { body: { note: z.string().max(10) } }],
    ['body.extra is now required', { body: { extra: z.string() } }],
    ['body.amount no longer takes integer', { body: { amount: z.string() } }],
    ['body.amount has a stricter maximum', { body: { amount: z.int().min(1).max(99) } }],
    ['body.amount has a stricter minimum', { body: { amount: z.int().min(2).max(100) } }],
    ['body.note has a stricter maxLength', { body: { note: z.string().max(9).optional() } }],
    ['body.note has a stricter pattern', { body: { note: z.string().max(10).regex(/a/).optional() } }],
    ['body.note now takes only listed values', { body: { note: z.enum(['x']).optional() } }],
    ['body.mode lost the value b', { body: { mode: z.enum(['a']).default('a') } }],
    ['body.mode has another default', { body: { mode: z.enum(['a', 'b']).default('b') } }],
    ['body.source.cardId was removed', { body: { source: source[0] } }],
    ['201 was removed', { replies: { 200: z.object({}) } }],
    ['201 is no longer application/json', { replies: { 201: 'text/csv' } }],
    ['201.data[].id was removed', { item: { id: undefined } }],
    ['201.data[].id can now be absent', { item: { id: z.string().optional() } }],
    ['201.data[].id can now be null', { item: { id: z.string().nullable() } }],
    ['201.data[].count can now be number', { item: { count: z.number() } }],
    ['201.data[].at has another format', { item: { at: z.iso.datetime() } }],
    ['201.data[].status lost the value paid', { item: { status: z.enum(['open', 'settled']) } }],
  ])('catches: %s', (message, change) => {
    expect(breakingChanges(documentOf(), documentOf(change))).toContainEqual(expect.stringContaining(message));
  });

  it('catches a lost event type, and a field lost from an event', () => {
    const after = baseline();
    delete after.webhooks['review_item.opened'];
    delete after.components.schemas.ReviewItem.properties.summary;
    expect(breakingChanges(baseline(), after)).toEqual(
      expect.arrayContaining([
        'POST review_item.opened was removed',
        'POST review_item.resolved body.data.summary was removed',
      ]),
    );
  });

  it.each([
    ['an optional field', { body: { extra: z.string().optional() } }],
    ['a wider limit', { body: { amount: z.number().min(0).max(1_000) } }],
    ['a field that is no longer needed', { body: { amount: request.amount.optional() } }],
    ['another source', { body: { source: z.union([z.strictObject({ wallet: z.string() }), ...source]) } }],
    ['more in a reply', { item: { extra: z.string(), status: z.enum(['open', 'paid', 'void']) } }],
    ['a route open to any key', { scope: 'any' }],
  ])('lets through %s', (_name, change) => {
    expect(breakingChanges(documentOf(), documentOf(change))).toEqual([]);
  });
});
