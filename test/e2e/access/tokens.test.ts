// Each kind of link or token, at each door that takes one.
import { beforeEach, describe, expect, it } from 'vitest';
import { issueClientToken, issueSignInToken } from '#lib/accounts/keys/authenticate.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { issueToken } from '#lib/accounts/merchants/tokens.js';
import { PAYER_PAGE } from '#lib/plans/follow-ups/link.js';
import { newPlan, returnUrl } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const ISSUERS = {
  'payer link': (merchant, subject, expiresAt) => issueToken(merchant, PAYER_PAGE, subject, expiresAt),
  'client token': issueClientToken,
  'sign-in link': issueSignInToken,
};

/** Each gives a token as the API hands it out, what that token names, and the door that it opens. */
const KINDS = {
  async 'payer link'(club) {
    const { id } = await newPlan(club, [300]);
    const { url } = await club.post(`/plans/${id}/payer-link`);
    const present = (token) => world.call('GET', `/plan/${token}`, undefined, { key: null });
    return { token: url.split('/').at(-1), subject: id, present };
  },
  async 'client token'(club) {
    const { id, clientToken } = await club.post('/checkouts', { amount: 100, customer, returnUrl });
    const path = `/v1/merchants/${club.id}/checkouts/${id}`;
    return { token: clientToken, subject: path, present: (key) => world.call('GET', path, undefined, { key }) };
  },
  async 'sign-in link'(club) {
    const token = new URL((await club.post('/console-links')).url.replace('#', '?')).searchParams.get('token');
    const { vault } = await loadMerchant(world.ctx, club.id);
    const [subject] = JSON.parse(vault.unseal('token sign-in', token.split('~')[1]));
    return { token, subject, present: (key) => world.call('POST', '/v1/console-sessions', undefined, { key }) };
  },
};

describe.each(Object.keys(KINDS))('a %s', (kind) => {
  let club, token, subject, present;
  beforeEach(async () => {
    club = await world.club();
    ({ token, subject, present } = await KINDS[kind](club));
  });

  async function expectRefused(tokens: string[]) {
    for (const one of tokens) expect([401, 403, 404, 410], one).toContain((await present(one)).status);
  }
  const expectTaken = async (one: string) => expect((await present(one)).status).toBeLessThan(300);

  it("is refused once changed, cut short, lengthened or put under another merchant's name", async () => {
    const other = await world.club();
    const sealedAt = token.indexOf('~') + 1;
    const places = [...token].map((_, at) => at).filter((at) => at >= sealedAt && (token.length - 1 - at) % 5 === 0);
    const changed = places.map((at) => token.slice(0, at) + (token[at] === 'A' ? 'B' : 'A') + token.slice(at + 1));
    const reshaped = [token.slice(0, -1), token.slice(0, sealedAt), `${token}A`, `${token}=`, `${token}~`];
    await expectRefused([...changed, ...reshaped, token.replace(club.id, other.id)]);
    await expectTaken(token);
  });

  it('is refused when made for another purpose, though it names the right object', async () => {
    const merchant = await loadMerchant(world.ctx, club.id);
    const madeAs = (name: string) => ISSUERS[name](merchant, subject, world.sandbox.now() + 60_000);
    await expectRefused(
      Object.keys(ISSUERS)
        .filter((name) => name !== kind)
        .map(madeAs),
    );
    await expectTaken(madeAs(kind));
  });

  it('is refused from the instant of its expiry', async () => {
    const merchant = await loadMerchant(world.ctx, club.id);
    await expectRefused([ISSUERS[kind](merchant, subject, world.sandbox.now())]);
    await expectTaken(ISSUERS[kind](merchant, subject, world.sandbox.now() + 1));
  });
});
