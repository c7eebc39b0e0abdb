// Operations that make one score of several.
import * as v from 'valibot';
import { list, parse } from '../../validate.js';
import { MAX_RESOLUTION, MAX_TRACKS } from '../limits.js';
import { emptyScore, emptyTrack, endOf, SCORE_LISTS, TRACK_LISTS, USUAL_QPM } from '../make.js';
import type { Controller, Score, ScoreTrack, Ticks, Timed } from '../model.js';
import { changesOf, settledControllers } from '../programs.js';
import { checkSize } from '../size.js';
import { ScoreClock } from '../timing.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { leastCommonMultiple, mapLists, rescale, retime } from './retime.js';

/** The least that is used for music on another's tempo: half a millisecond at 120. */
const FINE_RESOLUTION = 960;
/** What a player starts with, where that is not what Reset All Controllers gives. */
const USUAL_VALUES = new Map([
  [0, 0],
  [32, 0],
  [7, 100],
  [10, 64],
  [91, 40],
  [93, 0],
]);
const RESET_ALL = 121;

/** Plays them one after another, each at its own tempo. A track goes on in an earlier one of the same name and instrument. */
export function concatenate(scores: readonly ScoreInput[]): Score {
  const parts = onOneGrid(checkAll(scores));
  const whole = { ...emptyScore(parts[0]!.resolution), metadata: parts[0]!.metadata, end: 0 };
  const earlier = new Map<string, ScoreTrack>();
  let resets: [ScoreTrack, Controller[]][] = [];
  for (const part of parts) {
    const start = whole.end;
    const moved = retime(withOpening(part, whole), (time) => start + time);
    for (const [track, controllers] of resets) track.controllers.push(...controllers);
    for (const name of SCORE_LISTS) append<Timed>(whole[name], moved[name]);
    whole.end += endOf(part);
    const counts = new Map<string, number>();
    resets = moved.tracks.map((track) => {
      const identity = JSON.stringify([track.name, track.program, track.isDrum, track.channel]);
      const key = `${counts.set(identity, (counts.get(identity) ?? 0) + 1).get(identity)} ${identity}`;
      const target = earlier.get(key) ?? track;
      earlier.set(key, target);
      if (target === track) whole.tracks.push(track);
      else carryOn(target, track, start);
      return [target, resetsOf(track, whole.end)];
    });
  }
  return checkScore(whole, 'the result');
}

/** Plays them together, each with its own timing, and keeps all their tracks. The tempo, key and metre are the first's. */
export function merge(scores: readonly ScoreInput[]): Score {
  const parts = onOneClock(checkAll(scores));
  const whole = { ...parts[0]!, end: parts.reduce((end, part) => Math.max(end, endOf(part)), 0) };
  const taken = new Set(whole.tracks.map(({ channel }) => channel));
  for (const part of parts.slice(1)) {
    for (const name of ['lyrics', 'markers', 'annotations', 'messages'] as const)
      append<Timed>(whole[name], part[name]);
    // A track that gives its channel up is found another when it is written.
    for (const track of part.tracks)
      if (!track.isDrum && taken.has(track.channel)) delete track.channel;
    for (const track of part.tracks) taken.add(track.channel);
    append(whole.tracks, part.tracks);
  }
  return checkScore(whole, 'the result');
}

/** Like `merge`, but with one track for each instrument, which a MIDI file gets as a single track of type 0. */
export function mix(scores: readonly ScoreInput[]): Score {
  const merged = merge(scores);
  const tracks = joinTracks(merged.tracks, (track, i) =>
    track.isDrum
      ? 'drums'
      : changesOf(track).some(({ program }) => program !== track.program)
        ? `own ${i}`
        : track.program,
  );
  return checkScore({ ...merged, tracks, midi: { format: 0 } }, 'the result');
}

/** Makes one nameless track of those that have the same key. */
export function joinTracks(
  tracks: readonly ScoreTrack[],
  keyOf: (track: ScoreTrack, index: number) => unknown,
): ScoreTrack[] {
  const joined = new Map<unknown, ScoreTrack>();
  for (const [i, track] of tracks.entries()) {
    const key = keyOf(track, i);
    const target = joined.get(key) ?? {
      ...emptyTrack(),
      program: track.program,
      isDrum: track.isDrum,
    };
    joined.set(key, target);
    for (const name of TRACK_LISTS) append<Timed>(target[name], track[name]);
  }
  return [...joined.values()];
}

