import { randomUUID } from 'node:crypto';
import { expect, it, onTestFinished } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { update } from '#lib/base/records/store.js';
import { queueMail } from '#lib/mail/queue.js';
import { mailKind } from '#lib/mail/record.js';
import { newPlan } from '#test/plans/support.js';
import { wrapCalls } from '#test/support/interference.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const inbox = async (email) => (await world.must('GET', '/sandbox/mail')).data.filter(({ to }) => to === email);
const failures = () => world.metrics.filter(({ name }) => name === 'MailFailures').length;

/** It is daytime in each test, since each moves the clock by whole days. */
async function family(settings = {}, email = `${randomUUID()}@example.com`) {
  const club = await world.club(settings);
  const plan = await newPlan(club, [300], { card: null, customer: { email, name: 'Pat Parent' } });
  const remind = async (days = 1) => {
    await club.post(`/plans/${plan.id}/remind`);
    await world.advance({ days });
  };
  const mails = async () => (await club.get(`/mail?objectId=${plan.id}`)).data;
  const events = async () => (await club.events()).filter(({ objectType }) => objectType === 'mail');
  return { club, plan, email, remind, mails, events };
}

it.each(['Les Étoiles de l’Île-Perrot, école de hockey et de ringuette', 'A "B" <c@d.example>, \\ E', 'St. Mary’s'])(
  'comes from %s, with its Reply-To and details, and shows in the timeline',
  async (name) => {
    const contact = { email: 'treasurer@club.example', phone: '416-555-0100', address: '1 <b>Park</b> Lane\nToronto' };
    const { club, plan, email, remind, mails } = await family({ name, contact });
    await remind();
    const [mail, ...others] = await inbox(email);
    expect([mail.from, mail.replyTo, others]).toEqual([`${name} <payments@dues.example>`, contact.email, []]);
    expect(mail.text).toContain('1 <b>Park</b> Lane, Toronto · 416-555-0100 · treasurer@club.example');
    expect(mail.html).not.toContain('<b>');
    expect(await mails()).toMatchObject([{ status: 'sent', to: email, topic: 'reminder' }]);
    const { data } = await club.get(`/timelines/${plan.id}`);
    expect(data.at(-1)).toMatchObject({ type: 'mail.sent', detail: { topic: 'reminder' } });
  },
);

it('waits out any throttling, minutes at a time, and tells nobody of a failure', async () => {
  const { email, remind, events } = await family();
  const [start, before] = [world.sandbox.now(), failures()];
  await world.fault('SendEmail', 'rate_limit', 30);
  await remind();
  const [mail, ...others] = await inbox(email);
  expect(Date.parse(mail.sentAt) - start).toBeLessThanOrEqual(30 * 5 * 60_000);
  expect([others, failures(), (await events()).map(({ type }) => type)]).toEqual([[], before, ['mail.sent']]);
});

it('outlasts a short outage, and after a long one gives up with the link and a metric', async () => {
  const { club, email, remind, events } = await family();
  await world.fault('SendEmail', 'outage', 2);
  await remind();
  expect(await inbox(email)).toHaveLength(1);
  const before = failures();
  await world.fault('SendEmail', 'outage', 100);
  await remind(2);
  const failed = (await events()).at(-1);
  expect(failed).toMatchObject({ type: 'mail.failed', data: { reason: 'refused' } });
  expect((await fetch(failed.detail.url)).status).toBe(200);
  expect(failures()).toBeGreaterThan(before);
  expect((await club.get('/mail?status=undelivered')).data).toMatchObject([{ id: failed.objectId }]);
});

it('does not send again what SES may have taken, whether its answer or the sender is lost', async () => {
  const { email, remind, mails } = await family();
  await world.fault('SendEmail', 'lose_reply');
  await remind();
  world.intercept = (services) => {
    const send = (mail) => services.mailer.send(mail).then(() => Promise.reject(new Error('Killed')));
    return { ...services, mailer: { send } };
  };
  await remind();
  expect(world.takeErrors()).toHaveLength(1);
  expect(await inbox(email)).toHaveLength(2);
  expect(await mails()).toMatchObject([{ status: 'unconfirmed' }, { status: 'unconfirmed' }]);
});

it('gives up at once on an address that SES cannot take, and spells an accented domain for it', async () => {
  const bad = await family({}, 'hélène@example.com');
  const good = await family({}, 'helene@école.example');
  await good.remind(0);
  await bad.remind();
  expect(await bad.mails()).toMatchObject([{ status: 'failed', reason: 'rejected' }]);
  expect(await inbox('helene@xn--cole-9oa.example')).toHaveLength(1);
});

