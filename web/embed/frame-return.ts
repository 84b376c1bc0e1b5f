// Runs on the page that an embedded checkout ends on, inside the frame.
import { type CheckoutResult, MESSAGE_TYPE } from './message.js';

const ASK_AGAIN_MS = 3_000;

const { id = '', status = '', hint, returnUrl = '' } = document.getElementById('result')?.dataset ?? {};

if (window.parent === window) {
  window.location.replace(returnUrl);
} else {
  const result: CheckoutResult = { id, status, returnHint: hint || null };
  // The browser delivers it only if the parent really is on the checkout's own origin.
  window.parent.postMessage({ type: MESSAGE_TYPE, result }, new URL(returnUrl).origin);
  if (status === 'confirming') setTimeout(() => window.location.reload(), ASK_AGAIN_MS);
}
