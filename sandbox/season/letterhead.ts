// How the sample club shows itself on its families' pages and mail.
import { type Endpoint, endpoint } from '#lib/base/http/message.js';
import type { MerchantClient } from '#lib/client/index.js';

const LOGO_PATH = '/demo/logo.svg';
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" width="48" height="48" viewBox="0 0 48 48">
<path d="M6 4h36v22c0 10-9 16-18 20C15 42 6 36 6 26z" fill="#146c43"/>
<circle cx="24" cy="17" r="7" fill="#fff"/>
<path d="M12 31q3-4 6 0t6 0 6 0 6 0" fill="none" stroke="#fff" stroke-width="2.5" stroke-linecap="round"/>
</svg>`;

export const logoRoute: Endpoint = endpoint('GET', LOGO_PATH, () =>
  Promise.resolve({ status: 200, headers: { 'content-type': 'image/svg+xml' }, body: LOGO }),
);

/** Keeps whatever the merchant has set for itself. */
export async function setLetterhead(dues: MerchantClient, publicUrl: string): Promise<void> {
  const { logoUrl, contact, refundPolicy } = await dues.getMerchant();
  await dues.updateMerchant({
    logoUrl: logoUrl ?? `${publicUrl}${LOGO_PATH}`,
    contact: contact ?? { email: 'treasurer@example.com', phone: '613-555-0142', address: '1 Sample Street, Ottawa' },
    refundPolicy:
      refundPolicy ?? 'Until the first game, we refund all but $50. After it, we refund the unplayed weeks.',
  });
}
