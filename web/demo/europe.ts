// The demo's European club, whose payers confirm a card with their bank, or pay at the bank itself.
import type { Tokenization } from '../spreedly/hosted-fields.js';
import { loadLibrary } from '../spreedly/hosted-fields.js';
import { authenticate, browserInfo, type NextAction } from '../spreedly/three-d-secure.js';
import { askPlatform, busy, element } from './page.js';

interface Payment {
  id: string;
  status: string;
  nextAction: (NextAction & { clientSecret: string | null; publishableKey: string | null }) | null;
}

interface BankElement {
  mount(): { error?: string };
  confirmPayment(): Promise<{ error?: string }>;
}

declare const SpreedlyStripeAPM: new (options: object) => BankElement;

const POLL_MS = 1_000;
const POLLS_MAX = 30;

const showResult = ({ id }: Payment): void => window.location.assign(`/demo/result?paymentId=${id}&club=europe`);

export function showEuros(): void {
  for (const price of document.querySelectorAll('h1, #hosted button'))
    price.textContent = price.textContent.replace('$', '€');
}

/** Dues answers within 5 seconds, and a busy worker may take longer. */
async function untilItSpeaks(started: Payment): Promise<Payment> {
  let payment = started;
  for (let polls = 0; polls < POLLS_MAX && payment.status === 'processing' && !payment.nextAction; polls += 1) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    payment = await askPlatform<Payment>('europe/read', { paymentId: payment.id });
  }
  return payment;
}

export async function chargeSecurely(spreedlyToken: string, environmentKey: string): Promise<void> {
  const request = { source: { spreedlyToken }, browserInfo: browserInfo(element('three-ds').dataset.accept ?? '') };
  const payment = await untilItSpeaks(await askPlatform<Payment>('europe/charge', request));
  if (payment.nextAction) {
    element('hosted').hidden = true;
    element('three-ds').hidden = false;
    const cancel = (): Promise<void> =>
      askPlatform<Payment>('europe/continue', { paymentId: payment.id, step: 'cancel' }).then(showResult);
    Object.assign(element('three-ds-cancel'), { disabled: false, onclick: () => busy(cancel) });
    await authenticate(payment.nextAction, environmentKey, async (step) => {
      const { nextAction } = await askPlatform<Payment>('europe/continue', { paymentId: payment.id, step });
      return nextAction;
    });
  }
  showResult(payment);
}

let bank: BankElement | undefined;

export async function showBank(): Promise<void> {
  await loadLibrary(await askPlatform<Tokenization>('europe/tokenization'));
  const payment = await untilItSpeaks(await askPlatform<Payment>('europe/offsite'));
  if (payment.nextAction === null) return showResult(payment);
  const { transactionToken, clientSecret, publishableKey } = payment.nextAction;
  element('registration').hidden = true;
  element('offsite').hidden = false;
  showEuros();
  bank = new SpreedlyStripeAPM({ transactionToken, clientSecret, publishableKey, paymentElement: 'payment-element' });
  const { error } = bank.mount();
  if (error) throw new Error(error);
}

export async function goToBank(): Promise<void> {
  const { error } = (await bank?.confirmPayment()) ?? {};
  if (error) throw new Error(error);
}
