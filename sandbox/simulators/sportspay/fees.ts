import { type Complaint, cents, DECIMAL_AMOUNT } from './fields.js';
import type { Context, Message } from './gateway.js';
import type { Fees } from './records.js';
import { FORMAT_ERROR, refuse } from './wire.js';

const DIRECT = {
  format: FORMAT_ERROR,
  both: ['1040', 'ONLY PLATFEE OR PLATCHRG'],
  mixed: ['1040', 'ONLY PLATFEE OR PLATCHRG'],
  needless: ['1037', 'USERFEE NOT ALLOWED'],
  small: ['1037', 'USERFEE TOO SMALL'],
} satisfies Record<string, Complaint>;

const HOSTED: Record<keyof typeof DIRECT, Complaint> = {
  format: ['9032', 'INVALID USERFEE FORMAT'],
  both: ['9035', 'PLATFEE OR PLATCHRG'],
  mixed: ['9036', 'CANNOT MIX PLATFORM WITH PLATFEE OR PLATCHRG'],
  needless: ['9034', 'USERFEE NOT ALLOWED'],
  small: ['9033', 'INVALID USERFEE AMOUNT'],
};

/** The CustomerPay fee: a share of the amount and the platform's fee together, rounded up. */
export function quoteUserFee({ gateway, terminal }: Context, amount: number, platformFee = 0): number {
  if (terminal.customerPay !== true) return 0;
  return Math.ceil(((amount + platformFee) * gateway.readings.userFeeBasisPoints) / 10_000);
}

/** The fees of an instalment, which no message can name. */
export function instalmentFees(context: Context, amount: number): Fees {
  const userFee = context.gateway.readings.userFeeOnSchedules ? quoteUserFee(context, amount) : 0;
  return userFee === 0 ? {} : { userFee };
}

/** A Sale must state the user fee; a hosted page works it out; other messages may leave it out. */
export function readFees(message: Message, amount: number, kind: 'sale' | 'hosted' | 'other'): Fees {
  const { fields, terminal, gateway } = message;
  const complaints = kind === 'hosted' ? HOSTED : DIRECT;
  const [sent, fee, charge, platform] = ['USERFEE', 'PLATFEE', 'PLATCHRG', 'PLATFORM'].map((name) =>
    cents(fields, name, complaints.format, kind === 'hosted' ? DECIMAL_AMOUNT : undefined),
  );
  if (fee !== undefined && charge !== undefined) refuse(...complaints.both);
  if (platform !== undefined && (fee ?? charge) !== undefined) refuse(...complaints.mixed);
  if (terminal.customerPay !== true) {
    if (sent !== undefined && gateway.readings.needlessUserFee === 'refused') refuse(...complaints.needless);
    return { platformFee: fee, platformCharge: charge ?? platform };
  }
  const platformFee = fee ?? platform;
  const cost = quoteUserFee(message, amount, platformFee);
  const userFee = sent ?? { sale: 0, hosted: cost, other: undefined }[kind];
  if (userFee !== undefined && userFee < cost) refuse(...complaints.small);
  return { userFee, platformFee, platformCharge: charge };
}
