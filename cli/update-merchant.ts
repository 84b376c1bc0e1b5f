import { FLAGS as ADDING } from './add-merchant.js';
import { command, EXIT, UsageError } from './command.js';
import { API_FLAGS, connect } from './connect.js';

const YES_OR_NO = ['yes', 'no'] as const;

// A secret is read only from its flag here: a variable left in the shell must not replace a club's password.
const FLAGS = {
  name: { ...ADDING.name, required: false },
  'time-zone': { value: 'ZONE', help: 'Such as America/Vancouver' },
  currency: { value: 'CODE', help: 'Such as CAD' },
  locale: { choices: ['en', 'fr'], help: "The default language of payers' pages and mail" },
  'contact-email': ADDING['contact-email'],
  'contact-phone': { value: 'NUMBER', help: 'Shown in mail' },
  'contact-address': { value: 'TEXT', help: 'The postal address, shown in mail' },
  'terminal-id': ADDING['terminal-id'],
  password: { ...ADDING.password, env: undefined },
  'dynamic-urls': { ...ADDING['dynamic-urls'], choices: YES_OR_NO },
  'customer-pay': { ...ADDING['customer-pay'], choices: YES_OR_NO },
  'environment-key': ADDING['environment-key'],
  'gateway-token': ADDING['gateway-token'],
  'access-secret': { ...ADDING['access-secret'], env: undefined },
  'signing-secret': { ...ADDING['signing-secret'], env: undefined },
  ...API_FLAGS,
} as const;

const isYes = (answer: string | undefined): boolean | undefined =>
  answer === undefined ? undefined : answer === 'yes';

function unlessEmpty<Fields extends object>(fields: Fields): Fields | undefined {
  return Object.values(fields).some((value) => value !== undefined) ? fields : undefined;
}

export const updateMerchant = command(
  {
    argument: 'ID',
    about: 'Changes the settings that its flags name, and no others. It takes an admin key.',
    flags: FLAGS,
  },
  async ({ io, flags, argument: id, print }) => {
    const patch = unlessEmpty({
      name: flags.name,
      timeZone: flags['time-zone'],
      currency: flags.currency,
      locale: flags.locale,
      contact: unlessEmpty({
        email: flags['contact-email'],
        phone: flags['contact-phone'],
        address: flags['contact-address'],
      }),
      sportspay: unlessEmpty({
        terminalId: flags['terminal-id'],
        password: flags.password,
        dynamicUrls: isYes(flags['dynamic-urls']),
        customerPay: isYes(flags['customer-pay']),
      }),
      spreedly: unlessEmpty({
        environmentKey: flags['environment-key'],
        gatewayToken: flags['gateway-token'],
        accessSecret: flags['access-secret'],
        signingSecret: flags['signing-secret'],
      }),
    });
    if (patch === undefined) throw new UsageError('Name a setting to change, such as --password -.');
    const merchant = await connect(io, flags).merchant(id).updateMerchant(patch);
    print(merchant, `Saved ${merchant.name}. The change holds everywhere within 30 seconds.`);
    return EXIT.done;
  },
);
