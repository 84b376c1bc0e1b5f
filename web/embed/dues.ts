// The script that a platform's page loads to show an embedded checkout: `Dues.mount(element, checkout, { onResult })`.
import { type CheckoutResult, MESSAGE_TYPE } from './message.js';

interface MountOptions {
  /** Called each time the status changes: with `confirming` first if the capture takes a while. */
  onResult?: (result: CheckoutResult) => void;
  /** The frame's name, for screen readers. */
  title?: string;
}

const duesOrigin = new URL((document.currentScript as HTMLScriptElement).src).origin;

function mount(
  target: Element | string,
  checkout: { id: string; url: string },
  { onResult, title = 'Payment' }: MountOptions = {},
): { unmount(): void } {
  const element = typeof target === 'string' ? document.querySelector(target) : target;
  if (!element) throw new Error('Dues.mount: there is no such element');
  if (!/^https?:\/\//.test(checkout.url)) throw new Error('Dues.mount: pass the checkout as the API returned it');

  const frame = Object.assign(document.createElement('iframe'), { src: checkout.url, title, allow: 'payment' });
  Object.assign(frame.style, { width: '100%', maxWidth: '420px', height: '720px', border: '0' });

  let lastStatus: string | undefined;
  const listen = ({ origin, source, data }: MessageEvent<{ type?: string; result?: CheckoutResult } | null>): void => {
    if (origin !== duesOrigin || source !== frame.contentWindow || data?.type !== MESSAGE_TYPE) return;
    const { result } = data;
    if (result?.id !== checkout.id || result.status === lastStatus) return;
    lastStatus = result.status;
    if (result.status !== 'confirming') unmount();
    onResult?.(result);
  };
  const unmount = (): void => {
    window.removeEventListener('message', listen);
    frame.remove();
  };

  window.addEventListener('message', listen);
  element.replaceChildren(frame);
  return { unmount };
}

Object.assign(window, { Dues: { mount } });
