import { subscribe, unsubscribe } from 'node:diagnostics_channel';

const CHANNEL = 'http.server.request.start';

/**
 * Notes the AWS requests that reach this process's servers, until the function that it returns is called.
 * Each function signs with its own name as the access key.
 */
export function tapRequests() {
  const requests = {};
  const itemWrites = {};
  const count = (all, name: string, key: string) => {
    all[name] ??= {};
    all[name][key] = (all[name][key] ?? 0) + 1;
  };
  const note = ({ request }) => {
    const name = /Credential=([\w-]+)/.exec(request.headers.authorization ?? '')?.[1];
    const action = request.headers['x-amz-target']?.split('.')[1];
    if (name === undefined || name === 'sandbox') return;
    count(requests, name, action);
    if (action !== 'PutItem') return;
    let body = '';
    request.on('data', (chunk) => (body += chunk));
    request.on('end', () => count(itemWrites, name, /"pk":\{"S":"([^"]+)"/.exec(body)[1]));
  };
  subscribe(CHANNEL, note);
  return () => {
    unsubscribe(CHANNEL, note);
    return { requests, itemWrites };
  };
}
