// Calls between the benchmark and the processes that it starts.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** In the child. It ends with its parent. */
export function answerWith(methods) {
  process.on('message', async ({ id, method, args }) => {
    try {
      process.send({ id, result: await methods[method](...args) });
    } catch (error) {
      process.send({ id, error: error.stack });
    }
  });
  process.on('disconnect', () => process.exit());
}

/** In the parent. What the child prints is kept in `output`. */
export function startRemote(file, options) {
  const child = fork(file, { execArgv: [], silent: true, ...options });
  const waiting = new Map();
  const ended = once(child, 'exit');
  let calls = 0;
  const remote = {
    pid: child.pid,
    output: '',
    call: (method, ...args) =>
      new Promise((resolve, reject) => {
        calls += 1;
        waiting.set(calls, { resolve, reject });
        child.send({ id: calls, method, args });
      }),
    stop() {
      if (child.connected) child.disconnect();
      return ended;
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (remote.output += text));
  child.on('message', ({ id, result, error }) => {
    const { resolve, reject } = waiting.get(id);
    waiting.delete(id);
    if (error) reject(new Error(error));
    else resolve(result);
  });
  child.on('exit', () => {
    for (const { reject } of waiting.values()) reject(new Error(`${file} ended:\n${remote.output}`));
  });
  return remote;
}
