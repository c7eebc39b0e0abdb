// Ties a server's life to its session's.
import { GroovelogError } from '../errors.js';
import { satisfying } from '../validate.js';
import { LiveSession } from './session.js';

export const SESSION = satisfying<LiveSession>(
  'a LiveSession',
  (value) => value instanceof LiveSession,
);

/** Closes the server when the session closes, until `signal` aborts. Fails if the session is closed already. */
export async function closeWithSession(
  session: LiveSession,
  server: { close(): Promise<void> },
  signal: AbortSignal,
): Promise<void> {
  const subscription = session.states$.subscribe({ complete: () => void server.close() });
  signal.addEventListener('abort', () => subscription.unsubscribe());
  if (!subscription.closed) return;
  await server.close();
  throw new GroovelogError('closed', 'the session is closed');
}
