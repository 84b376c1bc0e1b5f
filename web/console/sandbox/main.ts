// The sandbox serves this in place of the console's own script. It is never deployed.
import { signIn, takeFragment } from '../session.js';
import { start } from '../shell/app.js';
import { SECTIONS, type Section } from '../shell/sections.js';
import { can, setStore, store } from '../store.js';
import { SandboxPage } from './sandbox.js';

const tools: Section = {
  name: 'sandbox',
  menu: { icon: 'flask', label: ['Sandbox', 'Bac à sable'] },
  isAllowed: () => can('admin') && store.caller?.merchantId === null,
  Page: SandboxPage,
};

// The link that `npm start` prints holds the sandbox's admin key.
const link = takeFragment('key');
if (link) sessionStorage.clear();
start([...SECTIONS, tools]);
if (link) {
  setStore({ isSigningIn: true });
  void signIn(link.get('key') ?? '', 'key_refused', link.get('merchant') ?? undefined);
}
