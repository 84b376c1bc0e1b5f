import { notFound } from '../core/problem.js';
import { endpoint } from './message.js';

export const assetEndpoint = endpoint('GET', '/assets/{name}', async (ctx, _request, { name }) => {
  const asset = await ctx.asset(name);
  if (asset === undefined) throw notFound('file');
  const headers = { 'content-type': asset.contentType, 'cache-control': 'public, max-age=300' };
  return { status: 200, headers, body: asset.body };
});
