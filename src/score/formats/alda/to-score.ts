// Makes a score of what has been played.
import { byTime, DRUM_CHANNEL, emptyScore, emptyTrack, endOf, sortLists } from '../../make.js';
import type { KeySignature, Note, Score, ScoreTrack } from '../../model.js';
import type { Change } from './actions.js';
import { type Grid, gridOf } from './grid.js';
import { listHistory, type Part } from './part.js';
import type { Performer } from './performer.js';
import { fifthsOf } from './pitches.js';
import type { AldaSound } from './recording.js';

/** With the value that each has until it is set, in Alda as in MIDI. */
export const MIX = [
  { controller: 7, level: 'trackVolume', initial: 100 },
  { controller: 10, level: 'panning', initial: 64 },
] as const;

export const toMidi = (level: number) => Math.round(level * 127);

export function scoreOf(performer: Performer): Score {
  const { roster, recording, markers } = performer;
  const times = [recording.end, ...markers.values()];
  for (const { time, audible } of recording.sounds) times.push(time, time + audible);
  const grid = gridOf(tempoChangesOf(performer), times);
  const score = sortLists({
    ...emptyScore(grid.resolution),
    tempos: grid.tempos,
    keySignatures: keysOf(roster.parts, grid),
    markers: Array.from(markers, ([text, time]) => ({ time: grid.ticksAt(time), text })),
    tracks: tracksOf(roster.parts, recording.sounds.toSorted(byTime), grid),
  });
  const end = grid.ticksAt(recording.end);
  return end > endOf(score) ? { ...score, end } : score;
}

/** The first part's own, and the global ones, which win where both are at one time. */
export function tempoChangesOf({
  roster,
  attributes,
}: Performer): { time: number; change: Change }[] {
  const own = listHistory(roster.parts[0]?.longest.tempos).map(({ time, value }) => ({
    time,
    change: { kind: 'tempo', value } as const,
  }));
  return [...own, ...attributes.globals.between(-1, Infinity)].sort(byTime);
}

/** Those of the first part that has any. */
function keysOf(parts: Part[], grid: Grid): KeySignature[] {
  const keyed = parts.find((part) => !part.instrument.isDrum && part.longest.keys);
  const keys: KeySignature[] = [];
  for (const change of listHistory(keyed?.longest.keys).sort(byTime)) {
    const { key, transposition } = change.value;
    const [time, fifths] = [grid.ticksAt(change.time), fifthsOf(key, transposition)];
    if (keys.at(-1)?.time === time) keys.pop();
    const last = keys.at(-1);
    if (fifths === undefined || (last?.fifths === fifths && last.mode === key.mode)) continue;
    keys.push({ time, fifths, ...(key.mode && { mode: key.mode }) });
  }
  return keys;
}

function trackOf({ name, instrument: { program, isDrum } }: Part, channel?: number): ScoreTrack {
  return { name, ...emptyTrack(), program, isDrum, ...(channel !== undefined && { channel }) };
}

/** A track has one channel, so a part has a track for each that it sounds on. */
function tracksOf(parts: Part[], sounds: AldaSound[], grid: Grid): ScoreTrack[] {
  const newMix = (): number[] => MIX.map(({ initial }) => initial);
  const lanes = parts.map(() => new Map<number, { track: ScoreTrack; mix: number[] }>());
  const channelMixes = Array.from({ length: 16 }, newMix);
  for (const sound of sounds) {
    const { part, channel, pitch, name } = sound;
    if (!lanes[part]!.has(channel))
      lanes[part]!.set(channel, { track: trackOf(parts[part]!, channel), mix: newMix() });
    const [{ track, mix }, shared] = [lanes[part]!.get(channel)!, channelMixes[channel]!];
    const time = grid.ticksAt(sound.time);
    MIX.forEach(({ controller, level }, i) => {
      const value = toMidi(sound[level]);
      // Another part may have changed it on this channel since.
      if (value === mix[i] && value === shared[i]) return;
      mix[i] = shared[i] = value;
      track.controllers.push({ time, type: 'controller', controller, value });
    });
    const duration = grid.ticksAt(sound.time + sound.audible) - time;
    const note: Note = { time, duration, pitch, velocity: toMidi(sound.volume) };
    if (name) note.name = name;
    track.notes.push(note);
  }
  return parts.flatMap((part, i) =>
    lanes[i]!.size > 0
      ? Array.from(lanes[i]!.values(), ({ track }) => track)
      : trackOf(part, part.instrument.isDrum ? DRUM_CHANNEL : undefined),
  );
}
