// A figure as <note> elements, whose children are in the schema's order.
import type { Note } from '../../model.js';
import type { Spelling } from '../../notation/pitch.js';
import type { Figure } from '../../notation/rhythm.js';
import type { Part } from '../../notation/sheet.js';
import { decimal } from '../../notation/units.js';
import type { Stack } from '../../notation/voices.js';
import { element, empty, leaf } from './write-element.js';
import { instrumentId } from './write-header.js';

/** From the breve down, each half of the one before. */
const TYPES = 'breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th'.split(' ');
const ACCIDENTALS = ['flat-flat', 'flat', 'natural', 'sharp', 'double-sharp'];
/** The velocity that a `dynamics` of 100 stands for. */
const FORTE = 90;
const MAX_BEAMS = 8;

/** Where the drums of a kit sit on the staff. Any other is in the third space. */
// prettier-ignore
const KIT: Record<number, string> = {
  35: 'E4', 36: 'F4', 37: 'C5x', 41: 'G4', 42: 'G5x', 43: 'A4', 44: 'D4x', 45: 'B4', 46: 'G5x', 47: 'D5',
  48: 'E5', 49: 'A5x', 50: 'F5', 51: 'F5x', 52: 'B5x', 53: 'F5x', 54: 'D5x', 55: 'B5x', 57: 'A5x', 59: 'F5x',
};

/** What the notes of one voice in one bar have in common. */
export interface Context {
  part: Part;
  partIndex: number;
  /** Units in a division. */
  division: number;
  voice: number;
  /** None in a part of one staff. */
  staff: number | undefined;
  /** Whether its rests are hidden, as they are in a staff's further voices. */
  hidesRests: boolean;
  spelling: (note: Note, stack: Stack) => Spelling & { isShown: boolean };
  /** The verses whose last syllable left a word open. */
  openWords: Set<number>;
}

export function notesAt(figures: Figure[], index: number, context: Context): string[] {
  const figure = figures[index]!;
  const { stack, tuplet } = figure;
  const duration = leaf('duration', (figure.end - figure.start) / context.division);
  const voice = leaf('voice', context.voice);
  const staff = context.staff !== undefined && leaf('staff', context.staff);
  const type = TYPES[3 - Math.log2(figure.base)];
  const value = type && leaf('type', type) + '<dot/>'.repeat(figure.dots);
  const ratio =
    tuplet &&
    element('time-modification', [
      leaf('actual-notes', tuplet.actual),
      leaf('normal-notes', tuplet.normal),
    ]);
  const bracket = bracketOf(figures, index);
  if (!stack) {
    const notations = bracket && element('notations', [bracket]);
    const children = ['<rest/>', duration, voice, value, ratio, staff, notations];
    return [element('note', children, { 'print-object': context.hidesRests && !tuplet && 'no' })];
  }

  const isFirst = figure.start === stack.start;
  const ends = [...(isFirst ? [] : ['stop']), ...(figure.end < stack.end ? ['start'] : [])];
  const ties = (name: string) => ends.map((end) => empty(name, { type: end })).join('');
  return stack.notes.map((note, i) => {
    const drum = context.part.track.isDrum ? (KIT[note.pitch] ?? 'C5') : undefined;
    const spelling = context.spelling(note, stack);
    const accidental = !drum && isFirst && spelling.isShown && ACCIDENTALS[spelling.alter + 2];
    const notations = ties('tied') + (i === 0 ? bracket : '');
    const children = [
      i > 0 && '<chord/>',
      drum ? unpitchedOf(drum) : pitchOf(spelling),
      duration,
      ties('tie'),
      drum && empty('instrument', { id: instrumentId(context.partIndex, note.pitch) }),
      voice,
      value,
      accidental && leaf('accidental', accidental),
      ratio,
      drum?.endsWith('x') && leaf('notehead', 'x'),
      staff,
      i === 0 && beamsOf(figures, index),
      notations && element('notations', [notations]),
      i === 0 && isFirst && lyricsOf(stack, context),
    ];
    return element('note', children, {
      dynamics: percentOf(note.velocity),
      'end-dynamics': note.release !== undefined && percentOf(note.release),
    });
  });
}

const percentOf = (velocity: number) => decimal((100 * velocity) / FORTE, 2);

const unpitchedOf = (place: string) =>
  element('unpitched', [leaf('display-step', place[0]!), leaf('display-octave', place[1]!)]);

/** The schema has no octave below 0, so the twelve lowest pitches are altered by an octave. */
function pitchOf({ letter, alter, octave }: Spelling): string {
  const semitones = alter + 12 * Math.min(0, octave);
  return element('pitch', [
    leaf('step', letter),
    semitones !== 0 && leaf('alter', semitones),
    leaf('octave', Math.max(0, octave)),
  ]);
}

function bracketOf(figures: Figure[], index: number): string {
  const { tuplet } = figures[index]!;
  const [opens, closes] = [-1, 1].map((side) => figures[index + side]?.tuplet !== tuplet);
  if (!tuplet || opens === closes) return '';
  return empty('tuplet', opens ? { type: 'start', bracket: 'yes' } : { type: 'stop' });
}

function beamsOf(figures: Figure[], index: number): string {
  const count = ({ base }: Figure) => Math.min(MAX_BEAMS, -Math.log2(base));
  const [figure, next] = [figures[index]!, figures[index + 1]];
  const before = figure.isBeamed ? count(figures[index - 1]!) : 0;
  const after = next?.isBeamed ? count(next) : 0;
  let beams = '';
  for (let number = 1; before + after > 0 && number <= count(figure); number++) {
    const hook = before > 0 ? 'backward hook' : 'forward hook';
    const [left, right] = [number <= before, number <= after];
    beams += leaf('beam', left ? (right ? 'continue' : 'end') : right ? 'begin' : hook, { number });
  }
  return beams;
}

function lyricsOf(stack: Stack, { part, openWords }: Context): string {
  const lyrics = part.lyrics.get(stack)?.map((text, verse) => {
    const [wasOpen, isOpen] = [openWords.delete(verse), text.length > 1 && text.endsWith('-')];
    if (isOpen) openWords.add(verse);
    const syllabic = wasOpen ? (isOpen ? 'middle' : 'end') : isOpen ? 'begin' : 'single';
    const children = [leaf('syllabic', syllabic), leaf('text', isOpen ? text.slice(0, -1) : text)];
    return element('lyric', children, { number: verse + 1 });
  });
  return lyrics?.join('') ?? '';
}
