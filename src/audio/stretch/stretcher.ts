import type { Path } from '../../time/path.js';
import { backend } from '../kernels.js';
import { GRAIN, GRAIN_STATE, HOP } from './grain.js';
import { MAX_LOCATE, type Tape } from './tape.js';
import { VARISPEED_REACH } from './varispeed.js';
import { Warp } from './warp.js';

/** A reader may step back this far. */
const HISTORY = VARISPEED_REACH;
const CAPACITY = HISTORY + MAX_LOCATE + GRAIN + HOP;
/** Over this second, settling moves no pitch by more than half a hertz. */
const SETTLING_GRAINS = 48;

/** Grains are taken no further than this, in the path's time, from the frames that are asked for. */
export const STRETCH_REACH = GRAIN;

/**
 * A tape as it sounds when it is played along a rising path with its pitch kept. It is read forward,
 * from time `start` on, and what it holds does not depend on how it is read.
 */
export class Stretcher implements Tape {
  readonly samples = new Float32Array(2 * CAPACITY);
  readonly #tape: Tape;
  readonly #warp: Warp;
  readonly #state = new Float32Array(GRAIN_STATE);
  readonly #addGrain = backend().kernels.addGrain;
  /** From this grain's start on, the tape's own phases must be back. */
  readonly #settled: number;
  /** How far the tape is ahead of the time by then. */
  readonly #lastLead: number;
  /** The time of the first frame in `samples`. */
  #first: number;
  /** Where the next grain starts. All before it is complete. */
  #next: number;
  #position: number | undefined;

  /** With `settles`, the sound comes back into phase with the tape by the path's end. */
  constructor(tape: Tape, path: Path, start: number, settles: boolean) {
    this.#tape = tape;
    this.#warp = new Warp(tape, path, start);
    this.#first = this.#next = Math.floor(start) - GRAIN;
    this.#settled = settles ? path.times.at(-1)! - GRAIN : Infinity;
    this.#lastLead = path.positions.at(-1)! - path.times.at(-1)!;
  }

  locate(from: number, frames: number): number {
    while (this.#next < from + frames) {
      if (this.#next + GRAIN > this.#first + CAPACITY) {
        const dropped = Math.min(from - HISTORY, this.#next) - this.#first;
        this.samples.copyWithin(0, 2 * dropped).fill(0, 2 * (CAPACITY - dropped));
        this.#first += dropped;
      }
      this.#step();
    }
    return 2 * (from - this.#first);
  }

  /** Must be called when the path has been changed in place. */
  reroute(): void {
    this.#warp.reroute();
  }

  #step(): void {
    const warp = this.#warp;
    const middle = this.#next + GRAIN / 2;
    warp.moveTo(middle);
    const left = Math.max(1, Math.ceil((this.#settled - this.#next) / HOP));
    const isSettling = left <= SETTLING_GRAINS && !warp.holdsAttack;
    const isFirst = this.#position === undefined;
    this.#addGrain(
      this.#state,
      this.#tape.samples,
      this.#tape.locate(warp.position - GRAIN / 2, GRAIN),
      isFirst ? HOP : warp.position - this.#position!,
      warp.isAttack,
      isSettling ? left | 0 : 0,
      isSettling ? Math.round(warp.position - middle - this.#lastLead) : 0,
      this.samples,
      2 * (this.#next - this.#first),
    );
    this.#position = warp.position;
    this.#next += HOP;
  }
}
