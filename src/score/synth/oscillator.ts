// The work done for every frame of every voice: read the sample, filter it, and add it to the sum.
import { clamp, frequencyOf, Gen, OPEN, type Sample } from './font.js';

const [LOOP, LOOP_UNTIL_RELEASE] = [1, 3];
const COARSE = 32_768;

export class Oscillator {
  /** Points of the sample in a frame. */
  step = 0.5;
  /** Gains, and what each frame adds to them. */
  left = 0.5;
  right = 0.5;
  leftSlope = 0.5;
  rightSlope = 0.5;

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
  readonly #filter = new Float64Array(7);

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
    this.left = this.right = 0;
    this.#filter.fill(0);
  }

  release(): void {
    if (this.#loopMode === LOOP_UNTIL_RELEASE) this.#isLooping = false;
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
    this.#filter[0] = (1 - cosine) / 2 / (1 + damping);
    this.#filter[1] = (-2 * cosine) / (1 + damping);
    this.#filter[2] = (1 - damping) / (1 + damping);
  }

  addTo(sum: Float32Array, first: number, count: number): void {
    const data = this.#data;
    const filter = this.#filter;
    const isFiltered = this.#isFiltered;
    const { step, leftSlope, rightSlope } = this;
    let { left, right } = this;
    let position = this.#position;
    const feed = filter[0]!;
    const back1 = filter[1]!;
    const back2 = filter[2]!;
    let in1 = filter[3]!;
    let in2 = filter[4]!;
    let out1 = filter[5]!;
    let out2 = filter[6]!;
    // Between these, all four points lie side by side.
    const high = (this.#isLooping ? this.#loopEnd : this.#end) - 2;
    let low = this.#hasLooped ? this.#loopStart + 1 : 1;

    for (let at = 2 * first, end = 2 * (first + count); at < end; at += 2) {
      let input: number;
      if (position >= low && position < high) {
        const i = position | 0;
        input = cubic(data[i - 1]!, data[i]!, data[i + 1]!, data[i + 2]!, position - i);
      } else {
        if (this.#isLooping && position >= this.#loopEnd) {
          const start = this.#loopStart;
          const length = this.#loopEnd - start;
          position -= length * Math.floor((position - start) / length);
          this.#hasLooped = true;
          low = start + 1;
        }
        const i = Math.min(position, data.length + 1) | 0;
        const before = this.#hasLooped && i === this.#loopStart ? this.#loopEnd - 1 : i - 1;
        input = cubic(
          this.#pointAt(before),
          this.#pointAt(i),
          this.#pointAt(i + 1),
          this.#pointAt(i + 2),
          position - i,
        );
      }
      const output = isFiltered
        ? feed * (input + 2 * in1 + in2) - back2 * out2 - back1 * out1
        : input;
      in2 = in1;
      in1 = input;
      out2 = out1;
      out1 = output;
      position += step;
      left += leftSlope;
      right += rightSlope;
      sum[at]! += output * left;
      sum[at + 1]! += output * right;
    }

    this.#position = position;
    this.left = left;
    this.right = right;
    filter[3] = in1;
    filter[4] = in2;
    filter[5] = out1;
    filter[6] = out2;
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
