import { DuesError, type MerchantClient } from '#lib/client/index.js';
import { columns, command, EXIT, UsageError, type Values } from './command.js';
import { API_FLAGS, connect } from './connect.js';

export const FLAGS = {
  name: { value: 'NAME', required: true, help: 'As payers see it' },
  'time-zone': { value: 'ZONE', help: 'The default is America/Toronto' },
  currency: { value: 'CODE', help: 'The default is CAD' },
  locale: { choices: ['en', 'fr'], help: 'The default is en' },
  'contact-email': { value: 'ADDRESS', help: "Where payers' replies go" },
  'terminal-id': { value: 'ID', help: 'The SportsPay terminal' },
  password: { value: 'SECRET', env: 'DUES_SPORTSPAY_PASSWORD', secret: true, help: "The terminal's password" },
  'dynamic-urls': { help: 'The terminal has the DYNAMICURL option' },
  'customer-pay': { help: 'The contract passes the processing fee on to the payer' },
  'environment-key': { value: 'KEY', help: 'The Spreedly environment' },
  'gateway-token': { value: 'TOKEN', help: 'The gateway in that environment' },
  'access-secret': { value: 'SECRET', env: 'DUES_SPREEDLY_ACCESS_SECRET', secret: true, help: 'For Spreedly' },
  'signing-secret': { value: 'SECRET', env: 'DUES_SPREEDLY_SIGNING_SECRET', secret: true, help: 'For its callbacks' },
  replace: { help: 'Replace a merchant that exists. Settings left out return to their defaults; gateways stay' },
  ...API_FLAGS,
} as const;
type Flags = Values<typeof FLAGS>;
type Request = Parameters<MerchantClient['putMerchant']>[0];

function sportspayOf(flags: Flags): Request['sportspay'] {
  const { 'terminal-id': terminalId, password, 'dynamic-urls': dynamicUrls, 'customer-pay': customerPay } = flags;
  if (terminalId === undefined && !dynamicUrls && !customerPay) return undefined;
  if (!terminalId || !password) throw new UsageError('SportsPay needs both --terminal-id and --password.');
  return { terminalId, password, dynamicUrls, customerPay };
}

function spreedlyOf(flags: Flags): Request['spreedly'] {
  const { 'environment-key': environmentKey, 'gateway-token': gatewayToken, 'access-secret': accessSecret } = flags;
  if (environmentKey === undefined && gatewayToken === undefined) return undefined;
  if (!environmentKey || !gatewayToken || !accessSecret) {
    throw new UsageError('Spreedly needs --environment-key, --gateway-token and --access-secret.');
  }
  return { environmentKey, gatewayToken, accessSecret, signingSecret: flags['signing-secret'] };
}

async function exists(club: MerchantClient): Promise<boolean> {
  try {
    await club.getMerchant();
    return true;
  } catch (error) {
    if (error instanceof DuesError && error.status === 404) return false;
    throw error;
  }
}

export const addMerchant = command(
  { argument: 'ID', about: 'Adds a club or league under an id of your choice. It takes an admin key.', flags: FLAGS },
  async ({ io, flags, argument: id, print }) => {
    const { name, currency, locale, 'time-zone': timeZone } = flags;
    const contact = flags['contact-email'] === undefined ? undefined : { email: flags['contact-email'] };
    const request = {
      name,
      currency,
      timeZone,
      locale,
      contact,
      sportspay: sportspayOf(flags),
      spreedly: spreedlyOf(flags),
    };
    const club = connect(io, flags).merchant(id);
    if (!flags.replace && (await exists(club)))
      throw new Error(`${id} exists already. Change it with dues update-merchant, or pass --replace.`);
    const merchant = await club.putMerchant(request);
    const urls = columns([
      ['Return URL', merchant.returnUrl],
      ['Notification URL', merchant.notificationUrl ?? ''],
    ]);
    print(
      merchant,
      `Saved ${merchant.name} as ${id}.${merchant.sportspay ? ` Give these to SportsPay:\n${urls}` : ''}`,
    );
    return EXIT.done;
  },
);
