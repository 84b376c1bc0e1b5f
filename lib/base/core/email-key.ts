import { digest } from './ids.js';

/** Stands for a family wherever its address must not lie. */
export const emailKey = (email: string): string => digest('email', email.toLowerCase()).slice(0, 24);
