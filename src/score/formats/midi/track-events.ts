// The channel messages of a score's tracks.
import { MAX_TICKS } from '../../limits.js';
import { byTime, notesOf } from '../../make.js';
import type { Controller, ScoreTrack, Ticks } from '../../model.js';
import type { Problems } from '../../problems.js';
import { changesOf, entryOf, inheritance, openingOf, settledControllers } from '../../programs.js';
import type { MidiEvent } from './events.js';

/** On one tick they go in this order. So a note that ends there makes way, and one that starts finds all set up. */
export interface Phases {
  ends: MidiEvent[];
  controls: MidiEvent[];
  starts: MidiEvent[];
}

export function phasesOf(
  tracks: readonly ScoreTrack[],
  slots: readonly number[],
  problems: Problems,
): Phases[] {
  const changes = neededChanges(tracks, slots);
  return tracks.map((track, i) => {
    const channel = slots[i]! % 16;
    const controls = [...settledControllers(track), ...changes[i]!].map(({ time, ...rest }) => ({
      tick: time,
      channel,
      ...rest,
    }));
    const phases: Phases = { ends: [], controls, starts: [] };
    const lastEnds = new Float64Array(128);
    // Of two on one key that start together, the shorter is the first to be ended.
    for (const { time, duration, pitch, velocity, release = 64 } of notesOf(track).toSorted(
      (a, b) => a.time - b.time || a.duration - b.duration,
    )) {
      if (velocity === 0) problems.warn('MIDI has no note of velocity 0, so it was given 1');
      if (time + duration < lastEnds[pitch]!)
        problems.warn(
          'MIDI cannot hold a note inside another of its pitch and track, so they will swap ends',
        );
      lastEnds[pitch] = Math.max(lastEnds[pitch]!, time + duration);
      phases.starts.push({ tick: time, type: 'noteOn', channel, pitch, velocity: velocity || 1 });
      phases[duration > 0 ? 'ends' : 'starts'].push({
        tick: time + duration,
        type: 'noteOff',
        channel,
        pitch,
        velocity: release,
      });
    }
    return phases;
  });
}

/** The program changes that give each track its instrument. A file that is written back as it was read needs none. */
function neededChanges(tracks: readonly ScoreTrack[], slots: readonly number[]): Controller[][] {
  const inherit = inheritance(tracks);
  const needed = tracks.map((): Controller[] => []);
  const sharing = new Map<number, number[]>();
  for (const [i, track] of tracks.entries()) {
    if (track.midiTrack === undefined) {
      if (!sharing.has(slots[i]!)) sharing.set(slots[i]!, []);
      sharing.get(slots[i]!)!.push(i);
    } else if (!openingOf(track) && inherit(track) !== track.program) {
      needed[i]!.push({
        time: entryOf(track) < Infinity ? entryOf(track) : 0,
        type: 'program',
        program: track.program,
      });
    }
  }
  for (const group of sharing.values()) {
    // Each note asks for its track's program, which another track on the channel may have changed.
    const wanted = new Map(group.map((i) => [i, tracks[i]!.program]));
    const steps = group.flatMap((i) =>
      stepsOf(tracks[i]!, group.length === 1).map((step) => ({ ...step, i })),
    );
    let current: number | undefined;
    for (const { time, program, i } of steps.sort(byTime)) {
      if (program !== undefined) {
        wanted.set(i, program);
      } else if (current !== wanted.get(i)) {
        needed[i]!.push({
          time: current === undefined ? bankTime(tracks[i]!, time) : time,
          type: 'program',
          program: wanted.get(i)!,
        });
      }
      current = wanted.get(i);
    }
  }
  return needed;
}

/** Its program changes, and then the times at which its program must hold. */
function stepsOf(track: ScoreTrack, isAlone: boolean): { time: Ticks; program?: number }[] {
  if (isAlone) return openingOf(track) ? [] : [{ time: Math.min(entryOf(track), MAX_TICKS) }];
  const changes = changesOf({ ...track, controllers: settledControllers(track) });
  return [...changes, ...notesOf(track).map(({ time }) => ({ time }))];
}

/** The earliest time for a track's first program, since a bank takes effect with the next program change. */
function bankTime({ controllers }: ScoreTrack, before: Ticks): Ticks {
  const isBank = (each: Controller) =>
    each.type === 'controller' && (each.controller === 0 || each.controller === 32);
  return controllers.findLast((each) => each.time <= before && isBank(each))?.time ?? 0;
}
