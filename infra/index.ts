export type { DuesCapacity } from './capacity-props.js';
export { Dues } from './dues.js';
export type { DuesKafka, DuesKafkaInbound } from './kafka.js';
export type { DuesDomain, DuesProps, DuesThrottle } from './props.js';
