// What Lambda's runtime does: loads the handler that the environment names, and calls it with each event.
import { pathToFileURL } from 'node:url';

const [file, name] = process.env._HANDLER.split('.');
const loading = import(pathToFileURL(`${process.env.LAMBDA_TASK_ROOT}/${file}.mjs`).href);

process.on('message', async ({ id, event, timeoutMs }) => {
  try {
    const handler = (await loading)[name];
    process.send({ id, result: await handler(event, { getRemainingTimeInMillis: () => timeoutMs }) });
  } catch (error) {
    process.send({ id, error: error.stack });
  }
});
process.on('disconnect', () => process.exit());
