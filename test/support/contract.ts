import { routes } from '../../lib/catalog/routes.js';

const patterns = routes.map((route) => ({
  route,
  pattern: new RegExp(`^${route.path.replace(/\{\w+\}/g, '[^/]+')}$`),
}));

/** Throws unless a successful reply has a status and a shape that its route declares. */
export function checkReply(method: string, path: string, { status, body }) {
  const match = patterns.find(({ route, pattern }) => route.method === method && pattern.test(path.split('?')[0]));
  if (match === undefined || status >= 400) return;
  const schema = match.route.replies[status];
  if (schema === undefined) throw new Error(`${match.route.operation} does not declare the status ${status}`);
  if (typeof schema === 'object') schema?.parse(body);
}
