// The real `npm start`, from the upload until the last plan can be searched for. It reads Linux's /proc.
import assert from 'node:assert';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY } from '#lib/base/core/time.js';
import { ROWS_MAX } from '#lib/books/imports/limits.js';
import { withNpmStart } from '../rig/npm-start.js';
import { rounded, sum, times } from '../stats.js';

export const target = 'the sandbox imports 10,000 rows in under 600 MB of memory, and its disk grows as the rows do';

const MB = 2 ** 20;
/** LevelDB compacts in steps, so its size is only roughly that of its data. */
const DISK_SLACK = 1.5;

function spreadsheet(rows: number) {
  const firstDue = new Date(Date.now() + 14 * DAY).toISOString().slice(0, 10);
  const line = (i: number) => `family${i}@example.com,Camille Tremblay,U12 season,1200.00,6,${firstDue},month`;
  return ['email,name,description,total,count,first due,every', ...times(rows, line)].join('\n');
}

const diskMb = (folder: string) =>
  sum(
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(
      (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
    ),
  ) / MB;

/** The most that the process, or any that it started, has ever held. */
function peakMb(pid: number | string): number {
  const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1_024;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return Math.max(own, ...children.map(peakMb));
}

const importing = (rows: number) =>
  withNpmStart(async ({ url, apiKey, merchantId, data, pid }) => {
    async function call(path: string, body?: string) {
      const headers = { authorization: `Bearer ${apiKey}`, 'content-type': 'text/csv', 'idempotency-key': 'bench' };
      const reply = await fetch(`${url}/v1/merchants/${merchantId}${path}`, { method: body && 'POST', headers, body });
      assert(reply.ok, `${path} answered ${reply.status}`);
      return JSON.parse(await reply.text());
    }
    const [idleMb, start] = [Math.round(peakMb(pid)), performance.now()];
    const { id } = await call('/imports', spreadsheet(rows));
    const isDone = async () =>
      (await call(`/imports/${id}`)).status !== 'running' &&
      (await call(`/search?q=family${rows - 1}@example.com`)).data.length > 0;
    let peakDiskMb = 0;
    do {
      await sleep(1_000);
      peakDiskMb = Math.max(peakDiskMb, diskMb(data));
    } while (!(await isDone()));
    assert.equal((await call(`/imports/${id}`)).created, rows);
    const seconds = rounded((performance.now() - start) / 1_000, 0);
    return { seconds, idleMb, peakMb: Math.round(peakMb(pid)), peakDiskMb: rounded(peakDiskMb, 1) };
  });

export async function measure({ small }) {
  const [few, many] = small ? [2, 20] : [ROWS_MAX / 10, ROWS_MAX];
  const figures = { [few]: await importing(few), [many]: await importing(many) };
  const isLinear = figures[many].peakDiskMb <= DISK_SLACK * (many / few) * figures[few].peakDiskMb;
  return { met: isLinear && figures[many].peakMb < 600, ...figures };
}
