// Beat matching: where in its music a deck stands at each frame of the mix.
import { GroovelogError, quote } from '../errors.js';
import type { Path } from '../time/path.js';
import type { TempoMap } from '../time/tempo-map.js';
import type { Beats, Frames } from '../time/units.js';
import { nameRow } from './lint.js';
import type { Play } from './plays.js';
import type { Interval } from './span.js';
import type { TrackMusic } from './track.js';

/** A deck plays its music at most this many times faster or slower than it is. */
export const MAX_SPEED = 16;
/** Rounding can part two tempo changes that share a beat by a few frames. */
const SLIVER = 16;

/** One music, playing on unbroken from a load or a cue. */
export interface Segment extends Interval {
  readonly file: string;
  readonly keylock: boolean;
  /** Frames of the music over frames of the mix. At the music's own tempo it steps by whole frames. */
  readonly path: Path;
}

export interface Tempos {
  readonly mix: TempoMap;
  readonly music: TempoMap;
}

/** In order; none is empty. */
export function segmentsOf(play: Play, music: TrackMusic, tempos: Tempos): Segment[] {
  const { load } = play;
  const segments: Segment[] = [];
  let at = load.at;
  let from: Frames | undefined = music.firstBeat;
  for (const row of [...play.rows, play.unload!]) {
    if (row.type !== 'cue' && row.type !== 'pause' && row.type !== 'unload') continue;
    const [start, end] = [tempos.mix.frameAt(at), tempos.mix.frameAt(row.at)];
    if (from !== undefined && end > start) {
      const path = matchBeats(tempos, at, row.at, from - music.firstBeat, (mixBpm, bpm) => {
        const why = `${quote(music.title)} is at ${bpm} BPM where the mix is at ${mixBpm}, and a deck plays at 1/${MAX_SPEED} to ${MAX_SPEED} times its music's speed`;
        return new GroovelogError('out_of_range', `${nameRow(load)}: ${why}`);
      });
      const positions = path.positions.map((position) => position + music.firstBeat);
      const keylock = load.keylock ?? true;
      segments.push({ start, end, file: music.path, keylock, path: { ...path, positions } });
    }
    at = row.at;
    from = row.type === 'cue' ? row.frame : undefined;
  }
  return segments;
}

/** Each knot is worked out from the beats, so no error builds up. Positions count from the first beat. */
function matchBeats(
  { mix, music }: Tempos,
  at: Beats,
  until: Beats,
  from: Frames,
  outOfRange: (mixBpm: number, bpm: number) => Error,
): Path {
  const [start, end] = [mix.frameAt(at), mix.frameAt(until)];
  const rounding = start - mix.exactFrameAt(at);
  const ahead = music.beatAt(from) - at;
  const positionAt = (frame: Frames) => music.exactFrameAt(mix.beatAt(frame - rounding) + ahead);
  const changes = [
    ...mix.changesWithin(at, until),
    ...music.changesWithin(at + ahead, until + ahead).map((beat) => beat - ahead),
  ].map((beat) => Math.round(mix.exactFrameAt(beat) + rounding));

  const times = [start];
  for (const change of changes.sort((a, b) => a - b)) {
    if (change - times.at(-1)! > SLIVER && end - change > SLIVER) times.push(change);
  }
  times.push(end);

  const positions = [from];
  let wasLevel = true;
  for (let i = 1; i < times.length; i++) {
    const middle = (times[i - 1]! + times[i]!) / 2;
    const [mixBpm, bpm] = [mix.bpmAt(middle - rounding), music.bpmAt(positionAt(middle))];
    if (mixBpm > bpm * MAX_SPEED || bpm > mixBpm * MAX_SPEED) throw outOfRange(mixBpm, bpm);
    const isLevel = mixBpm === bpm;
    if (isLevel && !wasLevel) positions[i - 1] = Math.round(positions[i - 1]!);
    const level = positions[i - 1]! + times[i]! - times[i - 1]!;
    const exact = positionAt(times[i]!);
    positions.push(isLevel && Math.abs(level - exact) <= SLIVER ? level : exact);
    wasLevel = isLevel;
  }
  return { times, positions };
}
