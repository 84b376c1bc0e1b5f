import { type CalendarDate, instantAt } from '../core/calendar.js';
import { timeOrder } from './kind.js';

/** An order has no sign, so a day before 1970 starts at zero. */
export const dayStart = (timeZone: string, date: CalendarDate): number => Math.max(0, instantAt(timeZone, date));

/** A bound for a list by creation. Ids follow the time in an order, so this sorts before all of its day. */
export const dayOrder = (timeZone: string, date: CalendarDate): string => timeOrder(dayStart(timeZone, date));
