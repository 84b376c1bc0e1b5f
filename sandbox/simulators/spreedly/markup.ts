import { html } from 'hono/html';

/** With only text in it, the tag answers at once and not with a promise. */
export const escapeMarkup = (text: string): string => (html`${text}` as string).toString();
