import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import type { Bus } from '../core/ports.js';
import type { Connect } from './connect.js';

export function eventBridgeBus(connect: Connect, EventBusName: string): Bus {
  const client = connect('events', EventBridgeClient);
  return {
    async put(entries) {
      const Entries = entries.map(({ type, detail }) => ({
        EventBusName,
        Source: 'dues',
        DetailType: type,
        Detail: detail,
      }));
      const reply = await client.send(new PutEventsCommand({ Entries }));
      return entries.map((_, i) => reply.Entries?.[i]?.EventId !== undefined && !reply.Entries[i].ErrorCode);
    },
  };
}
