// From a written note to the pitch that sounds.
import { DRUM_CHANNEL } from '../../make.js';
import { LETTER_SEMITONES, modulo } from '../../notation/pitch.js';
import type { Head, Key, Setting } from './written.js';

export const LETTERS = 'CDEFGAB';
/** The fifths from C to each letter. */
export const FIFTHS = [0, 2, 4, -1, 1, 3, 5];
const MIDDLE_C = 60;

export interface WrittenPitch {
  /** In letters above middle C. */
  step: number;
  /** Semitones of its own accidental. */
  alteration: number | undefined;
}

export const alterationOf = (accidental: string): number =>
  accidental[0] === '^' ? accidental.length : accidental[0] === '_' ? -accidental.length : 0;

/** From the three pieces of a note such as `^c'`. */
export function writtenPitch(
  accidental: string | undefined,
  letter: string,
  octaves: string,
): WrittenPitch {
  let step = LETTERS.indexOf(letter.toUpperCase()) + (letter >= 'a' ? 7 : 0);
  for (const mark of octaves) step += mark === ',' ? -7 : 7;
  return { step, alteration: accidental ? alterationOf(accidental) : undefined };
}

/** A note that stands alone in a field. */
export function parsePitch(text: string): WrittenPitch | undefined {
  const note = /^(\^\^?|__?|=)?([A-Ga-g])([,']*)$/.exec(text);
  return note ? writtenPitch(note[1], note[2]!, note[3]!) : undefined;
}

export const midiPitch = ({ step, alteration = 0 }: WrittenPitch): number =>
  MIDDLE_C + 12 * Math.floor(step / 7) + LETTER_SEMITONES[modulo(step, 7)]! + alteration;

export const isDrum = ({ channel, isPercussion }: Setting): boolean =>
  channel === undefined ? isPercussion : channel === DRUM_CHANNEL;

/** Drums are never transposed. */
const semitonesOf = (setting: Setting) =>
  isDrum(setting) ? 0 : setting.transpose + setting.midiTranspose;

/** A transposition as the move in fifths that leaves the key with the fewest sharps or flats. */
function fifthsMoved({ fifths }: Key, semitones: number): number {
  if (semitones % 12 === 0) return 0;
  return modulo(fifths + 7 * semitones + 5, 12) - 5 - fifths;
}

/** The signature at concert pitch. */
export function soundingFifths(setting: Setting): number {
  const fifths = setting.key.fifths + fifthsMoved(setting.key, semitonesOf(setting));
  // A key such as G sharp major has a double sharp, which no signature elsewhere can show.
  return Math.abs(fifths) > 7 ? fifths - 12 * Math.sign(fifths) : fifths;
}

/** The accidentals met so far in a bar. */
export class Accidentals {
  readonly #byStep = new Map<number, number>();
  readonly #byLetter = new Map<number, number>();

  clear(): void {
    if (this.#byStep.size === 0) return;
    this.#byStep.clear();
    this.#byLetter.clear();
  }

  /** Reads the next note. */
  headOf({ step, alteration: own }: WrittenPitch, setting: Setting): Head {
    const letter = modulo(step, 7);
    if (own !== undefined) {
      this.#byStep.set(step, own);
      this.#byLetter.set(letter, own);
    }
    const alteration = own ?? this.#carried(step, setting) ?? setting.key.alterations[letter]!;
    const semitones = semitonesOf(setting);
    // As in abc2midi, a clef's octave stands in for `octave=` and is not added to it.
    const octaves = setting.clefOctave || setting.octave;
    const pitch = midiPitch({ step, alteration }) + 12 * octaves + semitones;
    const fifths = FIFTHS[letter]! + 7 * alteration + fifthsMoved(setting.key, semitones);
    return {
      pitch,
      name: nameOf(pitch, fifths),
      step,
      hasAccidental: own !== undefined,
      isTied: false,
    };
  }

  #carried(step: number, { propagation }: Setting): number | undefined {
    if (propagation === 'not') return undefined;
    return propagation === 'octave' ? this.#byStep.get(step) : this.#byLetter.get(modulo(step, 7));
  }
}

function nameOf(pitch: number, fifths: number): string | undefined {
  const alteration = Math.floor((fifths + 1) / 7);
  if (Math.abs(alteration) > 2) return undefined;
  const signs = alteration < 0 ? 'b'.repeat(-alteration) : '#'.repeat(alteration);
  return `${'FCGDAEB'[modulo(fifths + 1, 7)]}${signs}${Math.floor((pitch - alteration) / 12) - 1}`;
}
