// The work done for every frame of every voice: read the sample, filter it, and add it to the sum.
import { clamp, frequencyOf, Gen, OPEN, type Sample } from './font.js';

const [LOOP, LOOP_UNTIL_RELEASE] = [1, 3];
const COARSE = 32_768;
const MAX_RUN = 128;
/** Frames between reading and mixing. Short loops with no calls in them keep their values in registers. */
const run = new Float64Array(MAX_RUN);

/** Fields that will hold fractions start as one, so that V8 never has to change their form. */
export class Oscillator {
  /** Points of the sample in a frame. */
  step = 0.5;
  /** Gains, and what each frame adds to them. */
  #left = 0.5;
  #right = 0.5;
  #leftSlope = 0.5;
  #rightSlope = 0.5;

  #data: Float32Array = new Float32Array(0);
  #position = 0.5;
  #end = 0;
  #loopStart = 0;
  #loopEnd = 0;
  #loopMode = 0;
  #isLooping = false;
  #hasLooped = false;

  #isFiltered = false;
  #cutoff = 0.5;
  #quality = 0.5;
  /** The low-pass filter's coefficients, and then its last two inputs and outputs. */
  #feed = 0.5;
  #back1 = 0.5;
  #back2 = 0.5;
  #in1 = 0.5;
  #in2 = 0.5;
  #out1 = 0.5;
  #out2 = 0.5;

  get isOver(): boolean {
    return !this.#isLooping && this.#position >= this.#end;
  }

  start({ data, loopStart, loopEnd }: Sample, generators: Float64Array): void {
    const point = (base: number, fine: number, coarse: number) =>
      clamp(Math.round(base + generators[fine]! + COARSE * generators[coarse]!), 0, data.length) |
      0;
    this.#data = data;
    this.#position = point(0, Gen.start, Gen.startCoarse);
    this.#end = point(data.length, Gen.end, Gen.endCoarse);
    this.#loopStart = point(loopStart, Gen.loopStart, Gen.loopStartCoarse);
    this.#loopEnd = point(loopEnd, Gen.loopEnd, Gen.loopEndCoarse);
    this.#loopMode = generators[Gen.loopMode]! & 3;
    this.#isLooping = (this.#loopMode & LOOP) !== 0 && this.#loopEnd - this.#loopStart >= 2;
    this.#hasLooped = this.#isFiltered = false;
    this.#left = this.#right = 0;
    this.#in1 = this.#in2 = this.#out1 = this.#out2 = 0;
  }

