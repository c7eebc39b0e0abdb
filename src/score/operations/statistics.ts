import { assignSlots } from '../channels.js';
import { endOf, notesOf, USUAL_QPM } from '../make.js';
import type { ScoreTrack, Ticks } from '../model.js';
import { changesOf, settledControllers } from '../programs.js';
import { ScoreClock } from '../timing.js';
import { checkScore, type ScoreInput } from '../validate.js';

/** The figures of one track. */
export interface TrackStatistics {
  name?: string;
  /** As a MIDI file would have it. */
  channel: number;
  isDrum: boolean;
  notes: number;
  /** Each that it selects. */
  programs: number[];
  /** Missing if it has no notes. */
  pitchRange?: [lowest: number, highest: number];
}

/** The figures of a score. */
export interface ScoreStatistics {
  /** Its length, in three units. */
  ticks: Ticks;
  beats: number;
  seconds: number;
  notes: number;
  /** Its slowest and its fastest tempo. */
  tempoRange: [number, number];
  /** The channels and the programs in use, in order. */
  channels: number[];
  programs: number[];
  /** Notes on each of the 16 channels. */
  notesByChannel: number[];
  /** Notes of each of the 128 pitches, and strokes of each drum. */
  pitches: number[];
  drums: number[];
  /** Each bank that is selected, as its two controllers' values. */
  banks: [msb: number, lsb: number][];
  /** Each switch of General MIDI: to level 1 or 2, or 0 for off. */
  generalMidiModes: number[];
  tracks: TrackStatistics[];
}

const distinct = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);
const zeros = (length: number) => Array.from({ length }, () => 0);

/** Counts a score's notes, instruments and channels, and gives its length. */
export function statistics(input: ScoreInput): ScoreStatistics {
  const score = checkScore(input);
  const slots = assignSlots(score.tracks);
  const [notesByChannel, pitches, drums] = [zeros(16), zeros(128), zeros(128)];
  const tracks = score.tracks.map((track, i): TrackStatistics => {
    const { name, isDrum, program } = track;
    const [notes, channel] = [notesOf(track), slots[i]! % 16];
    for (const { pitch } of notes) (isDrum ? drums : pitches)[pitch]!++;
    notesByChannel[channel]! += notes.length;
    const used = distinct(notes.map(({ pitch }) => pitch));
    const changes = changesOf({ ...track, controllers: settledControllers(track) });
    const programs = distinct([program, ...changes.map((each) => each.program)]);
    const range: Pick<TrackStatistics, 'pitchRange'> =
      used.length > 0 ? { pitchRange: [used[0]!, used.at(-1)!] } : {};
    return {
      ...(name !== undefined && { name }),
      channel,
      isDrum,
      notes: notes.length,
      programs,
      ...range,
    };
  });
  const ticks = endOf(score);
  const held = score.tempos.filter(({ time }, i) => time !== score.tempos[i + 1]?.time);
  const tempos = distinct([
    ...held.map(({ qpm }) => qpm),
    ...(held[0]?.time === 0 ? [] : [USUAL_QPM]),
  ]);
  return {
    ticks,
    beats: ticks / score.resolution,
    seconds: new ScoreClock(score).secondsAt(ticks),
    notes: notesByChannel.reduce((a, b) => a + b),
    tempoRange: [tempos[0]!, tempos.at(-1)!],
    channels: distinct(tracks.map(({ channel }) => channel)),
    programs: distinct(tracks.flatMap(({ isDrum, programs }) => (isDrum ? [] : programs))),
    notesByChannel,
    pitches,
    drums,
    banks: distinct(score.tracks.flatMap(banksOf)).map((bank) => [bank >> 7, bank & 127]),
    generalMidiModes: score.messages.flatMap(({ bytes: [status, universal, , family, mode] }) =>
      status === 0xf0 && universal === 0x7e && family === 0x09 ? ([[], 1, 0, 2][mode!] ?? []) : [],
    ),
    tracks,
  };
}

/** Both halves of a bank are sent together, so it counts once they have been. */
function banksOf({ controllers }: ScoreTrack): number[] {
  const halves = controllers
    .filter((each) => each.type === 'controller')
    .filter(({ controller }) => controller === 0 || controller === 32);
  let bank = 0;
  return halves.flatMap(({ controller, value }, i) => {
    bank = controller === 0 ? (value << 7) | (bank & 127) : (bank & ~127) | value;
    return controller === 0 && halves[i + 1]?.controller === 32 ? [] : bank;
  });
}
