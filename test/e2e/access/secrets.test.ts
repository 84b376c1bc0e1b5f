import { expect, it } from 'vitest';
import { unpacked } from '#lib/base/records/packing.js';
import { startReceiver } from '#test/events/webhooks/receiver.js';
import { CARDS } from '#test/support/club.js';
import { dieAfter } from '#test/support/failures.js';
import { MARKERS, tour } from '#test/support/tour.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

/** Card tokens and session ids, as they pass between Dues and the gateways. */
const GATEWAY_SECRETS = /"(?:TOKEN|SECUREID|payment_method_token|client_secret|signedMessage)":"((?:[^"\\]|\\.)+)"/g;

it('leaves no credential, token or card number in any log, event, mail, reply or stored attribute', async () => {
  const passed = new Map<string, string>();
  const written = [];
  const replies = [];
  world.intercept = (services) => ({
    ...services,
    table: { ...services.table, put: (item, version) => written.push(item) && services.table.put(item, version) },
    async transport(request) {
      const delivery = await services.transport(request);
      for (const [field, value] of `${request.body} ${delivery.body}`.matchAll(GATEWAY_SECRETS))
        passed.set(value, field.split('"')[1]);
      return delivery;
    },
  });
  const call = world.call.bind(world);
  world.call = async (method, path, ...rest) => {
    const reply = await call(method, path, ...rest);
    if (!path.startsWith('/sandbox')) replies.push(reply.text);
    return reply;
  };
  const receiver = await startReceiver();
  receiver.fail(500);
  const { club, key, endpoint } = await tour(world, receiver.url);
  await world.fault('Sale', 'bad_credentials');
  await club.charge();
  const watching = world.intercept;
  const crash = dieAfter('transport', () => true);
  world.intercept = (services, name) => crash(watching(services, name));
  await club.charge();
  expect(world.takeErrors()).not.toEqual([]);
  const before = replies.length;
  for (const list of ['payments', 'plans', 'review-items', 'webhook-endpoints', 'spreedly/receivers', 'card-exports']) {
    for (const { id } of (await club.get(`/${list}`)).data)
      if (list.startsWith('p')) await club.get(`/timelines/${id}`);
  }
  await world.must('GET', '/v1/keys');
  for await (const item of world.sandbox.account.dynamo.scan()) written.push(item);

  const always = [...Object.values(MARKERS), ...Object.values(CARDS), world.sandbox.apiKey];
  // Each of these is given, by design, in the one reply that makes it.
  const givenOnce = [key.secret, endpoint.secret, club.merchant.notificationUrl.split('/').at(-1)];
  for (const [value, field] of passed) (['SECUREID', 'client_secret'].includes(field) ? givenOnce : always).push(value);
  expect(new Set(passed.values()).size).toBe(5);

  const places = {
    logs: world.logs,
    events: await club.events(),
    bus: world.sandbox.standIns.busEvents,
    mail: [...world.sandbox.standIns.ses.mailbox.values()],
    table: written.map(unpacked),
    laterReplies: replies.slice(before),
  };
  const leaks = (secrets, place) => secrets.filter((secret) => JSON.stringify(place).includes(secret));
  for (const [name, place] of Object.entries(places)) {
    expect([name, place.length > 0, leaks([...always, ...givenOnce], place)]).toEqual([name, true, []]);
  }
  expect(leaks(always, replies)).toEqual([]);
  expect(leaks(givenOnce, replies)).toEqual(givenOnce);
});
