import type { CheckoutResult } from '../embed/message.js';
import { loadScript } from '../load-script.js';
import { goToBank, showBank } from './europe.js';
import { payWithHostedFields, showHostedFields } from './hosted-fields.js';
import { askPlatform, busy, charge, element, valuesOf } from './page.js';

interface Checkout {
  id: string;
  url: string;
}

declare const Dues: {
  mount(target: Element, checkout: Checkout, options: { onResult(result: CheckoutResult): void }): unknown;
};
declare const InterPay: new () => {
  tokenize(
    host: string,
    apiKey: string,
    card: Record<string, string | undefined>,
  ): Promise<{ tokenized: boolean; text: string; ott: string }>;
};

const goToGateway = (way: string) => async (): Promise<void> =>
  window.location.assign((await askPlatform<Checkout>(way)).url);

const WAYS: Record<string, () => Promise<unknown>> = {
  redirect: goToGateway('redirect'),
  plan: goToGateway('plan'),
  async embedded() {
    const checkout = await askPlatform<Checkout>('embedded');
    element('registration').hidden = true;
    Dues.mount(element('frame'), checkout, {
      onResult: ({ id }) => window.location.assign(`/demo/result?checkoutId=${id}`),
    });
  },
  hosted: showHostedFields,
  secure: () => showHostedFields(true),
  offsite: showBank,
  direct() {
    element('registration').hidden = true;
    element('direct').hidden = false;
    return Promise.resolve();
  },
};

async function payDirectly(): Promise<void> {
  const { apiKey, host, scriptUrl } = await askPlatform<{ apiKey: string; host: string; scriptUrl: string }>('key');
  await loadScript(scriptUrl);
  const { number, month, year, cvv } = valuesOf('direct');
  const card = {
    CARDNUM: number?.replace(/\D/g, ''),
    CARDEXPMM: month?.padStart(2, '0'),
    CARDEXPYYYY: year,
    CARDCVV: cvv,
  };
  const { tokenized, text, ott } = await new InterPay().tokenize(host, apiKey, card);
  if (!tokenized) throw new Error(`Check the card: ${text}`);
  await charge({ oneTimeToken: ott });
}

const FORMS: Record<string, () => Promise<unknown>> = {
  direct: payDirectly,
  hosted: payWithHostedFields,
  offsite: goToBank,
};

document.addEventListener('submit', (event) => {
  event.preventDefault();
  const formId = (event.target as HTMLFormElement).id;
  const work = FORMS[formId] ?? WAYS[(event.submitter as HTMLButtonElement).value];
  if (work) busy(work);
});

const clock = document.querySelector<HTMLButtonElement>('#clock');
clock?.addEventListener('click', () =>
  busy(() => askPlatform('clock', { dueOn: clock.value }).then(() => window.location.reload())),
);