it('stops after a bounce, for that club alone, until the address is unblocked', async () => {
  const { club, email, remind, mails } = await family();
  const other = await family({}, email);
  await world.fault('SendEmail', 'bounce');
  await remind();
  await remind();
  const [blocked, bounced] = await mails();
  expect(bounced).toMatchObject({ status: 'bounced', reason: 'permanent', addressBlocked: true });
  expect(blocked).toMatchObject({ status: 'failed', reason: 'address_blocked' });
  expect((await club.events()).findLast(({ type }) => type === 'plan.notice').detail).toMatchObject({
    mailed: false,
    url: expect.stringContaining('/plan/'),
  });
  expect(await inbox(email)).toEqual([]);
  await other.remind();
  expect(await club.post(`/mail/${bounced.id}/unblock`)).toMatchObject({ addressBlocked: false });
  await remind();
  expect(await inbox(email)).toHaveLength(2);
});

it('stops after a complaint, and passes over what else SES writes to the queue', async () => {
  const { email, remind, mails } = await family({}, 'complaint@simulator.amazonses.com');
  await world.sandbox.standIns.ses.publish('Successfully validated SNS topic for Amazon SES event publishing.');
  await remind();
  await remind();
  expect((await mails()).map(({ status }) => status)).toEqual(['failed', 'complained']);
  expect(await inbox(email)).toHaveLength(1);
});

const letter = { locale: 'en', subject: 'For Pat Parent', paragraphs: ['Hello'] } as const;

it('keeps to the rate across clubs, and sends a mail that is queued twice once', async () => {
  const { ses } = world.sandbox.standIns;
  const { account } = ses;
  ses.account = { ...account, perSecond: 3 };
  onTestFinished(() => void (ses.account = account));
  world.intercept = (services) => ({ ...services, config: { ...services.config, mailPerSecond: 3 } });
  const clubs = [await world.club(), await world.club()];
  const [to, warnings] = ['rush@example.com', world.logs.length];
  const queue = async (i) => {
    const merchant = await loadMerchant(world.ctx, clubs[i % 2].id);
    await queueMail(world.ctx, merchant, { key: String(i % 40), objectId: 'rush', topic: 'test', to, letter });
  };
  await Promise.all(Array.from({ length: 60 }, (_, i) => queue(i)));
  await world.advance({ seconds: 14 });
  expect(await inbox(to)).toHaveLength(40);
  expect(world.logs.slice(warnings)).toEqual([]);
  const first = await clubs[0].get('/mail?email=RUSH@example.com&limit=15');
  const rest = await clubs[0].get(`/mail?email=${to}&cursor=${first.nextCursor}`);
  expect(new Set([...first.data, ...rest.data].map(({ id }) => id)).size).toBe(20);
  await world.advance({ seconds: 86_400 - 14 });
});

it('knows all that a bounce is about, even if another process took the first of a bundle', async () => {
  const club = await world.club();
  const merchant = await loadMerchant(world.ctx, club.id);
  const mails = [];
  for (const key of ['a', 'b', 'c']) {
    const mail = { key, objectId: 'bundle', topic: 'test', to: 'bundle@example.com', letter, gather: 'wait' } as const;
    mails.push(await queueMail(world.ctx, merchant, mail));
    await world.advance({ seconds: 1 });
  }
  let rival: Promise<unknown>;
  world.intercept = (services) =>
    wrapCalls(services, async (call, name, [item]) => {
      if (name === 'put' && item.pk.includes(mails[1].id))
        await (rival ??= update(world.ctx, mailKind, mails[0], (mail, now) => ({
          state: { ...mail, work: { ...mail.work, dueAt: now + 3_600_000 } },
        })));
      return call();
    });
  await world.fault('SendEmail', 'bounce');
  await world.advance({ seconds: 86_400 - 3 });
  const { data } = await club.get('/mail?objectId=bundle');
  expect(data.map(({ status }) => status)).toEqual(['bounced', 'bounced', 'failed']);
});

it('is erased with its payer, whatever it is about, and is not sent afterwards', async () => {
  const { club, plan, email, remind, mails } = await family();
  await world.fault('SendEmail', 'bounce');
  await remind();
  await club.post(`/plans/${plan.id}/cancel`);
  const merchant = await loadMerchant(world.ctx, club.id);
  await queueMail(world.ctx, merchant, { key: '', objectId: 'other', topic: 'test', to: email, letter });
  await world.fault('SendEmail', 'rate_limit', 20);
  const old = 'mistyped@example.com';
  await queueMail(world.ctx, merchant, { key: '', objectId: plan.id, topic: 'test', to: old, letter });
  await club.post('/erasures', { email: email.toUpperCase() });
  await world.advance({ days: 1 });

  expect(await inbox(old)).toEqual([]);
  expect((await mails()).map(({ to, subject }) => [to, subject]).flat()).toEqual(
    Array((await mails()).length * 2).fill(null),
  );
  const items = [];
  for await (const item of world.sandbox.account.dynamo.scan()) if (item.pk.includes(`#${club.id}#`)) items.push(item);
  expect(JSON.stringify([items, await club.events()])).not.toMatch(new RegExp(`${email}|${old}|Pat Parent|adr_`));
});
