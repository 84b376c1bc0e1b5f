import { mountHostedFields, type Tokenization, tokenFrom } from '../spreedly/hosted-fields.js';
import { chargeSecurely, showEuros } from './europe.js';
import { askPlatform, charge, element, valuesOf } from './page.js';

let fields: Awaited<ReturnType<typeof mountHostedFields>> | undefined;
/** Set while the European club is being paid. */
let secureEnvironment: string | undefined;

export async function showHostedFields(isSecure = false): Promise<void> {
  fields?.destroy();
  element('registration').hidden = true;
  element('hosted').hidden = false;
  if (isSecure) showEuros();
  element('secure-cards').hidden = !isSecure;
  const tokenization = await askPlatform<Tokenization>(isSecure ? 'europe/tokenization' : 'tokenization');
  secureEnvironment = isSecure ? tokenization.auth.environment_key : undefined;
  fields = await mountHostedFields(tokenization);
}

export async function payWithHostedFields(): Promise<void> {
  if (fields === undefined) return;
  const { month = '', year = '' } = valuesOf('hosted');
  const result = await tokenFrom(fields, { name: valuesOf('registration').name ?? '', month, year });
  if ('token' in result)
    return secureEnvironment
      ? chargeSecurely(result.token, secureEnvironment)
      : charge({ spreedlyToken: result.token });
  if (result.isSpent) await showHostedFields(secureEnvironment !== undefined);
  throw new Error(`Check the card: ${result.message}`);
}
