// Where on the tape each grain of a stretch is taken.
//
// Grains that follow the path evenly would each hold an attack at a different offset, and smear or
// double it. So the path is bent: it passes through every attack at the right time, at a speed of
// exactly 1 for as long as the attack is within a grain, and makes up the difference in between.
import { type Path, positionAt, timeAt } from '../../time/path.js';
import { GRAIN, HOP } from './grain.js';
import { ONSET_BLOCK, ONSET_REACH, Onsets } from './onsets.js';
import type { Tape } from './tape.js';

/** With no attack in sight, the path itself is met again after this many frames of the tape. */
const STRIDE = 2 * GRAIN;
/** An attack this near an end is that end: a beat must not slip in or out by a rounding. */
const SNAP = 3 * ONSET_BLOCK;
/** An attack that is further off, but nearer than this, takes the end's place. */
const NEAR = GRAIN / 2;

/** The tape is read no further than this from the path's position at a grain's time. */
export const WARP_REACH = 2 * STRIDE + ONSET_REACH + GRAIN;

/** A point of the path that the bent one passes through. */
class Anchor {
  time = -Infinity;
  position = -Infinity;
  isAttack = true;
}

export class Warp {
  /** The middle of the latest grain, on the tape. */
  position = 0;
  /** Whether an attack is entering that grain. */
  isAttack = false;
  /** Whether that grain holds an attack before the path's end. */
  holdsAttack = false;
  readonly #path: Path;
  readonly #onsets: Onsets;
  readonly #end: number;
  readonly #before = new Anchor();
  readonly #after = new Anchor();
  #time = -Infinity;

  /** The path must rise. It is followed from time `start` to its last knot, and at speed 1 outside. */
  constructor(tape: Tape, path: Path, start: number) {
    const from = positionAt(path, start);
    this.#path = path;
    this.#end = path.positions.at(-1)!;
    this.#onsets = new Onsets(tape, from + SNAP);
    const near = this.#onsets.peek(Math.min(from + NEAR, this.#end - SNAP));
    if (near !== undefined) this.#onsets.skip();
    this.#after.position = near ?? from;
    this.#after.time = near === undefined ? start : timeAt(path, near);
  }

  /** Times must not go back. */
  moveTo(time: number): void {
    const before = this.#before;
    const after = this.#after;
    this.#time = time;
    while (after.time <= time) this.#advance();
    const isBetween = before.time > -Infinity && after.time < Infinity;
    const gap = Math.min(after.time - before.time, after.position - before.position);
    const room = Math.min(GRAIN / 2, gap * (before.isAttack && after.isAttack ? 0.5 : 0.75));
    const leaving = before.isAttack ? room : 0;
    const arriving = after.isAttack ? room : 0;
    const since = time - before.time;
    const until = after.time - time;
    let position;
    if (!isBetween) {
      position = since < until ? before.position + since : after.position - until;
    } else if (since <= leaving) {
      position = before.position + since;
    } else if (until <= arriving) {
      position = after.position - until;
    } else {
      const distance = after.position - before.position - leaving - arriving;
      const share = (since - leaving) / (since + until - leaving - arriving);
      position = before.position + leaving + distance * share;
    }
    this.holdsAttack =
      (before.isAttack && since < GRAIN / 2 && before.position < this.#end) ||
      (after.isAttack && until < GRAIN / 2 && after.position < this.#end);
    // Halves are common, and rounding errors must not tip one grain of an attack the other way.
    this.position = Math.floor(position + 0.499);
    this.isAttack = (after.isAttack && until < GRAIN / 2) || (before.isAttack && since < HOP / 2);
  }

  /** Heads for the path again, after its slope has changed. An attack that is under way is not disturbed. */
  reroute(): void {
    const before = this.#before;
    const after = this.#after;
    const time = this.#time;
    if (before.time === -Infinity || (after.isAttack && after.time - time <= GRAIN / 2)) return;
    if (!before.isAttack || time - before.time > GRAIN / 2) {
      before.time = time;
      before.position = this.position;
      before.isAttack = false;
    }
    after.time = Math.max(time + HOP, timeAt(this.#path, after.position));
  }

  #advance(): void {
    const before = this.#before;
    const after = this.#after;
    before.time = after.time;
    before.position = after.position;
    before.isAttack = after.isAttack;
    if (this.#end - before.position < NEAR) {
      after.time = Infinity;
      return;
    }
    const horizon = Math.floor(before.position) + 2 * STRIDE;
    const onset = this.#onsets.peek(Math.min(horizon, Math.floor(this.#end) - SNAP));
    if (onset !== undefined) this.#onsets.skip();
    after.isAttack = onset !== undefined || this.#end <= horizon;
    after.position = onset ?? (after.isAttack ? this.#end : before.position + STRIDE);
    after.time = timeAt(this.#path, after.position);
  }
}
