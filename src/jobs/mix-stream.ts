// Workers render stems into spools, and the calling thread sums each part as soon as all of it is there.
// No worker ever waits for another, so any number of decks and mixdowns can share a pool of any size.
import type { JobOptions } from '../actors/job-pool.js';
import { backend } from '../audio/kernels.js';
import { Spool } from '../files/spool.js';
import type { Interval } from '../mix/span.js';
import type { Stem } from '../mix/stems.js';
import type { SynthSettings } from '../score/synth/settings.js';
import { CHANNEL_COUNT, type Frames } from '../time/units.js';
import { runJob, workersFor } from './pool.js';

const BLOCK_FRAMES = 65_536;

export interface MixStreamOptions extends JobOptions {
  /** Names the job in an error. */
  label: string;
  /** Where the spools go. */
  folder?: string;
  synth: SynthSettings;
  workerThreadCount?: number;
  onWarning?: (message: string) => void;
}

interface Started {
  readonly stem: Stem;
  readonly spool: Spool;
  /** Frames in the spool. */
  ready: Frames;
  /** It never rejects. */
  ended?: Promise<void>;
}

export class MixStream {
  readonly #range: Interval;
  readonly #options: MixStreamOptions;
  /** The last first. */
  readonly #waiting: Stem[];
  /** In the order of summing. */
  #started: Started[] = [];
  #running = 0;
  readonly #stop = new AbortController();
  readonly #warnings = new Set<string>();
  /** In frames: each is rendered once for each stem that has it, and then summed. */
  readonly #work: number;
  #workDone = 0;
  #reported = -1;
  #wake = () => {};

  constructor(stems: readonly Stem[], range: Interval, options: MixStreamOptions) {
    this.#range = range;
    this.#options = options;
    this.#waiting = stems.toReversed();
    this.#work = [range, ...stems].reduce((sum, { start, end }) => sum + end - start, 0);
  }

  /** Yields the range as interleaved stereo. Each block is overwritten by the next. */
  async *blocks(): AsyncGenerator<Float32Array, void, undefined> {
    const { signal, onWarning } = this.#options;
    const cancel = () => this.#fail(signal!.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', cancel);
    const sum = new Float32Array(BLOCK_FRAMES * CHANNEL_COUNT);
    const part = new Float32Array(sum.length);
    try {
      for (let start = this.#range.start, end; start < this.#range.end; start = end) {
        while ((end = this.#advance(start)) === start) {
          await new Promise<void>((resolve) => (this.#wake = resolve));
        }
        const block = sum.subarray(0, (end - start) * CHANNEL_COUNT);
        await this.#sum(block, part.subarray(0, block.length), start);
        yield block;
        this.#workDone += end - start;
        await this.#release(end);
      }
      this.#stop.signal.throwIfAborted();
      this.#report();
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.#stop.abort();
      await this.#release(Infinity);
    }
    for (const warning of this.#warnings) onWarning?.(warning);
  }

  /** Gives the end of what can be summed from `start` on, within which no stem starts or ends. */
  #advance(start: Frames): Frames {
    this.#stop.signal.throwIfAborted();
    this.#report();
    this.#startStems();
    let end = Math.min(
      start + BLOCK_FRAMES,
      this.#range.end,
      this.#waiting.at(-1)?.start ?? Infinity,
    );
    for (const { stem, ready } of this.#started) {
      end = Math.min(end, stem.start > start ? stem.start : stem.start + ready);
    }
    return end;
  }

  /** Only so many run ahead, which bounds the disk that the spools take. */
  #startStems(): void {
    const { label, folder, synth, workerThreadCount } = this.#options;
    const workers = workersFor(workerThreadCount);
    while (this.#waiting.length > 0 && this.#running < workers) {
      const next = this.#waiting.at(-1)!;
      const passed = this.#started.filter(({ stem }) => stem.end <= next.start).length;
      if (passed > 0 && this.#started.length >= 2 * workers + 1) return;
      const started: Started = { stem: this.#waiting.pop()!, spool: new Spool(folder), ready: 0 };
      const reach = (ready: Frames) => {
        this.#workDone += ready - started.ready;
        started.ready = ready;
        this.#wake();
      };
      const input = { stem: next, spool: started.spool.handle, synth };
      const job = {
        signal: this.#stop.signal,
        onProgress: ({ done }: { done: number }) => reach(done),
      };
      this.#running++;
      started.ended = runJob('renderStem', input, label, job).then(
        (warnings) => {
          for (const warning of warnings) this.#warnings.add(warning);
          this.#running--;
          reach(next.end - next.start);
        },
        (error) => this.#fail(error),
      );
      this.#started = [...this.#started, started].sort((a, b) => a.stem.bus - b.stem.bus);
    }
  }

  async #sum(block: Float32Array, part: Float32Array, start: Frames): Promise<void> {
    const sounding = this.#started.filter(({ stem }) => stem.start <= start);
    if (sounding.length === 0) block.fill(0);
    for (const [i, { stem, spool }] of sounding.entries()) {
      await spool.load(i === 0 ? block : part, (start - stem.start) * CHANNEL_COUNT);
      if (i > 0) backend().kernels.addFrames(part, 0, block, 0, block.length / CHANNEL_COUNT);
    }
  }

  /** A spool is closed only once its worker has stopped writing to it. */
  async #release(frame: Frames): Promise<void> {
    const done = this.#started.filter(({ stem }) => stem.end <= frame);
    this.#started = this.#started.filter(({ stem }) => stem.end > frame);
    for (const { ended, spool } of done) {
      await ended;
      spool.close();
    }
  }

  #report(): void {
    const total = this.#range.end - this.#range.start;
    const done =
      this.#workDone < this.#work ? Math.floor(total * (this.#workDone / this.#work)) : total;
    if (done > this.#reported) this.#options.onProgress?.({ done: (this.#reported = done), total });
  }

  #fail(reason: unknown): void {
    this.#stop.abort(reason);
    this.#wake();
  }
}
