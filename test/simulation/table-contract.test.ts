// What Dues relies on of DynamoDB. The simulation's table and dynalite must both pass, and so should any other:
//   DUES_DYNAMODB_URL=http://127.0.0.1:8000 npx vitest run test/simulation/table-contract.test.ts
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { isLoopback } from '#lib/base/core/origins.js';
import { DynamoTable } from '#lib/base/records/dynamo-table.js';
import type { Query, Table } from '#lib/base/records/table.js';
import { connectLocally } from '#sandbox/aws/connect.js';
import { ensureTable, startDynamo, TABLE_NAME } from '#sandbox/aws/dynamo.js';
import { MemoryTable } from './world/memory-table.js';

let dynalite;
let real: Table;

beforeAll(async () => {
  dynalite = process.env.DUES_DYNAMODB_URL ? undefined : await startDynamo();
  const url = dynalite?.url ?? process.env.DUES_DYNAMODB_URL;
  if (!isLoopback(new URL(url))) throw new Error('DUES_DYNAMODB_URL must be on this machine');
  await ensureTable(url);
  real = new DynamoTable(connectLocally({ dynamodb: url }), TABLE_NAME);
});
afterAll(() => dynalite?.close());

const itemOf = (pk: string, rest = {}) => ({ pk, sk: '-', format: 1, version: 1, ...rest });

async function pages(table: Table, query: Query) {
  const all = [];
  for (let after; all.length === 0 || after; ) {
    const { items, next } = await table.query({ ...query, after });
    all.push(items);
    after = next;
  }
  return all.filter((items) => items.length > 0);
}

describe.each([
  ['the in-memory table', () => new MemoryTable()],
  ['DynamoDB', () => real],
])('%s', (_name, open) => {
  it('gives back what was put, as a copy and without undefined attributes', async () => {
    const [table, item] = [open(), itemOf(randomUUID(), { text: 'é€😀', zero: 0, fraction: 1.5 })];
    expect(await table.get(item)).toBeUndefined();
    await table.put({ ...item, absent: undefined }, 0);
    (await table.get(item)).text = 'changed';
    expect(await table.get(item)).toStrictEqual(item);
  });

  it('writes only over the version that was read, and replaces the whole item', async () => {
    const [table, pk] = [open(), randomUUID()];
    expect(await table.put(itemOf(pk), 1)).toBe(false);
    expect(await table.put(itemOf(pk, { old: 'yes' }), 0)).toBe(true);
    expect(await table.put(itemOf(pk), 0)).toBe(false);
    expect(await table.put(itemOf(pk, { version: 3 }), 2)).toBe(false);
    expect(await table.put(itemOf(pk, { version: 2 }), 1)).toBe(true);
    expect(await table.get(itemOf(pk))).toStrictEqual(itemOf(pk, { version: 2 }));
  });

  it('lets exactly one of many racing writers win', async () => {
    const [table, pk] = [open(), randomUUID()];
    const won = await Promise.all(Array.from({ length: 20 }, (_, writer) => table.put(itemOf(pk, { writer }), 0)));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect((await table.get(itemOf(pk))).writer).toBe(won.indexOf(true));
  });

  it('refuses an item of over 400 KB', async () => {
    const table = open();
    expect(await table.put(itemOf(randomUUID(), { text: 'x'.repeat(400_000) }), 0)).toBe(true);
    await expect(table.put(itemOf(randomUUID(), { text: 'x'.repeat(410_000) }), 0)).rejects.toThrow(/size/);
  });

  it('reads and writes batches of any size, in the order asked for and each key once', async () => {
    const table = open();
    const items = Array.from({ length: 130 }, () => itemOf(randomUUID()));
    await table.writeMany({ put: [...items, items[5]] });
    await table.writeMany({ remove: items.slice(0, 2), put: [items[1]] });
    expect(await table.getMany([...items, items[7]].toReversed())).toEqual([
      items[7],
      ...items
        .slice(1)
        .toReversed()
        .filter((item) => item !== items[7]),
    ]);
  });

  it('queries a partition between inclusive bounds, in pages, both ways', async () => {
    const [table, partition] = [open(), randomUUID()];
    await table.writeMany({ put: [...'ecadb'].map((sk) => itemOf(partition, { sk })) });
    const found = async (query) =>
      (await pages(table, { partition, limit: 2, ...query })).map((page) => page.map(({ sk }) => sk).join(''));
    expect(await found({})).toEqual(['ab', 'cd', 'e']);
    expect(await found({ from: 'b', to: 'd', descending: true })).toEqual(['dc', 'b']);
    expect(await found({ from: 'd', to: 'b' })).toEqual([]);
  });

  it('keeps sparse indexes, which sort numbers as numbers and hold only their keys', async () => {
    const [table, wakeShard] = [open(), randomUUID()];
    const [early, late, none] = [9, 10, 11].map((wakeAt) =>
      itemOf(randomUUID(), { wakeShard, wakeAt, lane: 'work', state: '{}' }),
    );
    for (const item of [late, none, early]) await table.put(item, 0);
    await table.put(itemOf(none.pk, { version: 2 }), 1);
    await expect
      .poll(() => pages(table, { index: 'wake', partition: wakeShard, to: 11, limit: 1 }))
      .toEqual([early, late].map(({ pk, sk, wakeAt, lane }) => [{ pk, sk, wakeShard, wakeAt, lane }]));
  });
});

it('both tables answer any series of calls alike', async () => {
  const small = fc.integer({ min: 0, max: 3 });
  const write = fc.record({
    id: small,
    expected: small,
    group: fc.option(fc.constantFrom('a', 'b')),
    order: small,
    removes: fc.boolean(),
  });
  const play = async (table: Table, prefix: string, writes) => {
    const answers = [];
    for (const { id, expected, group, order, removes } of writes) {
      const keys = group && { groupKey: prefix + group, groupOrder: `${order}${id}` };
      const item = itemOf(prefix + id, { version: expected + 1, ...keys });
      answers.push(
        removes && expected === 3 ? await table.writeMany({ remove: [item] }) : await table.put(item, expected),
      );
      answers.push(await table.get(item));
    }
    return [
      answers,
      await pages(table, { index: 'group', partition: `${prefix}a`, from: '1', descending: true, limit: 2 }),
    ];
  };
  await fc.assert(
    fc.asyncProperty(fc.array(write, { minLength: 15, maxLength: 25 }), async (writes) => {
      const prefix = randomUUID();
      expect(await play(new MemoryTable(), prefix, writes)).toEqual(await play(real, prefix, writes));
    }),
    { seed: 1, numRuns: 12 },
  );
});

it("the in-memory table's indexes can lag, but never go back", async () => {
  const pending = [];
  const table = new MemoryTable((apply) => pending.push(apply));
  const listed = async () =>
    (await table.query({ index: 'list', partition: 'l', limit: 9 })).items.map(({ listOrder }) => listOrder);
  await table.put(itemOf('a', { listKey: 'l', listOrder: 'old' }), 0);
  await table.put(itemOf('a', { listKey: 'l', listOrder: 'new', version: 2 }), 1);
  expect(await listed()).toEqual([]);
  for (const apply of pending.reverse()) apply();
  expect(await listed()).toEqual(['new']);
});
