// Keeps a URL that a customer chose from reaching into the network that Dues runs in.
import ipaddr from 'ipaddr.js';
import { isLoopback } from '../core/origins.js';

/** IPv6 outside this range is unassigned or embeds an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');

export const bareHost = (hostname: string): string => hostname.replace(/^\[|\]$/g, '');
export const isIpAddress = (host: string): boolean => ipaddr.isValid(host);

export function isAllowedAddress(address: string, allowLoopback: boolean): boolean {
  if (!isIpAddress(address)) return false;
  const parsed = ipaddr.process(address);
  if (parsed.range() === 'loopback') return allowLoopback;
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_IPV6));
}

/** What is wrong with a URL, as far as its text shows. What a name resolves to is checked at each connection. */
export function urlFault(text: string, allowLoopback: boolean): string | undefined {
  if (!URL.canParse(text)) return 'Must be a URL, such as https://app.example.com/webhooks';
  const url = new URL(text);
  if (url.username !== '' || url.password !== '')
    return 'Must hold no user name or password. Check the signature instead';
  if (isLoopback(url)) return allowLoopback ? undefined : 'Must be a public address';
  if (url.protocol !== 'https:') return 'Must begin with https://';
  const host = bareHost(url.hostname);
  return isIpAddress(host) && !isAllowedAddress(host, allowLoopback) ? 'Must be a public address' : undefined;
}
