// A mix's effect with controls in place of curves. Thread: the audio worker.
import { backend } from '../../audio/kernels.js';
import type { MixRowOf } from '../../events/rows.js';
import { type Frames, FRAMES_PER_MINUTE } from '../../time/units.js';
import { CHAIN, type EffectType, kindOf } from '../effects/kinds.js';
import type { Cycle, Param } from '../params.js';
import { makeBlock, MAX_BLOCK, type Processor, spareBlock, type Tunable } from '../processor.js';
import { Glide, GLIDE_FRAMES } from './glide.js';
import { type EffectSettings, MIN_LIVE_BPM } from './settings.js';

/** A number that an effect takes once for a block glides in steps of this many frames. */
const STEP_FRAMES = 8;
const LONGEST_CYCLE = FRAMES_PER_MINUTE / MIN_LIVE_BPM;

type Row = MixRowOf<EffectType>;
type Numbers = Record<string, number>;

const piece = makeBlock();
const shares = new Float64Array(MAX_BLOCK);

/** Its phase runs on unbroken through a change of tempo. */
class LiveCycle implements Cycle, Param {
  readonly steady = undefined;
  readonly longest = LONGEST_CYCLE;
  readonly period = new Glide(LONGEST_CYCLE);
  readonly phase = this;
  readonly #phases = new Float64Array(MAX_BLOCK);
  readonly #lead: Frames;
  #turns = NaN;

  /** The first cycle begins after `lead` frames. */
  constructor(lead: Frames) {
    this.#lead = lead;
  }

  values(_start: Frames, frames: Frames): Float64Array {
    const step = 1 / this.period.target;
    if (Number.isNaN(this.#turns)) this.#turns = 0 - this.#lead * step;
    for (let i = 0; i < frames; i++) this.#phases[i] = this.#turns + (i + 0.5) * step;
    this.#turns += frames * step;
    return this.#phases;
  }
}

export class LiveInsert {
  /** Its place in the chain. */
  readonly rank: number;
  readonly #curveField: string | undefined;
  readonly #curve: Glide;
  readonly #cycle: LiveCycle;
  /** Fades it in and out. */
  readonly #presence = new Glide(0);
  readonly #effect: Processor & Partial<Tunable<Row>>;
  #bpm: number | undefined;
  /** The other numbers, as they are and as they should become. */
  readonly #numbers: Numbers;
  readonly #fields: string[];
  #targets: Numbers;
  #left: Frames = 0;
  #time: Frames = 0;

  /** With `fadeIn` 0 it is heard whole from its first frame. */
  constructor(settings: EffectSettings, fadeIn: Frames) {
    const kind = kindOf(settings.type);
    const numbers = settings as unknown as Numbers;
    // A roll's seam and an echo's first repeat need a moment of sound. A filter settles under the fade.
    const lead = kind.lead !== undefined && kind.lead <= fadeIn ? kind.lead : 0;
    this.#cycle = new LiveCycle(lead);
    this.rank = CHAIN.indexOf(settings.type);
    this.#curveField = kind.curve;
    this.#curve = new Glide(kind.curve ? numbers[kind.curve]! : 1, kind.curve === 'hz');
    this.#bpm = numbers.bpm;
    this.#fields = Object.keys(numbers).filter(
      (field) => typeof numbers[field] === 'number' && field !== kind.curve && field !== 'bpm',
    );
    this.#numbers = { ...numbers };
    this.#targets = numbers;
    this.#effect = kind.make(settings as Row, {
      curve: this.#curve,
      cycle: this.#cycle,
      longest: LONGEST_CYCLE,
      start: 0,
      lead,
    });
    this.#presence.set(1, fadeIn);
  }

  get isGone(): boolean {
    return this.#presence.target === 0 && this.#presence.left === 0;
  }

  set(settings: EffectSettings): void {
    const numbers = (this.#targets = settings as unknown as Numbers);
    const frames = this.#time === 0 ? 0 : GLIDE_FRAMES;
    if (this.#curveField) this.#curve.set(numbers[this.#curveField]!, frames);
    this.#bpm = numbers.bpm;
    const differs = this.#fields.some((field) => numbers[field] !== this.#numbers[field]);
    this.#left = differs ? Math.max(1, frames) : 0;
  }

  remove(frames: Frames): void {
    this.#presence.set(0, frames);
  }

  /** `tempo` serves where the settings have no `bpm`. */
  process(samples: Float32Array, frames: Frames, tempo: number): void {
    const period = Math.min(LONGEST_CYCLE, FRAMES_PER_MINUTE / (this.#bpm ?? tempo));
    if (period !== this.#cycle.period.target) this.#cycle.period.set(period, 0);
    const { kernels } = backend();
    kernels.copyFrames(samples, 0, spareBlock, 0, frames);
    this.#run(spareBlock, frames);
    const presence = this.#presence.values(0, frames);
    const wet = this.#curveField === 'wet' ? this.#curve.values(0, frames) : undefined;
    if (wet) for (let i = 0; i < frames; i++) shares[i] = presence[i]! * wet[i]!;
    kernels.blendFrames(samples, spareBlock, wet ? shares : presence, frames);
  }

  #run(samples: Float32Array, frames: Frames): void {
    const { kernels } = backend();
    for (let first = 0, count; first < frames; first += count, this.#time += count) {
      count = this.#left > 0 ? Math.min(STEP_FRAMES, frames - first) : frames - first;
      if (this.#left > 0) this.#step(count);
      if (count === frames) {
        this.#effect.process(samples, this.#time, frames);
        continue;
      }
      kernels.copyFrames(samples, 2 * first, piece, 0, count);
      this.#effect.process(piece, this.#time, count);
      kernels.copyFrames(piece, 0, samples, 2 * first, count);
    }
  }

  #step(frames: Frames): void {
    const left = Math.max(0, this.#left - frames);
    for (let i = 0; i < this.#fields.length; i++) {
      const field = this.#fields[i]!;
      const target = this.#targets[field]!;
      this.#numbers[field] = target + ((this.#numbers[field]! - target) * left) / this.#left;
    }
    this.#left = left;
    this.#effect.tune?.(this.#numbers as unknown as Row);
  }
}
