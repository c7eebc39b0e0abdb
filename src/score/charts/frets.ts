// The MIDI layout of Guitar Hero, Rock Band, Frets on Fire and Clone Hero: a track for each
// instrument, and in it five pitches for each difficulty. Other pitches mark phrases and animations.
import type { MidiEvent } from '../formats/midi/events.js';
import { type MidiNote, pairNotes } from '../formats/midi/notes.js';

export interface NamedTrack {
  name: string;
  events: readonly MidiEvent[];
}

/** One instrument at one difficulty. */
export interface FretChart {
  name: string;
  aliases: string;
  tracks: readonly NamedTrack[];
  rails: number;
  isDrums: boolean;
  notes: { note: MidiNote; rail: number }[];
}

/** The audio files that these games play together. */
export const STEMS = [
  'song',
  'guitar',
  'rhythm',
  'bass',
  'keys',
  'crowd',
  'drums',
  'drums_1',
  'drums_2',
  'drums_3',
  'drums_4',
  'vocals',
  'vocals_1',
  'vocals_2',
];

const FRETS = 5;
const PARTS = {
  Guitar: ['PART GUITAR', 'T1 GEMS'],
  'Co-op': ['PART GUITAR COOP'],
  Rhythm: ['PART RHYTHM'],
  Bass: ['PART BASS'],
  Keys: ['PART KEYS'],
  Drums: ['PART DRUMS', 'PART DRUM'],
};
/** The aliases are Frets on Fire's names, where those do not mean another level in later games. */
const LEVELS = [
  { level: 'Expert', lowest: 96, aliases: 'amazing' },
  { level: 'Hard', lowest: 84, aliases: '' },
  { level: 'Medium', lowest: 72, aliases: '' },
  { level: 'Easy', lowest: 60, aliases: 'supaeasy' },
];

/** The guitar first, and the hardest first. There are none in a file that is ordinary music. */
export function fretCharts(tracks: readonly NamedTrack[], hasIni: boolean): FretChart[] {
  const named = Object.entries(PARTS).flatMap(([part, names]) => {
    const track = tracks.find(({ name }) => names.includes(name.toUpperCase()));
    return track ? chartsOf(part, [track]) : [];
  });
  if (named.length > 0) return named;

  // Frets on Fire ignores names, and reads the first two tracks.
  const played = tracks.map(({ events }) => pitchesOf(events));
  const first = Math.max(
    1,
    played.findIndex((pitches) => pitches.length > 0),
  );
  const own = played.slice(0, first + 1).flat();
  const isChart = hasIni
    ? own.filter(isFret).length > own.length / 2
    : played.every((pitches) => pitches.every(isFret)) &&
      own.some((pitch) => pitch >= LEVELS[0]!.lowest);
  return isChart ? chartsOf('Guitar', tracks.slice(0, first + 1)) : [];
}

const isFret = (pitch: number) =>
  LEVELS.some(({ lowest }) => pitch >= lowest && pitch < lowest + FRETS);

function pitchesOf(events: readonly MidiEvent[]): number[] {
  const pitches: number[] = [];
  for (const event of events) {
    if (event.type === 'noteOn' && event.velocity > 0) pitches.push(event.pitch);
  }
  return pitches;
}

function chartsOf(part: string, tracks: readonly NamedTrack[]): FretChart[] {
  // Real charts start a note twice and end it once; pairing in turn would stretch all that follow.
  const played = tracks.flatMap(({ events }) => pairNotes(events, 'all'));
  const isDrums = part === 'Drums';
  // An open note, a strum with no fret held, goes on the first rail. Some kits have a fifth pad.
  const from = !isDrums && tracks.some(({ events }) => events.some(enablesOpenNotes)) ? -1 : 0;
  const to = isDrums ? FRETS + 1 : FRETS;
  return LEVELS.flatMap(({ level, lowest, aliases }) => {
    const notes = played
      .filter(({ pitch }) => pitch >= lowest + from && pitch < lowest + to)
      .map((note) => ({ note, rail: Math.max(0, note.pitch - lowest) }));
    const rails = notes.some(({ rail }) => rail === FRETS) ? FRETS + 1 : FRETS;
    const name = `${part} ${level}`;
    return notes.length > 0 ? { name, aliases, tracks, rails, isDrums, notes } : [];
  });
}

const enablesOpenNotes = (event: MidiEvent) =>
  event.type === 'text' && Buffer.from(event.data).includes('ENHANCED_OPENS');
