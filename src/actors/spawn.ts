import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Asking a sound or display server that has hung never ends. */
export const START_LIMIT_MS = 15_000;

/** In Electron the executable is the application, unless it is told to be Node. */
export function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' };
}

/**
 * Starts a file of `workers/` in a process of its own. That is out of reach of Ctrl-C, which a host may
 * survive, so it must end itself when its channel closes.
 */
export function spawnWorker(name: string, stdio: StdioOptions, env = {}): ChildProcess {
  const entry = fileURLToPath(new URL(`../../workers/${name}.js`, import.meta.url));
  const options = { stdio, detached: true, windowsHide: true };
  return spawn(process.execPath, [entry], { ...options, env: { ...childEnvironment(), ...env } });
}
