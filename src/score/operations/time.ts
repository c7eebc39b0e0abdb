// Operations on when things happen.
import * as v from 'valibot';
import { fields, integer, parse } from '../../validate.js';
import { MAX_RESOLUTION, MAX_TICKS } from '../limits.js';
import { endOf } from '../make.js';
import type { Controller, Score, Ticks } from '../model.js';
import { entryOf, openingOf, settledControllers } from '../programs.js';
import { ScoreClock } from '../timing.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { type Item, type ListName, mapLists, rescale, retime } from './retime.js';

const TICKS = integer(0, MAX_TICKS);
const SHIFT_OPTIONS = fields({ from: v.optional(TICKS, 0) });
/** Data entry and parameter numbers, which mean something only in their sequence. */
const SEQUENCED = [6, 38, 96, 97, 98, 99, 100, 101];
const STATES: ListName[] = ['tempos', 'keySignatures', 'timeSignatures', 'controllers'];

/** Counts time in other ticks. Times are rounded, and a note that had a length keeps one. */
export function changeResolution(score: ScoreInput, resolution: number): Score {
  return checkScore(
    rescale(checkScore(score), parse(integer(1, MAX_RESOLUTION), resolution, 'the resolution')),
  );
}

/** Gives the same sound with a tick for each millisecond. Metres mean nothing then, and go. */
export function toMilliseconds(input: ScoreInput): Score {
  const score = checkScore(input);
  const clock = new ScoreClock(score);
  const timed = retime(score, (time) => 1000 * clock.secondsAt(time));
  return checkScore({
    ...timed,
    resolution: 1000,
    tempos: [{ time: 0, qpm: 60 }],
    timeSignatures: [],
  });
}

/**
 * Moves what lies at `from` and after. Later, it leaves a silence, while the set-up at tick 0 stays.
 * Earlier, it cuts that many ticks out from `from` on, and keeps the tempo and the controllers that they set.
 */
export function shift(input: ScoreInput, ticks: Ticks, options: { from?: Ticks } = {}): Score {
  const score = checkScore(input);
  const { from } = parse(SHIFT_OPTIONS, options, 'shift options');
  if (parse(integer(-MAX_TICKS, MAX_TICKS), ticks, 'ticks') < 0)
    return cut(score, from, from - ticks);
  const shifted = mapLists(score, (items, name, track) => {
    const isSetUp =
      STATES.includes(name) ||
      name === 'messages' ||
      name === 'barlines' ||
      (name === 'annotations' && !track);
    return items.map((item) =>
      item.time < from || (item.time === 0 && isSetUp)
        ? item
        : { ...item, time: item.time + ticks },
    );
  });
  return checkScore(
    score.end === undefined || score.end < from ? shifted : { ...shifted, end: score.end + ticks },
  );
}

/** What sounds from one tick up to another, from tick 0, with the tempo, key, metre and controllers in force. */
export function segment(input: ScoreInput, start: Ticks, end?: Ticks): Score {
  const score = checkScore(input);
  parse(TICKS, start, 'start');
  if (parse(v.optional(integer(start, MAX_TICKS)), end, 'end') === undefined)
    return cut(score, 0, start);
  const ended = mapLists(score, (items, name) =>
    items.flatMap((item) => {
      if (item.time < end!)
        return item.duration
          ? { ...item, duration: Math.min(item.duration, end! - item.time) }
          : item;
      return name === 'messages' && isEndOfTrack(item) ? { ...item, time: end! } : [];
    }),
  );
  return cut({ ...ended, end: Math.min(end!, endOf(score)) }, 0, start);
}

/** Cuts off the silence and the count-in before the first note that is no drum's. */
export function trimIntro(input: ScoreInput): Score {
  const score = checkScore(input);
  const first = score.tracks.reduce(
    (time, track) => (track.isDrum ? time : Math.min(time, entryOf(track))),
    Infinity,
  );
  return first === Infinity ? score : cut(score, 0, first);
}

const isEndOfTrack = (message: Item): boolean =>
  'bytes' in message && String(message.bytes) === '255,47';

/** Takes the ticks from `start` up to `end` out. A note that is held through either keeps what lies outside. */
function cut(score: Score, start: Ticks, end: Ticks): Score {
  const isInside = ({ time }: Item) => time >= start && time < end;
  const settled = {
    ...score,
    tracks: score.tracks.map((track) => ({ ...track, controllers: settledControllers(track) })),
  };
  const kept = mapLists(settled, (items, name, track) => {
    if (name === 'messages') return items;
    if (STATES.includes(name)) {
      const last = new Map(
        items
          .filter(({ time }) => time >= start && time <= end)
          .map((item) => [stateOf(item), item]),
      );
      return items.filter((item) => !isInside(item) || last.get(stateOf(item)) === item);
    }
    // Remarks at the very start are about the whole piece.
    const isHeader = (item: Item) => name === 'annotations' && !track && item.time === 0;
    return items.filter(
      (item) =>
        !isInside(item) ||
        isHeader(item) ||
        (item.time + (item.duration ?? 0) > end && !track?.isDrum),
    );
  });
  const result = retime(kept, (time) =>
    time <= start ? time : Math.max(start, time - (end - start)),
  );
  for (const track of result.tracks)
    if (entryOf(track) < Infinity) track.program = openingOf(track)?.program ?? track.program;
  return result;
}

/** Of those with the same value, only the last matters. */
function stateOf(item: Item): unknown {
  if (!('type' in item)) return '';
  const each = item as Controller;
  if (each.type !== 'controller') return each.type;
  return SEQUENCED.includes(each.controller) ? each : each.controller;
}
