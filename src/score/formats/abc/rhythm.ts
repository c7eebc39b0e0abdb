// Tuplets and broken rhythm, which change the lengths of the notes around them.
import type { Source } from '../../source.js';
import { MAX_TUPLET_DEPTH, numberOf, pastLimit } from './limits.js';
import type { Metre, Sound } from './written.js';

/** The time that `(2` and its like are played in, where the metre does not decide it. */
const USUAL_TIMES: Record<number, number> = { 2: 3, 3: 2, 4: 3, 6: 2, 8: 3 };

/** The factor of a length such as `3/2` or `//`. */
export function factorOf(text: string, source: Source, offset: number): number {
  if (text === '') return 1;
  const [above, ...below] = text.split('/');
  let factor = above ? numberOf(above, source, offset) : 1;
  // A slash after a divisor is a slip of the pen, as abc2midi has it.
  const last = below.findIndex(Boolean);
  if (last >= 0 && last < below.length - 1) {
    source.warn('a length goes on after its divisor, and the rest was left out', offset);
    below.length = last + 1;
  }
  for (const divisor of below) factor /= divisor ? numberOf(divisor, source, offset) : 2;
  if (!Number.isFinite(factor)) throw source.error('a length is divided by zero', offset);
  if (factor === 0) source.warn('a length of zero was read as one unit', offset);
  return factor || 1;
}

/** Of one voice. */
export class Rhythm {
  readonly #source: Source;
  /** One can hold others if it says how many notes it has. */
  readonly #tuplets: { factor: number; left: number; canHold: boolean }[] = [];
  /** The last note of this bar, and its share of a broken rhythm. The next note has the rest of 2. */
  #last: Sound | undefined;
  #share = 1;

  constructor(source: Source) {
    this.#source = source;
  }

  /** From the `p:q:r` of a tuplet: p notes in the time of q, for the next r. */
  startTuplet(text: string, metre: Metre | undefined, offset: number): void {
    const [p = 0, q, r] = text.split(':').map((digits) => numberOf(digits, this.#source, offset));
    if (p === 0) throw this.#source.error('a tuplet has no notes', offset);
    const isCompound = metre !== undefined && metre.numerator > 3 && metre.numerator % 3 === 0;
    const time = q || (USUAL_TIMES[p] ?? (isCompound ? 3 : 2));
    const left = r || p;
    const outer = this.#tuplets.at(-1);
    if (outer && !(outer.canHold && left <= outer.left)) {
      this.#source.warn('a tuplet starts before the last has ended, and was left out', offset);
    } else if (
      this.#tuplets.push({ factor: time / p, left, canHold: Boolean(r) }) > MAX_TUPLET_DEPTH
    ) {
      throw pastLimit(this.#source, MAX_TUPLET_DEPTH, 'tuplets inside each other', offset);
    }
  }

  /** `signs` is a run of `>` or of `<`. */
  break(signs: string, offset: number): void {
    if (!this.#last || this.#share !== 1)
      return this.#source.warn('a broken rhythm follows no note, and was left out', offset);
    const short = 0.5 ** signs.length;
    this.#share = signs[0] === '>' ? 2 - short : short;
  }

  addBarLine(): void {
    if (this.#share === 1) this.#last = undefined;
  }

  /** Gives the next note, chord or rest its length, and the one before it too if they are a broken pair. */
  apply(sound: Sound): void {
    if (this.#last) this.#last.length *= this.#share;
    sound.length *= 2 - this.#share;
    [this.#last, this.#share] = [sound, 1];
    for (const tuplet of this.#tuplets) {
      sound.length *= tuplet.factor;
      tuplet.left--;
    }
    while (this.#tuplets.at(-1)?.left === 0) this.#tuplets.pop();
  }
}
