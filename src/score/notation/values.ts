// Spells a stretch of a bar as note values that show the beats. Lengths here are in quarter notes, and
// are sums of powers of two, which floating point holds exactly.
import type { Metre } from './bars.js';
import { floorPowerOfTwo, oddPartOf } from './units.js';

export interface Value {
  /** Its length without the dots: 1 for a quarter note. */
  base: number;
  dots: number;
}

/** The pulse that values are laid against. */
export interface Pulse {
  beat: number;
  /** Whether a beat divides in three. */
  isCompound: boolean;
  /** Whether the middle of the bar is stronger than its other beats. */
  hasFourBeats: boolean;
}

const BREVE = 8;

export const quartersOf = ({ base, dots }: Value): number => base * (2 - 2 ** -dots);

export const simplePulse = (beat: number): Pulse => ({
  beat,
  isCompound: false,
  hasFourBeats: false,
});

export function pulseOf({ numerator, denominator }: Metre): Pulse {
  if (oddPartOf(denominator) > 1) return simplePulse(1);
  const isCompound = numerator % 3 === 0 && (numerator > 3 || denominator >= 8);
  const count = isCompound ? 3 : 1;
  return { beat: (4 * count) / denominator, isCompound, hasFourBeats: numerator === 4 * count };
}

/** The values to tie, or the rests to write, from one place in a bar to another. */
export function valuesOf(from: number, to: number, pulse: Pulse, isRest: boolean): Value[] {
  const values: Value[] = [];
  for (let at = from; at < to;) {
    const value = longestAt(at, to, pulse, isRest);
    values.push(value);
    at += quartersOf(value);
  }
  return values;
}

function longestAt(from: number, to: number, pulse: Pulse, isRest: boolean): Value {
  for (let base = Math.min(BREVE, floorPowerOfTwo(to - from)); ; base /= 2) {
    const mostDots = !isRest ? 2 : pulse.isCompound || base < pulse.beat / 2 ? 1 : 0;
    for (let dots = mostDots; dots >= 0; dots--) {
      const end = from + quartersOf({ base, dots });
      if (end <= to && showsBeats(from, end, pulse, isRest, end === to)) return { base, dots };
    }
  }
}

/** Judges a value by the strongest division of the bar that it crosses. */
function showsBeats(from: number, to: number, pulse: Pulse, isRest: boolean, isLast: boolean) {
  const { beat, isCompound, hasFourBeats } = pulse;
  const below = (level: number) => level / (isCompound && level === beat ? 3 : 2);
  let level = hasFourBeats ? 2 * beat : beat;
  while ((Math.floor(from / level) + 1) * level >= to) level = below(level);
  if (isCompound && level >= beat) return from % beat === 0 && to % beat === 0;
  if (from % level === 0) return true;
  return !isRest && from % below(level) === 0 && (isLast || to % level === 0);
}
