// A deck's source is made of runs, laid over each other in order. Each is one way of playing its music.
import { type Path, slopeOf } from '../time/path.js';
import type { Segment } from './segments.js';
import { type Faded, rampIn } from './span.js';

export interface Run extends Faded {
  readonly file: string;
  /** Whether a move made it, so that it reads the music away from the deck's own place. */
  readonly isDetour: boolean;
  /** What is read, over frames of the mix: the music, or with `stretch` the stretched music. None is silence. */
  readonly path?: Path;
  readonly stretch?: {
    /** Frames of the music, negated if it goes backwards, over frames of the stretched music. */
    readonly path: Path;
    readonly isBackwards: boolean;
    /** Whether the music goes on unstretched after it. */
    readonly settles: boolean;
  };
}

/**
 * How to go along `path` through the music while each piece sounds at a pitch of its own: the music
 * is stretched to the length that reading it at those pitches takes. The path keeps one direction.
 */
export function pitched(
  path: Path,
  pitchOf: (piece: number) => number,
  settles = false,
): Pick<Run, 'path' | 'stretch'> {
  const { times, positions } = path;
  const read = [0];
  for (let i = 1; i < times.length; i++) {
    read.push(read[i - 1]! + (times[i]! - times[i - 1]!) * pitchOf(i - 1));
  }
  const isBackwards = slopeOf(path, 0) < 0;
  const forward = { times: read, positions: isBackwards ? positions.map((p) => -p) : positions };
  return { path: { times, positions: read }, stretch: { path: forward, isBackwards, settles } };
}

/** The segment as it plays with no moves. Where its speed is 1, its samples pass unchanged. */
export function plainRuns({ start, end, file, keylock, path }: Segment): Run[] {
  const run = { file, isDetour: false, fadeIn: 0, fadeOut: 0 };
  if (!keylock) return [{ ...run, start, end, path }];

  const parts = splitAtLevels(path).map((part) => {
    const interval = { start: part.times[0]!, end: part.times.at(-1)! };
    const isLevel = slopeOf(part, 0) === 1;
    const fadeIn = !isLevel && interval.start > start ? rampIn(interval) : 0;
    const fadeOut = !isLevel && interval.end < end ? rampIn(interval) : 0;
    return { ...run, ...interval, fadeIn, fadeOut, path: part, isLevel };
  });
  const [below, above]: [Run[], Run[]] = [[], []];
  for (const [i, { isLevel, ...part }] of parts.entries()) {
    if (isLevel) {
      const [lead, tail] = [parts[i - 1]?.fadeOut ?? 0, parts[i + 1]?.fadeIn ?? 0];
      below.push({ ...part, start: part.start - lead, end: part.end + tail });
    } else {
      above.push({ ...part, ...pitched(part.path, () => 1, part.end < end) });
    }
  }
  return [...below, ...above];
}

/** Cuts a path wherever its slope becomes 1 or stops being 1. */
function splitAtLevels(path: Path): Path[] {
  const { times, positions } = path;
  const isLevel = (piece: number) => slopeOf(path, piece) === 1;
  const parts: Path[] = [];
  for (let first = 0, knot = 1; knot < times.length; knot++) {
    if (knot < times.length - 1 && isLevel(knot) === isLevel(first)) continue;
    parts.push({
      times: times.slice(first, knot + 1),
      positions: positions.slice(first, knot + 1),
    });
    first = knot;
  }
  return parts;
}
