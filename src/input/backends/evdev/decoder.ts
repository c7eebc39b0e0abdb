// Turns one device's `struct input_event`s into records. It runs in a worker and allocates nothing.
import { endianness } from 'node:os';
import { now } from '../../../time/now.js';
import { KEY_COUNT } from '../../key-codes.js';
import { type Batch, GAP, KEY, MOVE, NOTCH, WHEEL } from '../../records.js';

export const [EV_SYN, EV_KEY, EV_REL] = [0, 1, 2];
export const [REL_X, REL_Y] = [0, 1];
const [REL_HWHEEL, REL_WHEEL, REL_WHEEL_HI_RES, REL_HWHEEL_HI_RES] = [6, 8, 11, 12];
const [SYN_REPORT, SYN_DROPPED] = [0, 3];
const REPEAT = 2;
/** A touchpad or pen reports contact with these, and they are no keys. */
const [BTN_DIGI, BTN_WHEEL] = [0x140, 0x150];

/** Two longs for the time, then a 16-bit type and code and a 32-bit value. */
export const LONG = /64|s390x/.test(process.arch) ? 8 : 4;
export const EVENT_BYTES = 2 * LONG + 8;
const IS_LITTLE = endianness() === 'LE';
/** Seconds fit 32 bits until 2106. */
const LOW_HALF = IS_LITTLE ? 0 : LONG - 4;
/** No machine has been up for 31 years, so a later time is one of the wall clock. */
const WALL_CLOCK_SECONDS = 1e9;

/** Microseconds by which the wall clock is ahead of ours. */
function wallClockLead(): number {
  const exact = (performance.timeOrigin + performance.now()) * 1000;
  const coarse = Date.now() * 1000 + 500;
  // The exact reading does not follow a clock that has been set, or a machine that has slept.
  return Math.round(Math.abs(exact - coarse) < 2000 ? exact : coarse) - now();
}

export class EvdevDecoder {
  readonly #device: number;
  readonly #batch: Batch;
  readonly #readKeys: (flags: Uint8Array) => boolean;
  readonly #down = new Uint8Array(KEY_COUNT);
  readonly #actual = new Uint8Array(KEY_COUNT);
  /** Sums by axis since the last SYN_REPORT. */
  readonly #axes = new Int32Array(16);
  #hasFineWheel = false;
  #hasFineSideWheel = false;
  #isDropping = false;
  #lead = 0;
  #leadSecond = -1;

  /** `readKeys` asks the kernel which keys are down, and gives false if it cannot. */
  constructor(device: number, batch: Batch, readKeys: (flags: Uint8Array) => boolean) {
    this.#device = device;
    this.#batch = batch;
    this.#readKeys = readKeys;
  }

  /** Takes the first `count` events of `view`. */
  decode(view: DataView, count: number): void {
    let needsKeys = false;
    for (let at = 0; at < count * EVENT_BYTES; at += EVENT_BYTES) {
      const type = view.getUint16(at + 2 * LONG, IS_LITTLE);
      const code = view.getUint16(at + 2 * LONG + 2, IS_LITTLE);
      const value = view.getInt32(at + 2 * LONG + 4, IS_LITTLE);
      this.#stamp(view, at);
      if (type === EV_SYN && code === SYN_DROPPED) {
        this.#isDropping = true;
        this.#axes.fill(0);
        this.#batch.add(GAP, this.#device);
      } else if (this.#isDropping) {
        // The kernel's rule: ignore all up to and including the next SYN_REPORT, then ask for the state.
        if (type !== EV_SYN || code !== SYN_REPORT) continue;
        this.#isDropping = false;
        needsKeys = this.#readKeys(this.#actual);
        // With no one to ask, a key that is let go too soon is better than one that sticks.
        if (!needsKeys) this.#settle(this.#actual.fill(0));
      } else if (type === EV_KEY) {
        if (value !== REPEAT && code < KEY_COUNT) this.#setKey(code, value === 0 ? 0 : 1);
      } else if (type === EV_REL) {
        if (code < this.#axes.length) this.#axes[code]! += value;
      } else if (type === EV_SYN && code === SYN_REPORT) {
        this.#reportAxes();
      }
    }
    // The kernel's answer is newer than all that has been read, so it is applied after that.
    if (needsKeys) this.#settle(this.#actual);
  }

  #stamp(view: DataView, at: number): void {
    const seconds = view.getUint32(at + LOW_HALF, IS_LITTLE);
    const batch = this.#batch;
    batch.time = seconds * 1e6 + view.getUint32(at + LONG + LOW_HALF, IS_LITTLE);
    if (batch.time === 0) batch.time = now();
    if (seconds < WALL_CLOCK_SECONDS) return;
    if (seconds !== this.#leadSecond) {
      const lead = wallClockLead();
      // Noise in the reading must not reorder events, so only a real step is followed.
      if (Math.abs(lead - this.#lead) > 2000) this.#lead = lead;
      this.#leadSecond = seconds;
    }
    batch.time -= this.#lead;
  }

  #setKey(code: number, state: number): void {
    if (this.#down[code] === state || (code >= BTN_DIGI && code < BTN_WHEEL)) return;
    this.#down[code] = state;
    this.#batch.add(KEY, this.#device, code, state);
  }

  #settle(keys: Uint8Array): void {
    for (let code = 0; code < KEY_COUNT; code++) this.#setKey(code, keys[code]!);
  }

  #reportAxes(): void {
    const axes = this.#axes;
    if (axes[REL_X] || axes[REL_Y]) this.#batch.add(MOVE, this.#device, axes[REL_X], axes[REL_Y]);
    // A wheel with fine steps reports its notches as well, and those must not count twice.
    this.#hasFineWheel ||= axes[REL_WHEEL_HI_RES] !== 0;
    this.#hasFineSideWheel ||= axes[REL_HWHEEL_HI_RES] !== 0;
    const up = this.#hasFineWheel ? axes[REL_WHEEL_HI_RES]! : axes[REL_WHEEL]! * NOTCH;
    const right = this.#hasFineSideWheel ? axes[REL_HWHEEL_HI_RES]! : axes[REL_HWHEEL]! * NOTCH;
    if (up || right) this.#batch.add(WHEEL, this.#device, right, 0 - up);
    axes.fill(0);
  }
}
