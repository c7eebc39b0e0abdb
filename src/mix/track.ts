import { GroovelogError, quote } from '../errors.js';
import type { Json, MixRow, MixRowOf, NoteRow, Stored, TempoRow } from '../events/rows.js';
import { TempoMap } from '../time/tempo-map.js';
import type { Frames } from '../time/units.js';

/** A music that a track plays. */
export interface TrackMusic {
  readonly title: string;
  readonly composer: string;
  /** Absolute. */
  readonly path: string;
  readonly bpm: number;
  readonly firstBeat: Frames;
  /** Its tempo map. */
  readonly rows: readonly Stored<TempoRow>[];
}

/** A mix and its notes as they were when rendered. It is frozen plain data, and outlives its editor. */
export interface Track {
  readonly title: string;
  /** The length in 48 kHz frames: up to the last unload, or until the pitched notes have died away. */
  readonly frames: Frames;
  readonly mix: readonly Stored<MixRow>[];
  readonly notes: readonly Stored<NoteRow>[];
  /** The project's keys that give its pitched notes their instruments and controllers, if it has any. */
  readonly scoreKeys?: Readonly<Record<string, Json>>;
  /** The music that the mix loads. */
  readonly music: readonly TrackMusic[];
  /** The head of each timeline that it came from, by the timeline's name. */
  readonly commits: Readonly<Record<string, string>>;
}

/** A note of a score. A chart's notes may have a pitch to sound, and are struck on their rails all the same. */
export const isPitched = ({ type, pitch }: NoteRow): boolean =>
  type === 'note' && pitch !== undefined;

/** Whether a note row bears on what the synth plays. */
export const isHeard = (row: NoteRow): boolean => row.type === 'BPM' || isPitched(row);

/** `rows` must be in order, with a tempo at beat 0. */
export function mixTempo(rows: readonly MixRow[]): TempoMap {
  return new TempoMap(rows.filter((row) => row.type === 'tempo'));
}

export function musicTempo({ bpm, rows }: TrackMusic): TempoMap {
  return new TempoMap([{ at: 0, bpm }, ...rows]);
}

export function mixLength(rows: readonly MixRow[]): Frames {
  const last = rows.findLast((row) => row.type === 'unload');
  return last ? mixTempo(rows).frameAt(last.at) : 0;
}

type Named = { readonly title: string; readonly composer: string };
type Wanted = Pick<MixRowOf<'load'>, 'title' | 'composer'>;

/** Gives a function that finds every music with a title, and with a composer if one is given. */
export function musicFinder<T extends Named>(music: Iterable<T>): (wanted: Wanted) => T[] {
  const byTitle = new Map<string, T[]>();
  for (const each of music) byTitle.set(each.title, [...(byTitle.get(each.title) ?? []), each]);
  return ({ title, composer }) =>
    (byTitle.get(title) ?? []).filter(
      (each) => composer === undefined || each.composer === composer,
    );
}

/** Why `matches`, which are not exactly one, are no answer. */
export function musicNotFound(
  wanted: Wanted,
  matches: readonly Named[],
  holder = 'project',
): GroovelogError {
  const title = quote(wanted.title);
  if (matches.length > 1) {
    const composers = matches.map(({ composer }) => quote(composer)).join(', ');
    const message = `more than one music is titled ${title}; give its composer: ${composers}`;
    return new GroovelogError('invalid_argument', message);
  }
  const by = wanted.composer ? ` by ${quote(wanted.composer)}` : '';
  return new GroovelogError('not_found', `the ${holder} has no music titled ${title}${by}`);
}
