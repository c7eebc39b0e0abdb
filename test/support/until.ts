import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `check` gives something, and takes a throw as "not yet". */
export async function until(check, what = String(check)) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(5)) {
    const found = await Promise.resolve()
      .then(check)
      .catch(() => undefined);
    if (found) return found;
  }
  throw new Error(`waited a minute for ${what}`);
}
