// What became of one message. A record with our exact reference says so; its absence does only beside a control.

import { dateIn } from '#lib/base/core/calendar.js';
import type { Finding } from '../gateway.js';
import { declineFrom } from './codes.js';
import type { SportsPay } from './connection.js';
import type { Control, Controls } from './control.js';
import { GATEWAY_TIME_ZONE, heldCardFrom } from './formats.js';
import {
  collect,
  collectApproved,
  type Form,
  formsFor,
  isDown,
  isKept,
  narrowed,
  type Row,
  type Search,
  type Sought,
} from './query.js';
import { textOf } from './wire.js';

/** `unclear` has seen the reference, and cannot tell what it means. `useless` has learnt nothing. */
type Sighting = Finding | { kind: 'unclear' | 'useless' | 'down' };

const UNCLEAR = { kind: 'unclear' } as const;
const INCONCLUSIVE = { kind: 'inconclusive' } as const;
const OWN_REFERENCE = /^[PCS][0-9A-F]{24}-/;

function approvalOf({ record, authorization }: Row): Finding {
  const transactionId = textOf(record, 'GATEREF');
  return { kind: 'approved', authorizationCode: authorization, transactionId, held: heldCardFrom(record) };
}

const isOfKind = ({ kind }: Sought, row: Row): boolean => kind === undefined || (row.kind ?? kind) === kind;

async function amongApproved(line: SportsPay, search: Search): Promise<Sighting> {
  const { sought } = search;
  const { rows, end } = await collectApproved(line, search);
  const ours = rows.filter((row) => isOfKind(sought, row) && !row.undone);
  const isSure = (row: Row): boolean => row.approved !== undefined && (sought.kind ?? row.kind) === row.kind;
  const kept = ours.find((row) => isSure(row) && row.approved);
  if (kept) return approvalOf(kept);
  if (!ours.every(isSure)) return UNCLEAR;
  if (ours[0]) return { kind: 'declined', decline: declineFrom(ours[0].response) };
  if (isDown(end)) return { kind: 'down' };
  return { kind: end === 'whole' ? 'missing' : 'useless' };
}

/** For when the approved have just been searched in vain. */
async function amongDeclined(line: SportsPay, search: Search): Promise<Sighting | undefined> {
  if (!search.form.includes('APPR')) return undefined;
  const { rows } = await collect(line, search, 'N');
  const ours = rows.filter((row) => isOfKind(search.sought, row) && !row.undone);
  const [first] = ours;
  if (first === undefined) return undefined;
  // Where the filter is ignored, an approval that has only just been listed shows here first.
  const again = ours.every(({ approved }) => approved === false) ? undefined : await amongApproved(line, search);
  if (again === undefined || again.kind === 'missing')
    return { kind: 'declined', decline: declineFrom(first.response) };
  return again.kind === 'approved' ? again : UNCLEAR;
}

async function findsOneOf(group: Control[], form: Form, server: number): Promise<boolean> {
  for (const { line, sought } of group)
    if ((await collect(line, { sought, form, server }, 'Y')).rows.some(({ undone }) => !undone)) return true;
  return false;
}

async function isTrusted(servers: number[], form: Form, groups: Control[][]): Promise<boolean> {
  for (const server of servers) for (const group of groups) if (!(await findsOneOf(group, form, server))) return false;
  return groups.length > 0;
}

/** A control shows that a filter works, not that this sort of message is listed with the tags that it was sent with. */
async function underOtherTags(line: SportsPay, sought: Sought, tried: Form): Promise<Finding> {
  const { likeness, since } = sought;
  if (tried.includes('INV')) {
    const untagged = await amongApproved(line, { sought, form: narrowed(line, ['REFNUM', 'REF', 'APPR']) });
    if (untagged.kind === 'approved') return untagged;
    if (untagged.kind === 'unclear' || untagged.kind === 'down') return INCONCLUSIVE;
  }
  if (likeness === undefined) return { kind: 'missing' };
  const day = dateIn(GATEWAY_TIME_ZONE, since);
  const isAlike = ({ kind, amount, invoice, reference = '', date = day, approved, undone }: Row): boolean => {
    // A refund may be listed under the reference of its sale, which ends in 0 or is a page's or an instalment's.
    const isAnothers = OWN_REFERENCE.test(reference) && (kind !== 'refund' || /^P.*-[1-9]\d*$/.test(reference));
    const isSame = kind === likeness.kind && amount === likeness.amount && invoice === sought.invoice && date >= day;
    return isSame && !isAnothers && approved !== false && !undone;
  };
  const { rows, end } = await collect(line, { sought, form: narrowed(line, ['INV', 'APPR'], sought) }, 'Y', isAlike);
  return rows.length > 0 || isDown(end) ? INCONCLUSIVE : { kind: 'missing' };
}

/** Looks on both servers. `uncontrolled` marks a search in which no form found it, and there was no control to try. */
export async function findTransaction(line: SportsPay, sought: Sought, controls: Controls): Promise<Finding> {
  let servers = await line.inOrder();
  let groups: Control[][] | undefined;
  let [isUnclear, isUnlisted] = [false, false];
  for (const form of formsFor(line, sought)) {
    const seen = new Map<number, Sighting>();
    for (const server of servers) {
      const sighting = await amongApproved(line, { sought, form, server });
      if (sighting.kind === 'approved') return sighting;
      seen.set(server, sighting);
    }
    for (const [server, sighting] of seen) {
      const next = sighting.kind === 'missing' ? await amongDeclined(line, { sought, form, server }) : sighting;
      if (next?.kind === 'approved' || (next?.kind === 'declined' && !isUnclear)) return next;
      isUnclear ||= next?.kind === 'unclear';
    }
    servers = servers.filter((server) => seen.get(server)?.kind !== 'down');
    if (servers.length === 0 || isUnclear) return INCONCLUSIVE;
    if (!servers.every((server) => seen.get(server)?.kind === 'missing')) continue;
    // While one server is down nothing is missing, and all that is left is to find it on the other.
    const isOneDown = servers.length < line.servers.length;
    groups ??= await controls();
    if (await isTrusted(servers, form, groups)) return isOneDown ? INCONCLUSIVE : underOtherTags(line, sought, form);
    isUnlisted = !isOneDown;
  }
  const uncontrolled = isUnlisted && servers.length === line.servers.length && groups?.length === 0;
  return { ...INCONCLUSIVE, uncontrolled };
}

/**
 * A capture or void may have no record of its own, and only take what it acts on off the list. So it counts as missing
 * only while that is still listed, which is also its control.
 */
export function findAmendment(line: SportsPay, sought: Sought, chargedAt: number): Promise<Finding> {
  const charge = { line, sought: { ...sought, kind: undefined, since: chargedAt } };
  return findTransaction(line, sought, () => Promise.resolve([[charge]]));
}

/** For watching a page that is still open. A miss proves nothing. */
export async function showsAsApproved(line: SportsPay, server: number, sought: Sought): Promise<boolean> {
  const form = narrowed(line, ['REFNUM', 'REF', 'INV', 'APPR'], sought);
  return (await collectApproved(line, { sought, form, server })).rows.some(isKept);
}
