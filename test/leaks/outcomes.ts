// The ways in which a cycle can go. Each throws if it went another, since nothing would then be tried.
import { GroovelogError } from 'groovelog';

/** Gives the object, once `use` has had it. */
export async function used(opening, use) {
  const object = await opening;
  await use(object);
  return object;
}

export async function refused(opening) {
  const outcome = await opening.catch((error) => error);
  if (!(outcome instanceof GroovelogError)) throw new Error('no refusal', { cause: outcome });
}

/** Aborts a job at its first report of progress. */
export async function cancelled(start) {
  const controller = new AbortController();
  const reason = new Error('cancelled');
  const job = start({ signal: controller.signal, onProgress: () => controller.abort(reason) });
  const outcome = await job.catch((error) => error);
  if (outcome !== reason) throw new Error(`not cancelled: ${start}`, { cause: outcome });
}

/** One that outlives every job, as a server's does, so that a listener left on it shows. */
export function lastingSignal(own) {
  const { signal } = new AbortController();
  own({ emitter: signal, close() {} });
  return signal;
}
