import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { World } from '#test/support/world.js';

/** A sandbox whose table can be copied and put back. Each restart gives it other ports. */
export function restorable() {
  const world = new World();
  const dataDirectory = mkdtempSync(join(tmpdir(), 'dues-'));
  const [table, backup] = ['table', 'backup'].map((name) => join(dataDirectory, name));

  async function restart(meanwhile = () => {}, options = {}) {
    const startAt = world.sandbox.now() + 60_000;
    await world.sandbox.close();
    meanwhile();
    await world.start({ dataDirectory, startAt, ...options });
  }

  function putBack() {
    rmSync(table, { recursive: true });
    cpSync(backup, table, { recursive: true });
  }

  afterAll(async () => {
    await world.sandbox.close();
    rmSync(dataDirectory, { recursive: true });
    expect(world.takeErrors()).toEqual([]);
  });

  return {
    world,
    restart,
    start: () => world.start({ dataDirectory }),
    backUp: () => restart(() => cpSync(table, backup, { recursive: true })),
    restore: () => restart(putBack, { restored: true }),
    /** Pays a page that was opened before a restart, and comes back. */
    async payOldPage(club, { url }) {
      const { pathname, search } = new URL(await club.payPage(url));
      await fetch(`${world.sandbox.url}${pathname}${search}`, { redirect: 'manual' });
    },
  };
}
