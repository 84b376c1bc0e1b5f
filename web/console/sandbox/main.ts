// The sandbox serves this in place of the console's own script. It is never deployed.
import { send } from '../api.js';
import { explain } from '../problems.js';
import { signIn, takeFragment } from '../session.js';
import { start } from '../shell/app.js';
import { SECTIONS, type Section } from '../shell/sections.js';
import { can, refresh, setStore, store } from '../store.js';
import { SandboxPage } from './sandbox.js';

const tools: Section = {
  name: 'sandbox',
  menu: { icon: 'flask', label: ['Sandbox', 'Bac à sable'] },
  isAllowed: () => can('admin') && store.caller?.merchantId === null,
  Page: SandboxPage,
};

const SEASON_TIME_MS_MAX = 600_000;

/** The links that `npm start` prints hold the sandbox's admin key. */
async function follow(link: URLSearchParams): Promise<void> {
  const [key, merchantId] = [link.get('key') ?? '', link.get('merchant') ?? undefined];
  const isSeason = link.has('season');
  setStore({
    isSigningIn: true,
    waitingFor: isSeason
      ? ['Playing a sample season. This can take a minute.', 'Saison d’exemple en cours. Cela peut prendre une minute.']
      : undefined,
  });
  const request = { method: 'POST', path: '/sandbox/season', body: { merchantId, once: true }, key };
  const failure = isSeason && (await send({ ...request, timeoutMs: SEASON_TIME_MS_MAX }).then(() => '', explain));
  await signIn(key, 'key_refused', merchantId);
  setStore({ waitingFor: undefined });
  if (failure) refresh(failure);
}

const link = takeFragment('key');
if (link) sessionStorage.clear();
start([...SECTIONS, tools]);
if (link) void follow(link);
