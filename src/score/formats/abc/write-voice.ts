// The bars of one voice, as text, with their syllables.
import type { Note } from '../../model.js';
import { type Bar, type Bars, lengthOf } from '../../notation/bars.js';
import { alterIn, signsOf, spell } from '../../notation/pitch.js';
import { type Figure, figuresOf, rhythmOf } from '../../notation/rhythm.js';
import type { Mark, Part } from '../../notation/sheet.js';
import { runsOf } from '../../notation/snap.js';
import { QUARTER } from '../../notation/units.js';
import { quartersOf } from '../../notation/values.js';
import type { Stack } from '../../notation/voices.js';
import { beatOf, inlineOf, keyNameOf, metreNameOf } from './write-fields.js';

/** Some programs read a tuplet's count of notes as one digit. */
const MAX_TUPLET = 9;

export interface WrittenBar {
  text: string;
  /** One for each note, a tied one too. Most are empty. */
  syllables: string[];
}

export interface Voice {
  part: Part;
  stacks: Stack[];
  /** Those that it carries, in order. A note is tied where one falls inside it. */
  marks: Mark[];
  /** Whether its rests are hidden, as they are in a staff's further voices. */
  hidesRests: boolean;
}

/** A chord has one velocity: that of its highest note. */
export const velocityOf = ({ notes }: Stack): number => notes.at(-1)!.velocity;

export function* barsOf(voice: Voice, bars: Bars): Generator<WrittenBar, void> {
  const { part, stacks, marks } = voice;
  const rhythm = rhythmOf(
    stacks,
    bars,
    marks.map(({ time }) => time),
  );
  let velocity = stacks[0] && velocityOf(stacks[0]);
  let nextMark = 0;
  for (const [index, bar] of bars.list.entries()) {
    const before = bars.list[index - 1] ?? bar;
    let figures = rhythm.next().value!;
    if (figures.length === 0) figures = restsOf(bar, index === 0 && bars.hasPickup);
    let text = bar.metre === before.metre ? '' : `[M:${metreNameOf(bar.metre)}] `;
    if (bar.key !== before.key) text += `[K:${keyNameOf(bar.key)}] `;
    const pitchOf = speller(bar, bars);
    const syllables: string[] = [];
    for (const run of runsOf(figures, (figure) => figure.tuplet ?? figure)) {
      for (const [i, figure] of run.entries()) {
        const { start, end, stack } = figure;
        const said: string[] = [];
        for (let mark; (mark = marks[nextMark]) && mark.time <= start; nextMark++)
          said.push(inlineOf(mark));
        if (stack && velocityOf(stack) !== velocity)
          said.push(`[I:MIDI ${beatOf((velocity = velocityOf(stack)))}]`);
        if (start > bar.start && !figure.isBeamed) text += ' ';
        // Quoted text belongs to the note, so it follows the fields and the tuplet's sign.
        text += said.filter((each) => each[0] === '[').join('') + openingOf(run, i);
        text += said.filter((each) => each[0] === '"').join('');
        const length = lengthNameOf(figure);
        if (!stack) {
          text += (voice.hidesRests ? 'x' : 'z') + length;
          continue;
        }
        const pitches = stack.notes.map((note) => pitchOf(note, stack)).join('');
        text +=
          (stack.notes.length > 1 ? `[${pitches}]` : pitches) +
          length +
          (end < stack.end ? '-' : '');
        // A second line of words would be for a repeat, so syllables that share a note are joined.
        syllables.push(start === stack.start ? (part.lyrics.get(stack)?.join(' ') ?? '') : '');
      }
    }
    yield { text, syllables };
  }
}

/** One rest for a whole bar of a usual length. */
function restsOf(bar: Bar, isPickup: boolean): Figure[] {
  const rests = figuresOf(bar, [], [], isPickup);
  const isWhole =
    bar.end - bar.start === lengthOf(bar.metre) && [2, 3, 6, 12].includes(bar.metre.numerator);
  return isWhole && !rests.some(({ tuplet }) => tuplet) ? [{ ...rests[0]!, end: bar.end }] : rests;
}

/** The sign that begins a tuplet, or that begins it anew where it has too many notes for one. */
function openingOf(run: Figure[], index: number): string {
  const { tuplet } = run[0]!;
  if (!tuplet || index % MAX_TUPLET !== 0) return '';
  const count = Math.min(MAX_TUPLET, run.length - index);
  return tuplet.actual === 3 && count === 3 ? '(3' : `(${tuplet.actual}:${tuplet.normal}:${count}`;
}

/** In eighths, which is what `L:` says. */
function lengthNameOf(figure: Figure): string {
  const quarters = figure.tuplet ? quartersOf(figure) : (figure.end - figure.start) / QUARTER;
  let below = 1;
  while (!Number.isInteger(2 * quarters * below)) below *= 2;
  const above = 2 * quarters * below;
  if (below === 2 && above === 1) return '/';
  return (above === 1 ? '' : above) + (below === 1 ? '' : `/${below}`);
}

/**
 * Programs differ on whether an accidental holds in other octaves, and past a tie from the bar before. So a
 * note goes without one only where every reading gives the same pitch.
 */
function speller(bar: Bar, bars: Bars): (note: Note, stack: Stack) => string {
  const inLetter = new Map<string, number>();
  const inOctave = new Map<string, number>();
  const doubtful = new Set<string>();
  return (note, { start }) => {
    const isCarried = start < bar.start;
    const { letter, alter, octave } = spell(note, isCarried ? bars.at(start).key : bar.key);
    const usual = alterIn(bar.key, letter);
    const readings = [inLetter.get(letter) ?? usual, inOctave.get(letter + octave) ?? usual];
    const isShown = doubtful.has(letter) || readings.some((each) => each !== alter);
    if (isShown) {
      inLetter.set(letter, alter);
      inOctave.set(letter + octave, alter);
      if (isCarried) doubtful.add(letter);
      else doubtful.delete(letter);
    }
    const name =
      octave > 4 ? letter.toLowerCase() + "'".repeat(octave - 5) : letter + ','.repeat(4 - octave);
    return (isShown ? signsOf(alter, '^', '_') || '=' : '') + name;
  };
}
