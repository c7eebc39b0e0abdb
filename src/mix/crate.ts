import type { Tape } from '../audio/stretch/tape.js';
import type { SynthSettings } from '../score/synth/settings.js';
import type { Frames } from '../time/units.js';
import { DecodedMusic, MusicWindow } from './decoded-music.js';
import type { Run } from './runs.js';
import { byStart, type Interval } from './span.js';
import { reachOf } from './voice.js';

export interface CrateHooks {
  /** How music that is a score is to sound. */
  readonly synth?: SynthSettings;
  onWarning(message: string): void;
  /** Called for each chunk that is decoded. It may throw, to stop. */
  onChunk(): void;
}

/** A run, with the first frame of its file that it or any later run reads. */
type Booking = Run & { readonly earliest: Frames };

interface Open {
  readonly music: DecodedMusic;
  readonly tapes: Map<string, Tape>;
  playing: Run[];
}

/** Has each file decoded ahead of the runs that play it, from when it is first heard until the last. */
export class Crate {
  readonly #hooks: CrateHooks;
  /** The runs to come, the last first: all of them, and each file's. */
  readonly #waiting: Run[];
  readonly #bookings = new Map<string, Booking[]>();
  readonly #open = new Map<string, Open>();

  constructor(runs: readonly Run[], hooks: CrateHooks) {
    this.#hooks = hooks;
    this.#waiting = runs.toSorted(byStart).reverse();
    for (const run of this.#waiting) {
      const later = this.#bookings.get(run.file) ?? [];
      const earliest = Math.min(
        reachOf(run, run)?.start ?? Infinity,
        later.at(-1)?.earliest ?? Infinity,
      );
      later.push({ ...run, earliest });
      this.#bookings.set(run.file, later);
    }
  }

  /** Makes ready all that these frames of the mix read. Calls come in order. */
  async prepare({ start, end }: Interval): Promise<void> {
    while ((this.#waiting.at(-1)?.start ?? Infinity) < end) {
      const { file } = this.#waiting.pop()!;
      if (!this.#open.has(file)) {
        const music = new DecodedMusic(
          file,
          (message) => this.#hooks.onWarning(message),
          this.#hooks.synth,
        );
        this.#open.set(file, { music, tapes: new Map(), playing: [] });
      }
      this.#open.get(file)!.playing.push(this.#bookings.get(file)!.pop()!);
    }
    for (const [file, open] of this.#open) {
      const next = this.#bookings.get(file)!.at(-1);
      open.playing = open.playing.filter((run) => run.end > start);
      if (open.playing.length === 0 && !next) {
        this.#open.delete(file);
        await open.music.close();
        continue;
      }
      let [low, high] = [next?.earliest ?? Infinity, 0];
      for (const run of open.playing) {
        const rest = { start: Math.max(start, run.start), end: run.end };
        low = Math.min(low, reachOf(run, rest)?.start ?? low);
        high = Math.max(high, reachOf(run, { ...rest, end: Math.min(end, run.end) })?.end ?? 0);
      }
      await open.music.advance(low, high, () => this.#hooks.onChunk());
    }
  }

  /** Readers that stand at different places in one file each get a window of their own. */
  tapeOf({ file, isDetour }: Run, deck: number): Tape {
    const { music, tapes } = this.#open.get(file)!;
    const key = `${deck} ${isDetour}`;
    if (!tapes.has(key)) tapes.set(key, new MusicWindow(music));
    return tapes.get(key)!;
  }

  async close(): Promise<void> {
    for (const { music } of this.#open.values()) await music.close();
    this.#open.clear();
  }
}
