import { createRequire } from 'node:module';
import { GroovelogError, reasonOf } from '../errors.js';

const require = createRequire(import.meta.url);

/** Finds a package without running any of it. */
export function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** `purpose` opens the message: "MIDI". */
export function mustBeInstalled(name: string, purpose: string): void {
  if (isInstalled(name)) return;
  const message = `${purpose} needs a package that is not installed: run \`npm install ${name}\``;
  throw new GroovelogError('unsupported', message);
}

/** Only for a child process. `advice` says what to do about a missing system library. */
export function loadPackage(name: string, advice: string): unknown {
  try {
    return require(name);
  } catch (cause) {
    const message = `${name} could not be loaded (${reasonOf(cause)}): ${advice}`;
    throw new GroovelogError('unsupported', message, { cause });
  }
}
