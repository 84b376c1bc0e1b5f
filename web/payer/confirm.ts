// 3-D Secure on the payer's page: describe the browser, show the bank's challenge if there is one, and go where Dues says.
import { loadLibrary, type Tokenization } from '../spreedly/hosted-fields.js';
import { authenticate, browserInfo, type NextAction } from '../spreedly/three-d-secure.js';

interface Settings {
  library: Tokenization;
  accept: string;
  action: string;
  subject: Record<string, string>;
}

interface Reply {
  subject?: Settings['subject'];
  nextAction?: NextAction;
  url?: string;
}

const POLL_MS = 1_000;

const settings = JSON.parse(document.getElementById('three-ds')?.dataset.settings ?? '') as Settings;
const { library, accept, action } = settings;
let { subject } = settings;
let isLeaving = false;

async function report(fields: Record<string, string>): Promise<NextAction | null> {
  const response = await fetch(action, { method: 'POST', body: new URLSearchParams({ ...subject, ...fields }) });
  if (!response.ok) throw new Error(`Dues answered ${response.status}`);
  const { nextAction = null, url, ...reply } = (await response.json()) as Reply;
  subject = reply.subject ?? subject;
  if (url !== undefined && !isLeaving) window.location.replace(url);
  isLeaving ||= url !== undefined;
  return nextAction;
}

function showProblem(): void {
  document.getElementById('problem')?.removeAttribute('hidden');
}

async function start(): Promise<void> {
  await loadLibrary(library);
  const browser = { browserInfo: browserInfo(accept) };
  let next = await report(browser);
  // A busy worker may take longer than one request waits.
  while (next === null && !isLeaving) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    next = await report(browser);
  }
  if (next !== null) await authenticate(next, library.auth.environment_key ?? '', (step) => report({ step }));
}

// It works even if Spreedly's script does not load.
document
  .getElementById('three-ds-cancel')
  ?.addEventListener('click', () => void report({ step: 'cancel' }).catch(showProblem));
start().catch(showProblem);