/** A score with no trace of the tracks of the MIDI file that it came from. */
export function detached({ midi: _midi, ...score }: Score): Score {
  const loose = mapLists(score, (items, name) =>
    name === 'notes' ? items : items.map(withoutTrack),
  );
  // These meta events say where other events belong: sequence number, channel prefix, port, end of track.
  const messages = loose.messages.filter(
    ({ bytes }) => bytes[0] !== 0xff || ![0x00, 0x20, 0x21, 0x2f].includes(bytes[1]!),
  );
  const tracks = loose.tracks.map((track) =>
    withoutTrack({ ...track, controllers: settledControllers(track) }),
  );
  return { ...loose, messages, tracks, end: endOf(score) };
}

function withoutTrack<T extends object>(item: T): T {
  const { midiTrack: _, ...rest } = item as T & { midiTrack?: number };
  return rest as T;
}

function append<T extends Timed | ScoreTrack>(target: T[], items: readonly T[]): void {
  for (const item of items) target.push(item);
}

function checkAll(scores: unknown): Score[] {
  const given = parse(list(v.unknown(), 1, MAX_TRACKS), scores, 'the scores');
  checkSize(given, 'the result');
  return given.map((score, i) => detached(checkScore(score, `score ${i}`)));
}

function onOneGrid(scores: Score[], least = 1): Score[] {
  const common = scores.reduce(
    (multiple, { resolution }) =>
      Math.min(MAX_RESOLUTION, leastCommonMultiple(multiple, resolution)),
    1,
  );
  return scores.map((score) => rescale(score, common * Math.ceil(least / common)));
}

function onOneClock(scores: Score[]): Score[] {
  const tempoOf = ({ tempos, resolution }: Score) =>
    tempos
      .filter(({ qpm }, i) => qpm !== (tempos[i - 1]?.qpm ?? USUAL_QPM))
      .map(({ time, qpm }) => [time / resolution, qpm])
      .join();
  const tempos = scores.map(tempoOf);
  const parts = onOneGrid(scores, tempos.every((each) => each === tempos[0]) ? 1 : FINE_RESOLUTION);
  const master = new ScoreClock(parts[0]!);
  return parts.map((part, i) => {
    const own = new ScoreClock(part);
    return tempos[i] === tempos[0]
      ? part
      : retime(part, (time) => master.ticksAt(own.secondsAt(time)));
  });
}

/** Spells out the defaults that a score starts with, where what came before has changed them. */
function withOpening(part: Score, before: Score): Score {
  const opened = <T extends Timed>(own: T[], earlier: readonly T[], usual: T) =>
    earlier.length > 0 && own[0]?.time !== 0 ? [usual, ...own] : own;
  return {
    ...part,
    tempos: opened(part.tempos, before.tempos, { time: 0, qpm: USUAL_QPM }),
    keySignatures: opened(part.keySignatures, before.keySignatures, { time: 0, fifths: 0 }),
    timeSignatures: opened(part.timeSignatures, before.timeSignatures, {
      time: 0,
      numerator: 4,
      denominator: 4,
    }),
  };
}

function carryOn(target: ScoreTrack, track: ScoreTrack, time: Ticks): void {
  const last = target.controllers.findLast((each) => each.type === 'program');
  if (last && last.program !== track.program)
    target.controllers.push({ time, type: 'program', program: track.program });
  for (const name of TRACK_LISTS) append<Timed>(target[name], track[name]);
}

/** So that a fade or a pedal at the end of one score does not last into the next. */
function resetsOf({ controllers }: ScoreTrack, time: Ticks): Controller[] {
  if (controllers.every(({ type }) => type === 'program')) return [];
  const used = new Set(controllers.map((each) => each.type === 'controller' && each.controller));
  const values = [
    [RESET_ALL, 0] as const,
    ...[...USUAL_VALUES].filter(([controller]) => used.has(controller)),
  ];
  return values.map(([controller, value]) => ({ time, type: 'controller', controller, value }));
}
