import { randomBytes } from 'node:crypto';

const POOL_BYTES = 1_024;
let pool = Buffer.alloc(0);

/** Each byte is handed out once. Asking the system costs the same for a thousand as for six, and a write needs six. */
export function pooledRandomBytes(size: number): Buffer {
  if (pool.length < size) pool = randomBytes(Math.max(size, POOL_BYTES));
  const bytes = pool.subarray(0, size);
  pool = pool.subarray(size);
  return bytes;
}
