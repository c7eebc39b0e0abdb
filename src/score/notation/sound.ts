// What is said of how a score sounds: its tempos, and each track's channel, program, volume and pan.
import { DRUM_CHANNEL, notesOf } from '../make.js';
import type { Score, ScoreTrack, Tempo, Ticks } from '../model.js';

export interface Setting {
  time: Ticks;
  kind: 'volume' | 'pan' | 'program';
  value: number;
}

const MIX: Record<number, Setting['kind']> = { 7: 'volume', 10: 'pan' };
export const MELODIC_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];

/** Those that change the tempo, and the first. Of several at one time, the last holds. */
export function temposOf({ tempos }: Score): Tempo[] {
  return tempos
    .filter(({ time }, i) => time !== tempos[i + 1]?.time)
    .filter(({ qpm }, i, all) => qpm !== all[i - 1]?.qpm);
}

/** Each change of volume or pan, and of program after the first note. */
export function settingsOf(track: ScoreTrack): Setting[] {
  const firstNote = notesOf(track)[0]?.time ?? Infinity;
  const current = new Map<Setting['kind'], number>([['program', track.program]]);
  const settings: Setting[] = [];
  const set = (time: Ticks, kind: Setting['kind'] | undefined, value: number) => {
    if (kind === undefined || current.get(kind) === value) return;
    current.set(kind, value);
    settings.push({ time, kind, value });
  };
  for (const each of track.controllers) {
    if (each.type === 'controller') set(each.time, MIX[each.controller], each.value);
    else if (each.type === 'program' && each.time > firstNote)
      set(each.time, 'program', each.program);
  }
  return settings;
}

/** A track keeps its own channel or takes a free one. With none left, it joins one of its program. */
export function channelsOf(tracks: readonly ScoreTrack[]): number[] {
  const own = ({ channel, isDrum }: ScoreTrack) =>
    isDrum ? DRUM_CHANNEL : channel === DRUM_CHANNEL ? undefined : channel;
  const taken = new Set(tracks.map(own));
  const free = MELODIC_CHANNELS.filter((channel) => !taken.has(channel));
  const byProgram = new Map<number, number>();
  return tracks.map((track, index) => {
    const channel =
      own(track) ??
      free.shift() ??
      byProgram.get(track.program) ??
      MELODIC_CHANNELS[index % MELODIC_CHANNELS.length]!;
    if (!track.isDrum) byProgram.set(track.program, channel);
    return channel;
  });
}
