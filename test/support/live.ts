import { LiveSession } from 'groovelog/live';
import { listNotes } from 'groovelog/score';

/** Runs a test on an unheard session. `heard` fills with `[pitch, velocity]`, and `errors` with messages. */
export async function withSession(options, work) {
  const session = await LiveSession.open({ output: 'null', soundFont: 'builtin', ...options });
  const [heard, errors] = [[], []];
  session.notes$.subscribe(({ pitch, velocity }) => heard.push([pitch, velocity]));
  session.errors$.subscribe(({ message }) => errors.push(message));
  const struck = () => heard.filter(([, velocity]) => velocity > 0).map(([pitch]) => pitch);
  try {
    return await work(session, { heard, struck, errors });
  } finally {
    await session.close();
  }
}

/** As `pitch@beat`, in order. */
export const placesOf = (score) =>
  listNotes(score)
    .sort((a, b) => a.startBeat - b.startBeat || a.pitch - b.pitch)
    .map(({ pitch, startBeat }) => `${pitch}@${startBeat}`)
    .join(' ');

export const recordOf = async (session) => placesOf(await session.exportScore());
