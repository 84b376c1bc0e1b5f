// Values for `world.intercept`: ways for a function to fail that no gateway fault can produce.
import { unpacked } from '#lib/base/records/packing.js';

const killed = () => Promise.reject(new Error('The function was killed'));

/** Kills one invocation at the first matching call: from then on it can write and send nothing. */
function die(when: 'before' | 'after', call: 'put' | 'transport', matches) {
  let armed = true;
  return (services) => {
    let dead = false;
    const guard =
      (name, real) =>
      async (...args) => {
        if (dead) return killed();
        if (!armed || name !== call || !matches(unpacked(args[0]))) return real(...args);
        armed = false;
        if (when === 'after') await real(...args);
        dead = true;
        return killed();
      };
    return {
      ...services,
      table: { ...services.table, put: guard('put', services.table.put) },
      queues: { send: guard('send', services.queues.send) },
      transport: guard('transport', services.transport),
    };
  };
}

export const dieBefore = (call: 'put' | 'transport', matches) => die('before', call, matches);
export const dieAfter = (call: 'put' | 'transport', matches) => die('after', call, matches);

/** No connection can be opened to these origins. */
export function unreachable(...origins: string[]) {
  return (services) => ({
    ...services,
    transport: async (request) =>
      origins.includes(new URL(request.url).origin) ? { kind: 'not_sent' } : services.transport(request),
  });
}
