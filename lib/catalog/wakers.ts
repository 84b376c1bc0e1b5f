import type { Waker } from '../records/wake.js';

/** What each kind of record does when it is due. */
export const wakers: Waker[] = [];
