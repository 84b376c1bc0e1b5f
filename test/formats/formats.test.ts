import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { unpacked } from '#lib/base/records/packing.js';
import { open } from '#lib/base/records/stored.js';
import { kinds } from '#lib/catalog/kinds.js';
import { Book } from '#sandbox/simulators/books.js';
import { MARKERS } from '#test/support/tour.js';
import { World } from '#test/support/world.js';

const directory = new URL('fixtures/', import.meta.url);
const samples = readdirSync(directory).map((name) => ({
  name,
  ...JSON.parse(readFileSync(new URL(name, directory), 'utf8')),
}));
const recordsOf = (items, kind) =>
  items.filter((item) => item.writeId && parseRecordKey(item.pk).kindName === kind.name);

it('has a sample of every kind of record, at each format that it has had', () => {
  const items = samples.flatMap((sample) => sample.items);
  const missing = kinds.flatMap((kind) =>
    Array.from({ length: (kind.migrations?.length ?? 0) + 1 }, (_, i) => i + 1)
      .filter((format) => !recordsOf(items, kind).some((item) => item.format === format))
      .map((format) => `${kind.name} ${format}`),
  );
  expect(missing).toEqual([]);
});

describe.each(samples)('the sample $name', ({ head, replies, items }) => {
  it('has a format on every item, and no record of a kind that is gone', () => {
    expect(items.filter(({ format }) => !Number.isInteger(format))).toEqual([]);
    expect(kinds.flatMap((kind) => recordsOf(items, kind))).toHaveLength(items.filter(({ writeId }) => writeId).length);
  });

  it('opens each record with no field dropped', () => {
    for (const kind of kinds) {
      for (const item of recordsOf(items, kind)) {
        const { state } = open(kind, item);
        if (item.format > (kind.migrations?.length ?? 0)) expect(state).toMatchObject(JSON.parse(unpacked(item).state));
      }
    }
  });

  it('reads through the API as it did, with its key and its credentials', async () => {
    const dataDirectory = mkdtempSync(join(tmpdir(), 'dues-'));
    new Book(join(dataDirectory, 'secrets.jsonl')).set('kms', head.kmsKey);
    const world = new World();
    await world.start({ dataDirectory, startAt: head.now });
    onTestFinished(() => world.sandbox.close().then(() => rmSync(dataDirectory, { recursive: true })));
    await world.advance();
    await world.ctx.table.writeMany({ put: items });

    for (const [path, reply] of replies) {
      const now = await world.must('GET', `/v1/merchants/${head.merchantId}${path}`, undefined, { key: head.apiKey });
      expect(now, path).toMatchObject(reply);
    }
    expect((await loadMerchant(world.ctx, head.merchantId)).secrets.sportspay).toEqual({ password: MARKERS.password });
  });
});
