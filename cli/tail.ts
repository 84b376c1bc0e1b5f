import { command, EXIT, wholeNumber } from './command.js';
import { connect, MERCHANT_FLAGS } from './connect.js';

export const tail = command(
  {
    about: "Prints a merchant's last events, then each new one until it is interrupted. --json prints one a line.",
    flags: {
      offset: {
        value: 'OFFSET',
        help: 'An offset, -n for the last n (the default is -10), earliest, latest or a time',
      },
      type: { value: 'LIST', help: 'Only these types or families, such as payment.*,plan.completed' },
      object: { value: 'ID', help: "Only this object's events" },
      count: { value: 'N', help: 'Stop after this many' },
      'no-follow': { help: "Stop at the log's end" },
      ...MERCHANT_FLAGS,
    },
  },
  async ({ io, flags, print }) => {
    const { offset = '-10', type, object: objectId, count } = flags;
    let left = count === undefined ? Infinity : wholeNumber('count', count, Number.MAX_SAFE_INTEGER);
    const club = connect(io, flags).merchant(flags.merchant);
    for await (const event of club.events({ offset, type, objectId, follow: !flags['no-follow'] })) {
      print(
        event,
        [String(event.offset).padStart(6), event.createdAt, event.type.padEnd(28), event.objectId].join('  '),
      );
      left -= 1;
      if (left === 0) break;
    }
    return EXIT.done;
  },
);
