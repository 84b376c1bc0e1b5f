import type { Config } from './config.js';

export function isLoopback(url: URL): boolean {
  return ['http:', 'https:'].includes(url.protocol) && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

/** Whether a page on this origin may call Dues or be returned to. */
export function isAllowedOrigin(config: Config, origin: string, merchantOrigins: string[] = []): boolean {
  if (!URL.canParse(origin)) return false;
  const url = new URL(origin);
  return (
    (config.allowLoopback && isLoopback(url)) || [...config.allowedOrigins, ...merchantOrigins].includes(url.origin)
  );
}
