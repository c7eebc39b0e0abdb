import { backend } from '../audio/kernels.js';
import type { Tape } from '../audio/stretch/tape.js';
import type { TempoMap } from '../time/tempo-map.js';
import { CHANNEL_COUNT, type Frames } from '../time/units.js';
import type { DeckPlan } from './arrangement.js';
import { Insert, type InsertPlan } from './effects/insert.js';
import { Volume } from './effects/volume.js';
import { makeBlock, MAX_BLOCK, type Processor } from './processor.js';
import type { Run } from './runs.js';
import { Schedule } from './schedule.js';
import { Voice } from './voice.js';

/** Decks take turns, so each thread needs just one. */
const block = makeBlock();

/** Renders one deck's plan. It never waits, and allocates only where a row starts or ends. */
export class Deck {
  readonly #voices: Schedule<Run, Processor>;
  readonly #trim: Volume;
  readonly #inserts: Schedule<InsertPlan, Processor>;
  readonly #fader: Volume;

  /** `tapeOf` gives a run's music, which must have all that `reachOf` says before each call. */
  constructor(plan: DeckPlan, tempo: TempoMap, tapeOf: (run: Run) => Tape) {
    this.#voices = new Schedule(plan.runs, (run, first) => new Voice(run, tapeOf(run), first));
    this.#trim = new Volume(plan.trim, tempo);
    this.#inserts = new Schedule(plan.inserts, (insert, first) => new Insert(insert, tempo, first));
    this.#fader = new Volume(plan.fader, tempo);
  }

  /** Adds the deck to interleaved stereo that begins at frame `start` of the mix. Calls come in order. */
  addTo(sum: Float32Array, start: Frames, frames: Frames): void {
    for (let first = 0, count; first < frames; first += count) {
      const now = start + first;
      this.#voices.moveTo(now);
      this.#inserts.moveTo(now);
      const change = Math.min(this.#voices.nextChange, this.#inserts.nextChange);
      count = Math.min(frames - first, change - now) | 0;
      if (this.#voices.active.length + this.#inserts.active.length === 0) continue;
      count = Math.min(count, MAX_BLOCK);
      this.#render(now, count);
      backend().kernels.addFrames(block, 0, sum, first * CHANNEL_COUNT, count);
    }
  }

  #render(start: Frames, frames: Frames): void {
    const voices = this.#voices.active;
    const inserts = this.#inserts.active;
    block.fill(0, 0, frames * CHANNEL_COUNT);
    for (let i = 0; i < voices.length; i++) voices[i]!.process(block, start, frames);
    this.#trim.process(block, start, frames);
    for (let i = 0; i < inserts.length; i++) inserts[i]!.process(block, start, frames);
    this.#fader.process(block, start, frames);
  }
}
