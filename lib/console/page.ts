import { html } from 'hono/html';
import { pageReply } from '../http/html.js';
import { type Endpoint, endpoint } from '../http/message.js';

/** An empty shell. Its script does everything through the public API. */
export function consolePage(script = 'console.js'): Endpoint {
  return endpoint('GET', '/console', () =>
    pageReply({
      title: 'Dues',
      stylesheet: 'console.css',
      script,
      content: html`<noscript>This page needs JavaScript. <span lang="fr">Cette page nécessite JavaScript.</span></noscript>
<div id="console"></div>`,
    }),
  );
}
