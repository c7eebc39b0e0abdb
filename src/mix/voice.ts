// Thread: whichever renders the deck. `process` allocates nothing.
import { STRETCH_REACH, Stretcher } from '../audio/stretch/stretcher.js';
import { MirroredTape, type Tape } from '../audio/stretch/tape.js';
import { Varispeed, VARISPEED_REACH } from '../audio/stretch/varispeed.js';
import { WARP_REACH } from '../audio/stretch/warp.js';
import { positionAt } from '../time/path.js';
import type { Frames } from '../time/units.js';
import { blend, isFullyIn } from './blend.js';
import { MAX_BLOCK, type Processor, spareBlock } from './processor.js';
import type { Run } from './runs.js';
import type { Interval } from './span.js';

/** Plays one run over what is in the block. */
export class Voice implements Processor {
  readonly #run: Run;
  readonly #reader: Varispeed | undefined;

  /** `first` is the first frame that it will be given. */
  constructor(run: Run, music: Tape, first: Frames) {
    const { path, stretch } = (this.#run = run);
    if (!path) return;
    let tape = stretch?.isBackwards ? new MirroredTape(music) : music;
    if (stretch) tape = new Stretcher(tape, stretch.path, positionAt(path, first), stretch.settles);
    this.#reader = new Varispeed(tape, path, MAX_BLOCK);
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const target = isFullyIn(this.#run, start, frames) ? samples : spareBlock;
    if (this.#reader) this.#reader.render(target, start, frames);
    else target.fill(0, 0, 2 * frames);
    if (target !== samples) blend(samples, target, this.#run, undefined, start, frames);
  }
}

/** The frames of the music that a run's voice may read while it plays these frames of the mix. */
export function reachOf({ path, stretch }: Run, { start, end }: Interval): Interval | undefined {
  if (!path) return undefined;
  let ends = [positionAt(path, start), positionAt(path, end)];
  let margin = VARISPEED_REACH + 1;
  if (stretch) {
    const last = stretch.path.times.at(-1)!;
    const reach = margin + STRETCH_REACH;
    ends = [Math.max(0, ends[0]! - reach), Math.min(last, ends[1]! + reach)].map(
      (time) => positionAt(stretch.path, time) * (stretch.isBackwards ? -1 : 1),
    );
    margin = reach + WARP_REACH;
  }
  return {
    start: Math.floor(Math.min(...ends)) - margin,
    end: Math.ceil(Math.max(...ends)) + margin,
  };
}
