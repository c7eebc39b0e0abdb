// Moves are laid over the deck's plain runs, which go on unheard. So the deck comes back to just where
// it would have been, and no sample outside a move changes.
import { type Path, positionAt, slicePath, slopeOf } from '../../time/path.js';
import type { Frames } from '../../time/units.js';
import { pitched, type Run } from '../runs.js';
import { partsOf, Schedule } from '../schedule.js';
import { MAX_SPEED, type Segment } from '../segments.js';
import { type Interval, rampIn, type Span } from '../span.js';
import type { Motion, Move, MoveType } from './move.js';
import { pitch } from './pitch.js';
import { reverse } from './reverse.js';
import { scratch } from './scratch.js';
import { spin } from './spin.js';

const MOVES = { spin, scratch, reverse, pitch };

export type MoveSpan = Span<MoveType>;

export const isMove = (span: Span): span is MoveSpan => Object.hasOwn(MOVES, span.row.type);

/** A record that turns more slowly than this is silent. */
const MIN_SPEED = 1e-4;

/** A motion under way: it was at `from` in the music when the plain deck was at `since`. */
interface Course extends Motion {
  readonly from: number;
  readonly since: number;
}

const PLAIN: Course = { speed: 1, isVinyl: false, from: 0, since: 0 };

const follow = ({ from, since, speed }: Course, plain: number) => from + speed * (plain - since);

interface Leg extends Interval {
  readonly course: Course;
  readonly pitch: number;
}

type Held = Move & { readonly start: Frames };

/** Gives the detours of each of a deck's segments, which must come in order. `spans` are in order too. */
export function detourMaker(spans: readonly MoveSpan[]): (segment: Segment) => Run[] {
  const schedule = new Schedule(spans, ({ row, start }): Held => {
    return { ...(MOVES[row.type] as (row: MoveSpan['row']) => Move)(row), start };
  });
  return (segment) => {
    const legs = legsOf(segment, schedule);
    return legs.map((leg, i) => {
      const next = legs[i + 1];
      // One move hands straight over to the next, with none of the plain deck between them.
      const overlap = next?.start === leg.end ? rampIn(next) : undefined;
      const [start, end] = [leg.start, leg.end + (overlap ?? 0)];
      return {
        start,
        end,
        fadeIn: start > segment.start ? rampIn(leg) : 0,
        fadeOut: overlap === undefined && end < segment.end ? rampIn(leg) : 0,
        file: segment.file,
        isDetour: true,
        ...soundOf(leg, slicePath(segment.path, start, end), segment.keylock),
      };
    });
  };
}

function legsOf(segment: Segment, schedule: Schedule<MoveSpan, Held>): Leg[] {
  const courses = new Map<Held, Course>();
  const legs: Leg[] = [];
  for (const [{ start, end }, moves] of partsOf(schedule, segment)) {
    const since = positionAt(segment.path, start);
    let course = PLAIN;
    let pitch = 1;
    for (const move of moves) {
      pitch *= move.pitch ?? 1;
      if (!move.motion) continue;
      if (!courses.has(move)) {
        // A cue inside a scratch moves the needle.
        const dropped = move.start === start ? move.motion.from : undefined;
        courses.set(move, { ...move.motion, since, from: dropped ?? follow(course, since) });
      }
      course = courses.get(move)!;
    }
    if (course === PLAIN && pitch === 1) continue;
    const last = legs.at(-1);
    const goesOn = last?.end === start && last.course === course && last.pitch === pitch;
    legs.push({ start: goesOn ? legs.pop()!.start : start, end, course, pitch });
  }
  return legs;
}

function soundOf({ course, pitch }: Leg, plain: Path, keylock: boolean): Partial<Run> {
  const speed = Math.abs(course.speed);
  if (speed < MIN_SPEED) return {};
  const path = { ...plain, positions: plain.positions.map((each) => follow(course, each)) };
  const pitchOf = (piece: number) => {
    const rate = slopeOf(plain, piece);
    return course.isVinyl ? rate * speed : keylock ? 1 : rate;
  };
  const needsNoStretch = (_: number, piece: number) =>
    pitchOf(piece) === slopeOf(plain, piece) * speed;
  if (pitch === 1 && plain.times.slice(1).every(needsNoStretch)) return { path };
  const held = (value: number) => Math.max(1 / MAX_SPEED, Math.min(MAX_SPEED, value));
  return pitched(path, (piece) => held(pitchOf(piece) * pitch));
}
