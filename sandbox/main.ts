import { runSandboxCommand } from './command.js';

const PARENT_CHECK_MS = 200;

// npm passes a signal only to its shell, and some shells then end without passing it on.
if (process.env.npm_lifecycle_event === 'start') {
  const shell = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === shell) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS).unref();
}

await runSandboxCommand(process.argv.slice(2));
