// No silent change: the log has each event once and in order, ends in the truth, and has reached every destination.
import { isDeepStrictEqual } from 'node:util';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { type Ending, groupBy } from './ending.js';

/** Each of these can happen to its subject only once. */
const ONCE = ['payment.succeeded', 'refund.succeeded', 'checkout.completed', 'instalment.paid', 'plan.created'];

export function logIsWhole({ events, end, club, fail }: Ending) {
  if (events.length !== end || events.some(({ offset }, i) => offset !== i))
    fail('event log', 'The offsets have a gap');
  if (new Set(events.map(({ id }) => id)).size !== events.length) fail('event log', 'An event is there twice');

  const byObject = groupBy(events, ({ objectType, objectId }) => `${objectType} ${objectId}`);
  for (const { pk, eventCount = 0, writeId } of club.world.table.scan()) {
    const { kindName, merchantId, id } = parseRecordKey(pk);
    if (writeId === undefined || merchantId !== club.id) continue;
    const versions = (byObject.get(`${kindName.replaceAll('-', '_')} ${id}`) ?? []).map((event) => event.objectVersion);
    if (versions.length !== eventCount || versions.some((version, i) => version !== i + 1))
      fail('event log', `${pk} raised ${eventCount} events, and the log has [${versions}]`);
  }

  const once = events.filter(({ type }) => ONCE.includes(type));
  const subjectOf = ({ type, objectId, detail }) => `${type} ${detail?.refundId ?? detail?.instalmentId ?? objectId}`;
  for (const [subject, copies] of groupBy(once, subjectOf))
    if (copies.length > 1) fail('event log', `${subject} was raised ${copies.length} times`);
}

export function lastEventsAreTrue({ events, payments, checkouts, plans, reviews, fail }: Ending) {
  const last = new Map(events.map(({ objectId, data }) => [objectId, data]));
  for (const object of [...payments, ...checkouts, ...plans, ...reviews]) {
    const told = last.get(object.id);
    const differing = Object.keys(told ?? {}).filter((name) => !isDeepStrictEqual(told[name], object[name]));
    if (told === undefined) fail('silent change', `${object.id} has no event`);
    else if (differing.length > 0) fail('silent change', `The last event of ${object.id} has an old ${differing}`);
  }
}

export function eventsWereDelivered({ events, club, fail }: Ending) {
  const { bus, webhooks } = club.world.heard;
  const subscribedAt = events.findIndex(({ type }) => type === 'webhook_endpoint.created');
  const destinations = [
    ['EventBridge', bus, events],
    ['The webhook', webhooks, club.hasWebhook ? events.slice(subscribedAt + 1) : []],
  ];
  for (const [name, bodies, owed] of destinations) {
    const heard = new Set(bodies.map((body) => JSON.parse(body)).map(({ id, offset }) => `${id} ${offset}`));
    const missed = owed.filter(({ id, offset }) => !heard.has(`${id} ${offset}`));
    if (missed.length > 0) fail('event log', `${name} never got the offsets ${missed.map(({ offset }) => offset)}`);
  }
}

/** No mail arrives twice, and each notice's mail has arrived or has an event that says it may not have. */
export function mailGoesOnce({ events, club, fail }: Ending) {
  const notices = events.filter(({ type }) => type === 'plan.notice');
  const endings = new Map(events.filter(({ objectType }) => objectType === 'mail').map((e) => [e.objectId, e.type]));
  const items = new Map(club.world.table.scan().map((item) => [item.pk, item]));
  // Several letters to one family leave as one mail, under the first one's name.
  const arrived = club
    .mail()
    .flatMap(({ record = '' }) => [
      parseRecordKey(record).id,
      ...(JSON.parse(items.get(record)?.state ?? '{}').carried ?? []),
    ]);
  if (new Set(arrived).size < arrived.length || arrived.some((id) => !endings.has(id)))
    fail('event log', `${notices.length} notices were raised, and ${arrived.length} mails arrived`);
  const waiting = new Set(
    club.world.table.scan().flatMap(({ pk, lane }) => (lane === 'mail' ? parseRecordKey(pk).id : [])),
  );
  for (const { detail, data: plan } of notices) {
    const { mailId } = detail;
    if (mailId === undefined && plan.customer.email.startsWith('erased@')) continue;
    const isKnownLost = !club.world.faults.isPlain && (endings.get(mailId) ?? 'mail.sent') !== 'mail.sent';
    const isErased = events.some(({ objectId, data }) => objectId === mailId && data.reason === 'erased');
    if (!arrived.includes(mailId) && !isErased && !isKnownLost && !waiting.has(mailId))
      fail('event log', `${mailId} never arrived, and nobody was told`);
  }
}
