// MIDI files as charts: a guitar game's frets where the file has them, and else a rail for each pitch.
import { decodeText } from '../../files/text.js';
import type { Division, MidiEvent } from '../formats/midi/events.js';
import { type MidiNote, pairNotes } from '../formats/midi/notes.js';
import { readMidi } from '../formats/midi/read.js';
import { USUAL_QPM } from '../make.js';
import { Problems } from '../problems.js';
import {
  type Chart,
  type ChartChoice,
  type ChartFile,
  type ChartNote,
  type ChartTempo,
  MAX_NOTES,
  MAX_TIMING_POINTS,
} from './chart.js';
import { fretCharts, type NamedTrack, STEMS } from './frets.js';
import type { SongIni } from './song-ini.js';

const PERCUSSION_CHANNEL = 9;
/** Every MIDI note has a length. Guitar games hold only those longer than this many beats. */
const LONGEST_TAP = 1 / 3;
const MAX_NAME_BYTES = 1000;

export function readMidiCharts(
  bytes: Buffer,
  { encoding, ini }: { encoding?: string; ini?: SongIni },
  problems: Problems,
): ChartFile {
  const file = readMidi(bytes, problems);
  const tracks = file.tracks.map((events) => ({ events, name: nameOf(events, encoding) }));
  const ticksPerBeat = ticksPerBeatOf(file.division);
  const cutoff = ini?.sustainCutoff ?? -1;
  const longestTap = cutoff >= 0 ? cutoff : ticksPerBeat * LONGEST_TAP;

  const noteOf = ({ start, end }: MidiNote, rail: number, isDrum: boolean): ChartNote =>
    isDrum || end - start <= longestTap
      ? { type: 'tap', at: start / ticksPerBeat, rail }
      : { type: 'hold', at: start / ticksPerBeat, rail, until: end / ticksPerBeat };

  const common = (own: readonly NamedTrack[]) => {
    const timing = 'ticksPerBeat' in file.division ? (file.format === 2 ? own : tracks) : [];
    const tempos = temposOf(timing, ticksPerBeat, problems);
    return {
      artist: ini?.artist ?? '',
      offset: (ini?.delay ?? 0) / 1000,
      bpm: tempos.findLast(({ at }) => at === 0)!.bpm,
      tempos,
    };
  };

  const frets = fretCharts(tracks, ini !== undefined).map((chart): ChartChoice => {
    const read = (): Chart => {
      problems.limit(chart.notes.length, MAX_NOTES, 'notes');
      const notes = chart.notes.map(({ note, rail }) => noteOf(note, rail, chart.isDrums));
      const title = ini?.name ?? '';
      return { ...common(chart.tracks), title, rails: chart.rails, notes, stems: STEMS };
    };
    return { name: chart.name, aliases: chart.aliases, read };
  });
  if (frets.length > 0) return { format: 'midi', choices: frets };

  const pitched = (own: readonly NamedTrack[]): Chart => {
    const played = own.flatMap(({ events }) => pairNotes(events, 'first'));
    problems.limit(played.length, MAX_NOTES, 'notes');
    const pitches = [...new Set(played.map(({ pitch }) => pitch))].sort((a, b) => a - b);
    const notes = played.map((note) => {
      const { pitch, velocity, channel } = note;
      const row = noteOf(note, pitches.indexOf(pitch), channel === PERCUSSION_CHANNEL);
      return Object.assign(row, { pitch, velocity });
    });
    // The first track's name is the piece's, unless that track is one instrument among several.
    const isPiece = tracks.length === 1 || !hasNotes(tracks[0]!);
    const title = ini?.name ?? (isPiece ? tracks[0]!.name : '');
    return { ...common(own), title, rails: pitches.length, notes, stems: ini && STEMS };
  };
  const single = tracks.flatMap((track, i): ChartChoice[] =>
    hasNotes(track) ? [{ name: `Track ${i + 1} ${track.name}`, read: () => pitched([track]) }] : [],
  );
  if (file.format === 2 || single.length === 0) return { format: 'midi', choices: single };
  const all = { name: 'All tracks', read: () => pitched(tracks) };
  if (single.length > 1) return { format: 'midi', choices: [all, ...single] };
  return { format: 'midi', choices: [{ ...all, aliases: single[0]!.name }] };
}

/** Whether its tracks are named as guitar games name them. */
export function hasFrets(bytes: Buffer): boolean {
  const { tracks } = readMidi(bytes, new Problems('', 'byte'));
  return (
    fretCharts(
      tracks.map((events) => ({ events, name: nameOf(events, undefined) })),
      false,
    ).length > 0
  );
}

const hasNotes = ({ events }: NamedTrack) =>
  events.some((event) => event.type === 'noteOn' && event.velocity > 0);

function nameOf(events: readonly MidiEvent[], encoding: string | undefined): string {
  const event = events.find(({ type }) => type === 'trackName');
  if (event?.type !== 'trackName') return '';
  // Some programs pad names with zeros.
  const bytes = event.data.subarray(0, MAX_NAME_BYTES).filter((byte) => byte !== 0);
  return decodeText(Buffer.from(bytes), "a track's name", { encoding }).trim();
}

/** A file that counts in SMPTE frames has no beats, and is given those of the default tempo. */
function ticksPerBeatOf(division: Division): number {
  if ('ticksPerBeat' in division) return division.ticksPerBeat;
  return (division.framesPerSecond * division.ticksPerFrame * 60) / USUAL_QPM;
}

function temposOf(
  tracks: readonly NamedTrack[],
  ticksPerBeat: number,
  problems: Problems,
): ChartTempo[] {
  const tempos = [{ at: 0, bpm: USUAL_QPM }];
  for (const { events } of tracks) {
    for (const event of events) {
      if (event.type !== 'tempo') continue;
      problems.limit(tempos.length, MAX_TIMING_POINTS, 'tempo changes');
      tempos.push({ at: event.tick / ticksPerBeat, bpm: 60e6 / event.microsecondsPerBeat });
    }
  }
  return tempos.sort((a, b) => a.at - b.at);
}
