import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Book } from '#sandbox/simulators/books.js';

it('keeps the latest of each entry across a restart that cut a line short', () => {
  const directory = mkdtempSync(join(tmpdir(), 'dues-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const file = join(directory, 'book');
  const book = new Book(file);
  book.set('a', 1);
  book.set('a', 2);
  appendFileSync(file, '["b",');
  new Book(file).set('c', 3);
  expect([...new Book(file).values()]).toEqual([2, 3]);
});
