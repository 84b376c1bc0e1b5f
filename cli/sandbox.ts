import { runSandboxCommand } from '#sandbox/command.js';
import { type Command, EXIT } from './command.js';

/** The very command behind `npm start`, which reads its own flags and goes on until it is interrupted. */
export const sandbox: Command = async (_name, args) => {
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  await runSandboxCommand(args);
  return EXIT.done;
};
