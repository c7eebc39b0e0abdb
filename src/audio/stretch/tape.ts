/** The most frames that one call of `locate` may ask for. */
export const MAX_LOCATE = 8192;

/** Endless stereo audio that is read in place. It is silent before and after its sound. */
export interface Tape {
  /** Interleaved. Always the same array. */
  readonly samples: Float32Array;
  /** The index in `samples` where these frames lie, until the next call. */
  locate(from: number, frames: number): number;
}

/** Another tape backwards: frame n of this is frame −n of that. */
export class MirroredTape implements Tape {
  readonly samples = new Float32Array(2 * MAX_LOCATE);
  readonly #tape: Tape;

  constructor(tape: Tape) {
    this.#tape = tape;
  }

  locate(from: number, frames: number): number {
    const at = this.#tape.locate(1 - from - frames, frames);
    reverseFrames(this.#tape.samples, at, this.samples, 0, frames);
    return 0;
  }
}

export function reverseFrames(
  source: Float32Array,
  from: number,
  target: Float32Array,
  to: number,
  frames: number,
): void {
  for (let i = to + 2 * frames - 2, at = from; i >= to; i -= 2, at += 2) {
    target[i] = source[at]!;
    target[i + 1] = source[at + 1]!;
  }
}
