import { html } from 'hono/html';
import { pageReply } from '#lib/base/http/html.js';
import { endpoint } from '#lib/base/http/message.js';

/** Its script draws `/openapi.json`, so the function that serves pages needs none of the API's code. */
export const referencePage = endpoint('GET', '/docs', () =>
  pageReply({
    title: 'Dues API reference',
    stylesheet: 'reference.css',
    script: 'reference.js',
    content: html`<noscript>This page needs JavaScript. It shows <a href="/openapi.json">openapi.json</a>.</noscript>
<div id="reference"></div>`,
  }),
);
