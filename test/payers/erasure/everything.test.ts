// The tour makes every kind of record, so a new feature that keeps something of a payer fails here.
import { brotliDecompressSync, inflateRawSync, unzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpacked } from '#lib/base/records/packing.js';
import { openReview } from '#lib/reviews/steps.js';
import { startReceiver } from '#test/events/webhooks/receiver.js';
import { customer } from '#test/support/club.js';
import { tour } from '#test/support/tour.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const PLAYER = 'Zephyrine Quillfeather';
const PERSONAL = [
  customer.email,
  customer.name,
  'row@example.com',
  PLAYER,
  'Cheque 12',
  'Moved away',
  'U12 spring',
  'Rang her',
];

/** Each attribute as text, unpacked if it is compressed. */
function textsOf(value) {
  if (value instanceof Uint8Array || (typeof value === 'string' && /^[\w+/=-]{60,}$/.test(value))) {
    const bytes = typeof value === 'string' ? Buffer.from(value, 'base64') : Buffer.from(value);
    const unpacked = [unzipSync, inflateRawSync, brotliDecompressSync].flatMap((unpack) => {
      try {
        return unpack(bytes).toString();
      } catch {
        return [];
      }
    });
    return [bytes.toString(), String(value), ...unpacked];
  }
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsOf) : [String(value)];
}

/** As `kind: what`. */
async function traces(club) {
  const places = [['events', JSON.stringify(await club.events())]];
  for await (const item of world.sandbox.account.dynamo.scan())
    places.push([item.pk.split('#')[0], textsOf(unpacked(item)).join('\n')]);
  const found = places.flatMap(([kind, text]) =>
    PERSONAL.filter((detail) => text.toLowerCase().includes(detail.toLowerCase())).map(
      (detail) => `${kind}: ${detail}`,
    ),
  );
  return [...new Set(found)];
}

it('leaves nothing of a payer in anything that is stored', async () => {
  const receiver = await startReceiver();
  receiver.fail(500);
  const { club } = await tour(world, receiver.url);
  const file = `email,player,total,count,first due\n${customer.email},${PLAYER},70,1,2027-06-01`;
  await club.post('/imports?onDifferent=add&invite=true', Buffer.from(file));
  world.sandbox.sportspay.portalCharge(club.terminalId, 901);
  world.sandbox.sportspay.portalCharge(club.terminalId, 902);
  await club.post('/reconciliations');
  await world.advance();

  const [bystander, ...items] = (await club.get('/review-items?status=open')).data.filter(({ objectId }) => !objectId);
  const resolve = (id, note) => club.post(`/review-items/${id}/resolve`, { note });
  await resolve(bystander.id, 'A raffle ticket');
  await resolve(items[0].id, `Paid for ${PLAYER.toUpperCase()}`);
  await resolve(items[1].id, `${customer.name} phoned`);
  const [{ id: objectId }] = (await club.get('/payments')).data;
  const about = { merchantId: club.id, type: 'late_approval', subject: 'one', summary: 'Look.', objectId };
  await resolve(await openReview(world.ctx, about), 'Rang her');
  for (const { id } of (await club.get('/plans')).data) await club.call('POST', `/plans/${id}/cancel`);
  for (const { nextAction } of (await club.get('/payments')).data)
    if (nextAction)
      await world.must('POST', '/sandbox/bank', {
        transactionToken: nextAction.transactionToken,
        outcome: 'succeeded',
      });
  await world.advance();
  expect(await traces(club)).toEqual(
    expect.arrayContaining([`review-item: ${PLAYER}`, 'review-item: Rang her', 'events: Rang her']),
  );

  const erasures = [];
  for (const email of [`${customer.email};`, 'row@example.com']) erasures.push(await club.post('/erasures', { email }));
  await world.advance({ hours: 3 });
  for (const { id } of erasures)
    expect(await club.get(`/erasures/${id}`)).toMatchObject({ waitingFor: [], status: 'completed' });
  expect(await traces(club)).toEqual([]);
  expect(await club.eventTypes(items[0].id)).toEqual([
    'review_item.opened',
    'review_item.resolved',
    'review_item.erased',
  ]);
  expect((await club.get(`/review-items/${bystander.id}`)).note).toBe('A raffle ticket');
});
