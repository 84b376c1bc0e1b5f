import { DAY } from '#lib/base/core/time.js';
import { endpoint, type HttpReply, jsonReply } from '#lib/base/http/message.js';

/** Takes no key. The document is loaded and built on first use, so no other request waits for it. */
export const openApiEndpoint = endpoint('GET', '/openapi.json', (ctx) => {
  const build = async (): Promise<HttpReply> => {
    const { openApiDocument } = await import('./document.js');
    const reply = jsonReply(200, openApiDocument(ctx.config.publicUrl));
    return { ...reply, headers: { ...reply.headers, 'cache-control': 'public, max-age=300' } };
  };
  return ctx.cache.get('openapi', build, DAY);
});
