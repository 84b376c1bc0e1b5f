import { command, EXIT, oneOf } from './command.js';
import { API_FLAGS, connect } from './connect.js';

const MEANINGS = {
  catching_up: "Dues is on hold, and is still reading the gateways' books.",
  awaiting_release: 'Dues is on hold, and has caught up. Deal with what is listed, then run dues restore release.',
  released: 'Dues has been released. What was waiting goes on within about ten minutes.',
};

export const restore = command(
  {
    argument: 'ACTION',
    about: `After a restore of the table. It takes a platform-wide admin key.
"status" says how far Dues has got, and lists what a person must confirm. "release" lets Dues charge again.`,
    flags: { 'confirm-open-items': { help: 'Release although some of them are open' }, ...API_FLAGS },
  },
  async ({ io, flags, argument, print }) => {
    const action = oneOf('ACTION', ['status', 'release'], argument);
    const dues = connect(io, flags);
    const state = await (action === 'release'
      ? dues.releaseRestore({ confirmOpenItems: flags['confirm-open-items'] })
      : dues.getRestore());
    const isOnHold = state.status !== null && state.status !== 'released';
    const items = [];
    if (isOnHold) for await (const item of dues.listRestoreItems()) items.push(item);
    const lines = items.map(
      ({ merchantId, id, objectId, summary }) => `${merchantId} ${id} ${objectId ?? ''}\n  ${summary}`,
    );
    print(
      { ...state, items },
      [...lines, state.status ? MEANINGS[state.status] : 'This table has not been restored.'].join('\n'),
    );
    return isOnHold ? EXIT.needsAttention : EXIT.done;
  },
);
