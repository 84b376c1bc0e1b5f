import { html } from 'hono/html';
import { pageReply } from '#lib/base/http/html.js';
import { type Endpoint, endpoint } from '#lib/base/http/message.js';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 28 28"><rect width="28" height="28" rx="8" fill="#3b72ff"/>
<path d="M9.5 8h4a6 6 0 0 1 0 12h-4v-6.5" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round"/></svg>`;

/** An empty shell. Its script does everything through the public API. */
export function consolePage(script = 'console.js'): Endpoint {
  return endpoint('GET', '/console', () =>
    pageReply({
      title: 'Dues',
      stylesheet: 'console.css',
      script,
      icon: `data:image/svg+xml,${encodeURIComponent(ICON)}`,
      content: html`<noscript>This page needs JavaScript. <span lang="fr">Cette page nécessite JavaScript.</span></noscript>
<div id="console"></div>`,
    }),
  );
}
