// Reduces a stream of audio to the few curves that the beat is found in: about 8 kB a second.
import { finite } from '../samples.js';
import { type Triangle, triangularBank } from '../spectrum/filter-bank.js';
import { FrameStream } from '../spectrum/frame-stream.js';
import { FrameTransform } from '../spectrum/frame-transform.js';
import { MEL_SCALES } from '../spectrum/mel.js';
import { makeWindow } from '../spectrum/windows.js';
import { Series } from './series.js';

/** The rate of the mono audio that is analysed. */
export const ANALYSIS_RATE = 24_000;
/** Steps a second. Every position and period in this folder counts steps, unless it says otherwise. */
export const STEP_RATE = 200;
export const STEPS_PER_MINUTE = 60 * STEP_RATE;
export const TICKS_PER_STEP = 5;
export const STEPS_PER_CHROMA = 10;

export interface Onsets {
  /** How much louder each step is than the ones before it, where kicks, snares and cymbals lie. */
  low: Float32Array;
  mid: Float32Array;
  high: Float32Array;
  /** The same for the power of the whole, in which a cymbal counts for little beside a drum. */
  punch: Float32Array;
  /** Of each step, in the same unit. */
  loudness: Float32Array;
  /** The treble-weighted level of each tick, for placing an attack more finely than a frame can. */
  ticks: Float32Array;
  /** Twelve pitch classes for every `STEPS_PER_CHROMA` steps. */
  chroma: Float32Array;
}

const HOP = ANALYSIS_RATE / STEP_RATE;
const TICK = HOP / TICKS_PER_STEP;
const SIZE = 512;
const BANDS = 32;
/** The first band above about 170 Hz, and the first above about 4 kHz. */
const [FIRST_MID, FIRST_HIGH] = [2, 15];
/** A band must rise above all of these earlier steps, so the ripple of a low note is no onset. */
const [NEAREST, FURTHEST] = [2, 6];

const CHROMA_SIZE = 4096;
/** A2, and four octaves up from it. */
const [LOWEST_HZ, PITCHES] = [110, 48];

export class OnsetMeter {
  readonly #curves = {
    low: new Series(),
    mid: new Series(),
    high: new Series(),
    punch: new Series(),
    loudness: new Series(),
    ticks: new Series(),
    chroma: new Series(),
  };
  readonly #bands: FrameStream;
  readonly #pitches: FrameStream;
  /** The bands of the latest steps, newest first. */
  readonly #recent = new Float32Array((FURTHEST + 1) * BANDS);
  #samples = 0;
  #lastSample = 0;
  #tickEnergy = 0;

  constructor() {
    const { htk } = MEL_SCALES;
    const bandEdge = (i: number) => htk.from((i * htk.to(11_000)) / (BANDS + 1));
    const pitchEdge = (i: number) => LOWEST_HZ * 2 ** ((i - 1) / 12);
    this.#bands = centredFrames(SIZE, HOP, BANDS, bandEdge, (row) => this.#addBands(row));
    this.#pitches = centredFrames(CHROMA_SIZE, HOP * STEPS_PER_CHROMA, PITCHES, pitchEdge, (row) =>
      this.#addPitches(row),
    );
  }

  /** Takes mono samples at `ANALYSIS_RATE`. */
  push(samples: Float32Array): void {
    this.#bands.push(samples);
    this.#pitches.push(samples);
    let [last, energy, count] = [this.#lastSample, this.#tickEnergy, this.#samples];
    for (let i = 0; i < samples.length; i++) {
      const sample = finite(samples[i]!);
      energy += (sample - last) ** 2;
      last = sample;
      if (++count % TICK !== 0) continue;
      this.#curves.ticks.push(Math.sqrt(energy));
      energy = 0;
    }
    [this.#lastSample, this.#tickEnergy, this.#samples] = [last, energy, count];
  }

  end(): Onsets {
    const steps = Math.floor(this.#samples / HOP);
    this.#bands.end(steps);
    this.#pitches.end(Math.ceil(steps / STEPS_PER_CHROMA));
    const { low, mid, high, punch, loudness, ticks, chroma } = this.#curves;
    return {
      low: low.values(),
      mid: mid.values(),
      high: high.values(),
      punch: punch.values(),
      loudness: loudness.values(),
      ticks: ticks.values(),
      chroma: chroma.values(),
    };
  }

  #addBands(powers: Float32Array): void {
    const recent = this.#recent;
    let [low, mid, high, power, total] = [0, 0, 0, 0, 0];
    for (let band = 0; band < BANDS; band++) {
      // Near to how loudness grows, and unlike a logarithm it needs no floor to suit the level.
      const loudness = Math.sqrt(Math.sqrt(finite(powers[band]!)));
      let before = 0;
      for (let back = NEAREST; back <= FURTHEST; back++) {
        const earlier = recent[back * BANDS + band]!;
        if (earlier > before) before = earlier;
      }
      recent[band] = loudness;
      total += loudness;
      const rise = Math.max(0, loudness - before);
      power += rise * rise * rise * rise;
      if (band < FIRST_MID) low += rise;
      else if (band < FIRST_HIGH) mid += rise;
      else high += rise;
    }
    recent.copyWithin(BANDS, 0);
    this.#curves.low.push(low);
    this.#curves.mid.push(mid);
    this.#curves.high.push(high);
    this.#curves.punch.push(Math.sqrt(Math.sqrt(power)));
    this.#curves.loudness.push(total);
  }

  #addPitches(powers: Float32Array): void {
    for (let pitchClass = 0; pitchClass < 12; pitchClass++) {
      let sum = 0;
      for (let i = pitchClass; i < PITCHES; i += 12) sum += Math.sqrt(finite(powers[i]!));
      this.#curves.chroma.push(sum);
    }
  }
}

/** Frames centred on each hop, as the powers of triangular bands between `edgeHz(0)`, `edgeHz(1)`… */
function centredFrames(
  size: number,
  hop: number,
  bands: number,
  edgeHz: (index: number) => number,
  onRow: (powers: Float32Array) => void,
): FrameStream {
  const bin = (i: number) => (edgeHz(i) * size) / ANALYSIS_RATE;
  const triangles = Array.from({ length: bands }, (_, i): Triangle => [
    bin(i),
    bin(i + 1),
    bin(i + 2),
  ]);
  const bank = triangularBank(triangles, size / 2 + 1);
  const transform = new FrameTransform(makeWindow('hann', size), { bank });
  return new FrameStream(transform, hop, size / 2, (rows) => {
    for (let at = 0; at < rows.length; at += bands) onRow(rows.subarray(at, at + bands));
  });
}
