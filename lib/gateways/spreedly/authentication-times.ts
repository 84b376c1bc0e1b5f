import { MINUTE, SECOND } from '#lib/base/core/time.js';

/** Spreedly's library gives a challenge 10 to 15 minutes. */
export const AUTHENTICATION_TIME_MS = 15 * MINUTE;
export const START_WITHIN_MS = 30 * SECOND;
