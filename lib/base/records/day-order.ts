import { type CalendarDate, instantAt } from '../core/calendar.js';
import { timeOrder } from './kind.js';

/** A bound for a list by creation. Ids follow the time in an order, so this sorts before all of its day. */
export const dayOrder = (timeZone: string, date: CalendarDate): string =>
  timeOrder(Math.max(0, instantAt(timeZone, date)));
