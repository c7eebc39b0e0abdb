// Envelopes and LFOs are functions of a voice's age in frames, so they do not depend on how often they are read.
import { clamp, frequencyOf, gainOf, INSTANT, ratioOf, Stage } from './font.js';
import { convex } from './modulators.js';

/** What the volume envelope spans, in centibels. */
const RANGE = 960;

const framesOf = (timecents: number, rate: number) =>
  Math.max(1, Math.round(rate * ratioOf(clamp(timecents, INSTANT, 8000))));
const waitOf = (timecents: number, rate: number) =>
  timecents <= INSTANT ? 0 : framesOf(timecents, rate);

export class Envelope {
  /** The ages at which its stages start. */
  attackAt = 0;
  holdAt = 0;
  #decayAt = 0;
  #releaseAt = Infinity;
  /** Frames for a fall from 1 to 0. */
  #decay = 1;
  #release = 1;
  #sustain = 0.5;
  #releasedFrom = 0.5;
  readonly #first: number;
  readonly #isVolume: boolean;

  /** `first` is the number of its first generator. */
  constructor(first: number, isVolume: boolean) {
    this.#first = first;
    this.#isVolume = isVolume;
  }

  start(generators: Float64Array, key: number, rate: number): void {
    const first = this.#first;
    const hold =
      generators[first + Stage.hold]! + (60 - key) * generators[first + Stage.keyToHold]!;
    const decay =
      generators[first + Stage.decay]! + (60 - key) * generators[first + Stage.keyToDecay]!;
    this.attackAt = waitOf(generators[first + Stage.delay]!, rate);
    this.holdAt = this.attackAt + framesOf(generators[first + Stage.attack]!, rate);
    this.#decayAt = this.holdAt + waitOf(hold, rate);
    this.#decay = framesOf(decay, rate);
    this.#sustain = clamp(1 - generators[first + Stage.sustain]! / 1000, 0, 1);
    this.#releaseAt = Infinity;
  }

  /** A second release can only make it faster. */
  release(age: number, timecents: number, rate: number): void {
    const frames = framesOf(timecents, rate);
    if (this.#releaseAt <= age && frames >= this.#release) return;
    this.#releasedFrom = this.levelAt(age);
    this.#releaseAt = age;
    this.#release = frames;
  }

  isRising(age: number): boolean {
    return age < this.holdAt && age < this.#releaseAt;
  }

  /** From 0 to 1. For volume, that is a scale of decibels. */
  levelAt(age: number): number {
    if (age >= this.#releaseAt)
      return Math.max(0, this.#releasedFrom - (age - this.#releaseAt) / this.#release);
    if (age >= this.#decayAt)
      return Math.max(this.#sustain, 1 - (age - this.#decayAt) / this.#decay);
    if (age >= this.holdAt) return 1;
    if (age <= this.attackAt) return 0;
    const rise = (age - this.attackAt) / (this.holdAt - this.attackAt);
    return this.#isVolume ? Math.max(0, 1 + (200 / RANGE) * Math.log10(rise)) : convex(rise);
  }

  gainAt(age: number): number {
    const level = this.levelAt(age);
    return level > 0 ? gainOf(RANGE * (1 - level)) : 0;
  }
}

/** A triangle wave that starts upward from 0. */
export class Lfo {
  #delay = 0;
  /** Cycles in a frame. */
  #speed = 0.5;

  start(generators: Float64Array, first: number, rate: number): void {
    this.#delay = waitOf(generators[first]!, rate);
    this.#speed = frequencyOf(clamp(generators[first + 1]!, -16_000, 4500)) / rate;
  }

  valueAt(age: number): number {
    if (age <= this.#delay) return 0;
    const cycles = (age - this.#delay) * this.#speed + 0.25;
    return 1 - 4 * Math.abs(cycles - Math.floor(cycles) - 0.5);
  }
}
