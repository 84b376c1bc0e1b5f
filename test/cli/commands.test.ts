import { GetQueueAttributesCommand, SendMessageCommand } from '@aws-sdk/client-sqs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { listen } from '#sandbox/simulators/listen.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { dues } from './run.js';

const world = useWorld({ withDemo: true });

it('has help for every command, and exits with 2 for a mistake', async () => {
  const names = (await dues(world, ['--help'])).stdout.match(/(?<=^ {2})[\w-]+/gm);
  expect(names).toEqual(expect.arrayContaining(['sandbox', 'add-merchant', 'create-key', 'tail', 'redrive']));
  for (const name of names.filter((other) => other !== 'sandbox')) {
    expect(await dues(world, [name, '--help'], { env: { DUES_URL: '' } })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--json'),
    });
    expect(await dues(world, [name, '--colour', '--json'])).toMatchObject({
      code: 2,
      json: { error: { code: 'usage' } },
    });
  }
  expect((await dues(world, [])).code).toBe(2);
  expect((await dues(world, ['constructor'])).code).toBe(2);
  expect((await dues(world, ['tail'])).stderr).toContain('Pass --merchant or set DUES_MERCHANT');
  expect((await dues(world, ['create-key', '--name', 'x', '--scopes', 'read', '--merchant', ''])).code).toBe(2);
});

it('adds a merchant that can charge, with its password from standard input, and does not overwrite it', async () => {
  const args = ['add-merchant', 'hawks', '--name', 'Hawks', '--terminal-id', 'HAWKS001', '--password', '-'];
  const added = await dues(world, args, { stdin: 'hunter22\n' });
  expect(added).toMatchObject({ code: 0, stdout: expect.stringContaining('Notification URL') });
  expect(added.stdout + added.stderr).not.toContain('hunter22');
  const { oneTimeToken } = await world.must('POST', '/sandbox/tokens', {
    merchantId: 'hawks',
    card: '4111111111111111',
  });
  await world.must('POST', '/v1/merchants/hawks/payments', { amount: 700, customer, source: { oneTimeToken } });
  expect(world.sandbox.sportspay.ledger('HAWKS001')).toMatchObject([{ amount: 700, status: 'captured' }]);

  const again = ['add-merchant', 'hawks', '--name', 'Owls', '--json'];
  expect((await dues(world, again)).code).toBe(1);
  expect((await world.must('GET', '/v1/merchants/hawks')).name).toBe('Hawks');
  expect((await dues(world, [...again, '--replace'])).json).toMatchObject({
    name: 'Owls',
    sportspay: { terminalId: 'HAWKS001' },
  });
  expect(await dues(world, [...again, '--replace', '--time-zone', 'Mars'])).toMatchObject({
    code: 1,
    json: { error: { status: 422, errors: [{ path: 'timeZone' }] } },
  });
});

it('prints only the secret of a new key, and revokes a key whose secret was lost', async () => {
  const club = await world.club();
  const args = (name) => ['create-key', '--name', name, '--scopes', 'read', '--merchant', club.id];
  const key = (await dues(world, args('Site'))).stdout.trim();
  expect((await club.call('GET', '/payments', undefined, { key })).status).toBe(200);
  expect(await dues(world, [...args('More'), '--api-key', '-'], { stdin: key })).toMatchObject({ code: 1, stdout: '' });

  const twice = async (url, init) => fetch(url, init).then(() => fetch(url, init));
  expect((await dues(world, args('Lost'), { fetch: twice })).code).toBe(1);
  expect((await world.must('GET', '/v1/keys')).data.find(({ name }) => name === 'Lost').revokedAt).not.toBeNull();
});

it('tails the last events and waits for the next', async () => {
  const club = await world.club();
  await club.charge();
  const events = await club.events();
  const env = { DUES_MERCHANT: club.id };
  expect((await dues(world, ['tail', '--offset', '-2', '--no-follow', '--json'], { env })).lines).toEqual(
    events.slice(-2),
  );
  const waiting = dues(world, ['tail', '--type', 'custom.*', '--count', '1'], { env });
  await club.post('/events', { type: 'custom.whistle', data: {} });
  expect(await waiting).toMatchObject({ code: 0, stdout: expect.stringContaining('custom.whistle') });
});

describe('redrive', () => {
  async function waitingIn(QueueUrl) {
    const request = new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['All'] });
    const { Attributes } = await world.sandbox.account.sqs.client.send(request);
    return Number(Attributes.ApproximateNumberOfMessages) + Number(Attributes.ApproximateNumberOfMessagesNotVisible);
  }

  async function deadLetters(count) {
    const { client, queues } = world.sandbox.account.sqs;
    for (let i = 0; i < count; i += 1) {
      await client.send(
        new SendMessageCommand({ QueueUrl: queues.work.deadLetterUrl, MessageBody: `payment#demo#pay_${i}` }),
      );
    }
    return queues.work;
  }

  it("hands the sandbox's dead letters to their function again", async () => {
    const { deadLetterUrl, url } = await deadLetters(23);
    expect((await dues(world, ['redrive', 'work', '--dry-run', '--json'])).json).toMatchObject({
      waiting: 23,
      moved: 0,
    });
    const woken = new Set();
    world.intercept = (services, name) => (woken.add(name), services);
    expect(await dues(world, ['redrive', 'work', '--json'])).toMatchObject({ code: 0, json: { moved: 23 } });
    await world.advance();
    expect(woken).toContain('worker');
    expect([await waitingIn(deadLetterUrl), await waitingIn(url)]).toEqual([0, 0]);
    expect((await dues(world, ['redrive', 'wrok'])).code).toBe(2);
  });

  it('finds the source queue of an ARN, and keeps a message that the source refused', async () => {
    const { deadLetterUrl, url } = await deadLetters(3);
    // fauxqs has no ListDeadLetterSourceQueues.
    const sqs = await listen(async (request) => {
      const target = request.headers.get('x-amz-target');
      const input = await request.json();
      if (target.endsWith('ListDeadLetterSourceQueues'))
        return Response.json({ queueUrls: input.QueueUrl === deadLetterUrl ? [url] : [] });
      if (target.endsWith('SendMessageBatch')) input.Entries.pop();
      const headers = { 'x-amz-target': target, 'content-type': request.headers.get('content-type') };
      return fetch(world.sandbox.account.sqs.url, { method: 'POST', headers, body: JSON.stringify(input) });
    });
    vi.stubEnv('AWS_PROFILE', undefined).stubEnv('AWS_ACCESS_KEY_ID', 'test').stubEnv('AWS_SECRET_ACCESS_KEY', 'test');
    onTestFinished(() => (vi.unstubAllEnvs(), sqs.close()));
    const redrive = (name) =>
      dues(world, ['redrive', `arn:aws:sqs:us-east-1:000000000000:${name}`, '--endpoint', sqs.url, '--json']);
    expect(await redrive('work-dead')).toMatchObject({ code: 3, json: { moved: 2, refused: 1 } });
    expect([await waitingIn(deadLetterUrl), await waitingIn(url)]).toEqual([1, 2]);
    expect(await redrive('work')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('not the dead-letter queue'),
    });
  });
});
