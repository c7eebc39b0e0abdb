// Lengths as Alda writes them: the share of a whole note, with dots and ties.
import {
  decimal,
  floorPowerOfTwo,
  gcd,
  partsFor,
  QUARTER,
  type Units,
} from '../../notation/units.js';

const WHOLE = 4 * QUARTER;
const MAX_DOTS = 2;
/** A length that needs more tied values than this, beside whole notes, is clearer in milliseconds. */
const MAX_TIED = 3;
/** Of a quarter note. Any other share is written only as one value, and not in a performance. */
const USUAL_PARTS = [1, 2, 3, 4, 5, 6, 7, 8, 12, 16];

/** Such as `4.`, `12` for a triplet eighth, or `2~16`. None if it has no short spelling. */
export function valueOf(length: Units, isPlayed: boolean): string | undefined {
  const isUsual = USUAL_PARTS.includes(partsFor(length));
  if (isPlayed && !isUsual) return undefined;
  const common = gcd(length % WHOLE, WHOLE);
  const parts = WHOLE / common;
  const tied: string[] = [];
  for (let left = (length % WHOLE) / common; left > 0;) {
    // The longest share that a whole number names, where a power of two does not divide the parts.
    let share = floorPowerOfTwo(left);
    while (parts % share !== 0) share /= 2;
    let text = String(parts / share);
    left -= share;
    for (let dot = share / 2; dot >= 1 && left >= dot && left < 2 * dot; dot /= 2) {
      if (text.endsWith('.'.repeat(MAX_DOTS))) break;
      text += '.';
      left -= dot;
    }
    if (tied.push(text) > (isUsual ? MAX_TIED : 1) || parts > 1024) return undefined;
  }
  return ('1~'.repeat(Math.floor(length / WHOLE)) + tied.join('~')).replace(/~$/, '');
}

export const millisecondsOf = (ms: number): string => `${decimal(ms, ms < 1 ? 12 : 4)}ms`;
