import * as z from 'zod';
import { type Call, fieldError, header, notFound, ok, owned, parse, Refusal, type Reply, refusal } from './call.js';
import type { Json, Receiver } from './records.js';

/** Production receivers have hosts that the vendor fixes. */
const FIXED_HOSTS = new Map([['sabre', 'sftp://sabre.example']]);

const credentials = z.array(z.object({ name: z.string(), value: z.string(), safe: z.boolean().optional() }));
const createSchema = z.object({
  receiver: z.object({
    receiver_type: z.string(),
    hostnames: z.string().optional(),
    protocol: z.object({ user: z.string(), password: z.string() }).optional(),
    credentials: credentials.nullish(),
  }),
});
const updateSchema = z.object({ receiver: z.object({ credentials }) });

export function receiverView(receiver: Receiver): Json {
  return {
    ...header(receiver),
    receiver_type: receiver.type,
    company_name: receiver.type.toUpperCase(),
    hostnames: receiver.hostnames,
    state: receiver.redacted ? 'redacted' : 'retained',
    credentials:
      receiver.credentials?.map(({ name, value, safe = false }) => ({ name, safe, ...(safe && { value }) })) ?? null,
    ...(receiver.user !== undefined && { protocol: { user: receiver.user } }),
  };
}

export function findReceiver(call: Call): Receiver {
  return owned(call, call.state.receivers, call.token) ?? notFound('receiver');
}

export function createReceiver({ state, environment, body }: Call): Reply {
  const { receiver_type: type, protocol, ...request } = parse(createSchema, body).receiver;
  const fixed = FIXED_HOSTS.get(type);
  if (type !== 'test' && fixed === undefined) {
    throw refusal(403, 'unknown_receiver_type', 'The specified receiver_type is not supported');
  }
  if (fixed !== undefined && request.hostnames !== undefined) {
    throw refusal(422, 'hostnames_not_allowed', "You can't assign a custom hostname to a production receiver.");
  }
  const hostnames = fixed ?? request.hostnames;
  if (!hostnames) throw new Refusal(422, [fieldError('hostnames', 'blank', "can't be blank")]);
  const fields = { type, hostnames, user: protocol?.user, credentials: request.credentials ?? null };
  const receiver = { ...state.newRecord(environment.key), ...fields };
  state.save(state.receivers, receiver);
  return { status: 201, body: { receiver: receiverView(receiver) } };
}

export function showReceiver(call: Call): Reply {
  return ok({ receiver: receiverView(findReceiver(call)) });
}

export function updateReceiver(call: Call): Reply {
  call.state.save(call.state.receivers, { ...findReceiver(call), ...parse(updateSchema, call.body).receiver });
  return showReceiver(call);
}

export function redactReceiver(call: Call): Reply {
  call.state.save(call.state.receivers, { ...findReceiver(call), redacted: true, credentials: null });
  return showReceiver(call);
}
