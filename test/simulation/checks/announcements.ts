// What a payer has been told of each instalment, read from the request that made the plan and from their mail.
import { type Club, tagOf } from '../stories/club.js';

const ROW = /^(\w+ \d+, \d{4}).*: \D*([\d,]+\.\d\d)$/gm;

export interface Announcement {
  at: number;
  dueOn: string;
  amount: number;
  /** The platform shows these terms to the payer itself, as it makes the plan. */
  isOriginal?: boolean;
}

/** Oldest first. */
export function announcementsOf(club: Club, tag: number): Announcement[] {
  const original = club.calls
    .filter(({ method, path }) => method === 'POST' && path === '/plans')
    .flatMap(({ body, sentAt }) => body.instalments.map((terms) => ({ ...terms, at: sentAt, isOriginal: true })));
  const mailed = club.mail().flatMap(({ text, at }) =>
    [...text.matchAll(ROW)].map(([, date, dollars]) => ({
      at,
      dueOn: new Date(`${date} UTC`).toISOString().slice(0, 10),
      amount: Math.round(100 * Number(dollars.replaceAll(',', ''))),
    })),
  );
  return [...original, ...mailed].filter(({ amount }) => tagOf(amount) === tag).sort((a, b) => a.at - b.at);
}
