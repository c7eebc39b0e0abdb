// The part of a score that `replay` asks for.
import { GroovelogError, quote } from '../../errors.js';
import { endOf } from '../../score/make.js';
import type { Score, Ticks } from '../../score/model.js';
import { segment } from '../../score/operations/time.js';
import { ScoreClock } from '../../score/timing.js';

const MINUTES_AND_SECONDS = /^(\d{1,9}):(\d{1,9}(?:\.\d+)?)$/;

/** `from` and `to` are each a time such as 1:30, or a marker's name. */
export function excerpt(score: Score, from?: string, to?: string): Score {
  if (from === undefined && to === undefined) return score;
  const start = from === undefined ? 0 : ticksAt(score, from);
  const end = to === undefined ? Infinity : ticksAt(score, to);
  if (end < start)
    throw new GroovelogError('invalid_argument', `${quote(to!)} is before ${quote(from!)}`);
  const last = endOf(score);
  return segment(score, Math.min(start, last), end < last ? end : undefined);
}

function ticksAt(score: Score, place: string): Ticks {
  const time = MINUTES_AND_SECONDS.exec(place);
  if (time)
    return Math.round(new ScoreClock(score).ticksAt(60 * Number(time[1]) + Number(time[2])));
  const marker = score.markers.findLast(({ text }) => text === place);
  if (marker) return marker.time;
  const message = `${quote(place)} is neither a marker of the score nor a time such as 1:30`;
  throw new GroovelogError('not_found', message);
}
