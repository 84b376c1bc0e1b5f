// Spreedly's Hosted Fields. The number and the security code stay in its frames, and the page gets only a token.
import { loadScript } from '../load-script.js';

/** The part of Dues's answer to `POST ~/spreedly/tokenizations` that is needed here. */
export interface Tokenization {
  auth: Record<string, string>;
  scripts: { hostedFields: string; hostedFieldsIntegrity?: string | null };
}

type Failure = string | { message?: string; errors?: { message: string }[] };

interface HostedFields {
  on(event: 'ready', handle: () => void): void;
  on(event: 'error', handle: (failure: Failure) => void): void;
  on(event: 'tokenGenerated', handle: (result: { tokenResponse: { payment_method: { token: string } } }) => void): void;
  removeHandlers(): void;
  inAppElements(containers: Record<'number' | 'cvv', { containerId: string }>): void;
  setStyles(field: 'number' | 'cvv', styles: Record<string, string>): void;
  submit(holder: Record<string, string>): void;
  destroy(): void;
}

declare const SpreedlyHostedFields: (new (auth: Record<string, string>) => HostedFields) | undefined;

const READY_WITHIN_MS = 20_000;

const STYLES = {
  width: '100%',
  boxSizing: 'border-box',
  padding: '0.6rem',
  border: '0',
  font: '1rem system-ui, sans-serif',
};

/** The one script also has 3-D Secure and the offsite payment element. */
export async function loadLibrary({ scripts }: Tokenization): Promise<void> {
  if (typeof SpreedlyHostedFields === 'undefined')
    await loadScript(scripts.hostedFields, scripts.hostedFieldsIntegrity);
}

/** Puts the frames into the elements `card-number` and `card-cvv`. */
export async function mountHostedFields(tokenization: Tokenization): Promise<HostedFields> {
  await loadLibrary(tokenization);
  if (typeof SpreedlyHostedFields === 'undefined') throw new Error("The gateway's script did not load.");
  const fields = new SpreedlyHostedFields(tokenization.auth);
  await new Promise<void>((resolve, fail) => {
    setTimeout(() => fail(new Error("The gateway's card fields did not load.")), READY_WITHIN_MS);
    fields.on('ready', resolve);
    fields.inAppElements({ number: { containerId: 'card-number' }, cvv: { containerId: 'card-cvv' } });
  });
  fields.setStyles('number', STYLES);
  fields.setStyles('cvv', STYLES);
  return fields;
}

/** After a failure that `isSpent`, Spreedly has seen the signed values, and the next try needs new ones. */
export function tokenFrom(
  fields: HostedFields,
  { name, month, year }: { name: string; month: string; year: string },
): Promise<{ token: string } | { message: string; isSpent: boolean }> {
  return new Promise((resolve) => {
    fields.removeHandlers();
    fields.on('tokenGenerated', ({ tokenResponse }) => resolve({ token: tokenResponse.payment_method.token }));
    fields.on('error', (failure) => {
      if (typeof failure === 'string') resolve({ message: failure, isSpent: false });
      else
        resolve({
          message: failure.errors?.map(({ message }) => message).join(' ') ?? failure.message ?? '',
          isSpent: true,
        });
    });
    fields.submit({ full_name: name, month: month.trim().padStart(2, '0'), year: year.trim().padStart(4, '20') });
  });
}
