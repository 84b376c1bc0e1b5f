// The Web SDK's part of 3-D Secure, and the bank's challenge.
import { Hono } from 'hono';
import { html } from 'hono/html';
import { answerChallenge, findAuthentication, startInBrowser } from '../authentication.js';
import type { State } from '../state.js';

export const THREE_D_SECURE = `
window.serializeBrowserInfo = (size, acceptHeader) => {
  if (!/^0[1-5]$/.test(size) || !acceptHeader) throw new Error('A window size and the Accept header are required');
  const { width, height, colorDepth } = screen;
  return btoa(JSON.stringify({ size, acceptHeader, width, height, colorDepth, language: navigator.language }));
};

window.SpreedlyThreeDSLifecycle = function ({ transactionToken: token, callbacks, ...options }) {
  const [hidden, shown] = [options.hiddenIframeLocation, options.challengeIframeLocation].map((id) => document.getElementById(id));
  if (!token || !hidden || !shown || !callbacks?.onChallenge || !callbacks.onSuccess || !callbacks.onError) {
    throw new Error('transactionToken, both locations and three callbacks are required');
  }
  const base = origin + '/3ds/' + encodeURIComponent(token);
  let timer, frame, isStopped;
  const tell = (name, action, more) => callbacks[name]?.({ action, token, ...more });
  const challenge = (url) => {
    frame = Object.assign(document.createElement('iframe'), { src: url, title: 'Bank', className: options.challengeIframeClasses ?? '' });
    shown.append(frame);
    tell('onChallenge', 'challenge');
  };
  const finalize = (transaction) => {
    challenge(transaction.challenge_form_embed_url ?? transaction.sca_authentication.challenge_form_embed_url);
    look('GET');
  };
  const look = async (method) => {
    const { stage } = await (await fetch(base + '/status', { method })).json();
    if (isStopped) return;
    if (stage === 'succeeded') return tell('onSuccess', 'succeeded');
    if (stage === 'failed') return tell('onError', 'error', { context: 'messages.failed_sca_authentication' });
    if (stage === 'device_fingerprint') {
      tell('onDeviceFingerprint', 'device-fingerprint');
      return tell('onTriggerCompletion', 'trigger-completion', { finalize });
    }
    if (!frame) challenge(base);
    timer = setTimeout(look, 250, 'GET');
  };
  this.start = () => void look('POST');
  this.stop = () => {
    isStopped = true;
    clearTimeout(timer);
    frame?.remove();
  };
};
`;

export const challengePages = new Hono<{ Bindings: { state: State } }>();

challengePages.on(['GET', 'POST'], '/3ds/:token/status', (exchange) => {
  const read = exchange.req.method === 'POST' ? startInBrowser : findAuthentication;
  const { stage = 'failed' } = read(exchange.env.state, exchange.req.param('token')) ?? {};
  return exchange.json({ stage }, 200, { 'access-control-allow-origin': '*' });
});

challengePages.on(['GET', 'POST'], '/3ds/:token', async (exchange) => {
  const [{ state }, token] = [exchange.env, exchange.req.param('token')];
  const { answer } = await exchange.req.parseBody();
  const found = answer ? answerChallenge(state, token, answer === 'allow') : findAuthentication(state, token);
  if (found === undefined) return exchange.notFound();
  const question = html`<p>Is this payment yours? No real money moves.</p>
<form method="post" style="display: grid; gap: 8px">
<button name="answer" value="allow" style="padding: 10px">Allow</button>
<button name="answer" value="deny" style="padding: 10px">Deny</button>
</form>`;
  return exchange.html(html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Sandbox bank</title>
<body style="font: 16px system-ui, sans-serif; margin: 1rem; background: #fff"><main><h1>Sandbox bank</h1>
${found.stage === 'challenge' ? question : html`<p>Thank you.</p>`}</main></body></html>`);
});
