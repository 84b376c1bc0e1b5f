import { mountHostedFields, type Tokenization, tokenFrom } from '../spreedly/hosted-fields.js';
import { askPlatform, charge, element, valuesOf } from './page.js';

let fields: Awaited<ReturnType<typeof mountHostedFields>> | undefined;

export async function showHostedFields(): Promise<void> {
  fields?.destroy();
  element('registration').hidden = true;
  element('hosted').hidden = false;
  fields = await mountHostedFields(await askPlatform<Tokenization>('tokenization'));
}

export async function payWithHostedFields(): Promise<void> {
  if (fields === undefined) return;
  const { month = '', year = '' } = valuesOf('hosted');
  const result = await tokenFrom(fields, { name: valuesOf('registration').name ?? '', month, year });
  if ('token' in result) return charge({ spreedlyToken: result.token });
  if (result.isSpent) await showHostedFields();
  throw new Error(`Check the card: ${result.message}`);
}
