export { Dues } from './dues.js';
export type { DuesDomain, DuesProps, DuesThrottle } from './props.js';