  release(): void {
    if (this.#loopMode === LOOP_UNTIL_RELEASE) this.#isLooping = false;
  }

  /** Has the gains reach these in so many frames. */
  glideTo(left: number, right: number, frames: number): void {
    this.#leftSlope = (left - this.#left) / frames;
    this.#rightSlope = (right - this.#right) / frames;
    // Numbers that fall much further become very slow to work with.
    if (Math.abs(this.#out1) + Math.abs(this.#out2) < 1e-30) this.#out1 = this.#out2 = 0;
  }

  /** `cutoff` is in cents. The filter is passed by until it first has something to do. */
  setFilter(cutoff: number, quality: number, rate: number): void {
    const isSame = Math.abs(cutoff - this.#cutoff) < 1 && quality === this.#quality;
    if (this.#isFiltered ? isSame : cutoff >= OPEN && quality < 0.71) return;
    this.#isFiltered = true;
    this.#cutoff = cutoff;
    this.#quality = quality;
    const angle = 2 * Math.PI * Math.min(0.45, frequencyOf(cutoff) / rate);
    const cosine = Math.cos(angle);
    const damping = Math.sin(angle) / (2 * quality);
    this.#feed = (1 - cosine) / 2 / (1 + damping);
    this.#back1 = (-2 * cosine) / (1 + damping);
    this.#back2 = (1 - damping) / (1 + damping);
  }

  addTo(sum: Float32Array, first: number, count: number): void {
    for (let done = 0; done < count;) {
      const frames = Math.min(count - done, MAX_RUN);
      for (let i = this.#readInside(0, frames); i < frames; i = this.#readInside(i + 1, frames))
        run[i] = this.#readAtEdge();
      if (this.#isFiltered) this.#mixFiltered(sum, first + done, frames);
      else this.#mix(sum, first + done, frames);
      done += frames;
    }
  }

  /** Reads into the run for as long as all four points lie side by side. Gives the index that it got to. */
  #readInside(from: number, to: number): number {
    const data = this.#data;
    const out = run;
    const { step } = this;
    let position = this.#position;
    if (position < (this.#hasLooped ? this.#loopStart : 0) + 1) return from;
    const limit = (this.#isLooping ? this.#loopEnd : this.#end) - 2;
    let at = from;
    for (; at < to && position < limit; at++) {
      const i = position | 0;
      out[at] = cubic(data[i - 1]!, data[i]!, data[i + 1]!, data[i + 2]!, position - i);
      position += step;
    }
    this.#position = position;
    return at;
  }

  #readAtEdge(): number {
    let position = this.#position;
    if (this.#isLooping && position >= this.#loopEnd) {
      const length = this.#loopEnd - this.#loopStart;
      position -= length * Math.floor((position - this.#loopStart) / length);
      this.#hasLooped = true;
    }
    this.#position = position + this.step;
    if (position > this.#data.length) return 0;
    const i = position | 0;
    const before = this.#hasLooped && i === this.#loopStart ? this.#loopEnd - 1 : i - 1;
    const a = this.#pointAt(before);
    return cubic(a, this.#pointAt(i), this.#pointAt(i + 1), this.#pointAt(i + 2), position - i);
  }

  #mix(sum: Float32Array, first: number, count: number): void {
    const input = run;
    const leftSlope = this.#leftSlope;
    const rightSlope = this.#rightSlope;
    let left = this.#left;
    let right = this.#right;
    for (let i = 0, at = 2 * first; i < count; i++, at += 2) {
      const value = input[i]!;
      sum[at]! += value * (left += leftSlope);
      sum[at + 1]! += value * (right += rightSlope);
    }
    this.#left = left;
    this.#right = right;
    // Should the filter come in, it starts from rest at this value.
    this.#in1 = this.#in2 = this.#out1 = this.#out2 = input[count - 1]!;
  }

  #mixFiltered(sum: Float32Array, first: number, count: number): void {
    const input = run;
    const leftSlope = this.#leftSlope;
    const rightSlope = this.#rightSlope;
    let left = this.#left;
    let right = this.#right;
    const feed = this.#feed;
    const back1 = this.#back1;
    const back2 = this.#back2;
    let in1 = this.#in1;
    let in2 = this.#in2;
    let out1 = this.#out1;
    let out2 = this.#out2;
    for (let i = 0, at = 2 * first; i < count; i++, at += 2) {
      const value = input[i]!;
      const output = feed * (value + 2 * in1 + in2) - back2 * out2 - back1 * out1;
      in2 = in1;
      in1 = value;
      out2 = out1;
      out1 = output;
      sum[at]! += output * (left += leftSlope);
      sum[at + 1]! += output * (right += rightSlope);
    }
    this.#left = left;
    this.#right = right;
    this.#in1 = in1;
    this.#in2 = in2;
    this.#out1 = out1;
    this.#out2 = out2;
  }

  #pointAt(i: number): number {
    if (!this.#isLooping) return i >= 0 && i < this.#end ? this.#data[i]! : 0;
    if (i >= this.#loopEnd) return this.#data[i - this.#loopEnd + this.#loopStart]!;
    return i >= 0 ? this.#data[i]! : 0;
  }
}

/** The Catmull-Rom curve from `b` to `c`. */
function cubic(a: number, b: number, c: number, d: number, x: number): number {
  return b + 0.5 * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
}
