import { FrameStream } from '../spectrum/frame-stream.js';
import { FrameTransform } from '../spectrum/frame-transform.js';
import { DEFAULT_BANDS, melBank } from '../spectrum/mel.js';
import { type Contrast, paintTones, reduceToTones, TONE_LENGTH } from '../spectrum/tones.js';
import { makeWindow } from '../spectrum/windows.js';

/** The samples that one tone is taken from. */
export const TONE_FRAME = 1024;

let latest: { sampleRate: number; transform: FrameTransform } | undefined;

function transformAt(sampleRate: number): FrameTransform {
  if (latest?.sampleRate !== sampleRate) {
    const bank = melBank(sampleRate, TONE_FRAME);
    latest = {
      sampleRate,
      transform: new FrameTransform(makeWindow('hann', TONE_FRAME), { bank }),
    };
  }
  return latest.transform;
}

const hopOf = (perColumn: number) => Math.min(perColumn, TONE_FRAME);

/** The first STFT frame whose middle is at this sample or after it. */
const frameFrom = (sample: number, hop: number) => Math.ceil((sample - (hop >> 1)) / hop);

const firstFrameOf = (column: number, perColumn: number) =>
  frameFrom(column * perColumn, hopOf(perColumn));

/** The first sample that this column's tone depends on. It may be before the audio. */
export function firstSampleOf(column: number, perColumn: number): number {
  const hop = hopOf(perColumn);
  return firstFrameOf(column, perColumn) * hop + (hop >> 1) - TONE_FRAME / 2;
}

/**
 * Gives the tone of each column of one channel: that of the frame around its middle or, if the column
 * is wider than a frame, the mean of the frames that cover it.
 */
export class ColumnTones {
  readonly #perColumn: number;
  readonly #onTones: (tones: Float32Array) => void;
  readonly #frames: FrameStream;
  readonly #firstFrame: number;
  readonly #sum = new Float64Array(TONE_LENGTH);
  #summed = 0;
  #frame: number;
  #column: number;

  /** The stream starts at `firstSampleOf(firstColumn)`, or with the audio if that is later. */
  constructor(
    sampleRate: number,
    perColumn: number,
    firstColumn: number,
    onTones: (tones: Float32Array) => void,
  ) {
    this.#perColumn = perColumn;
    this.#onTones = onTones;
    this.#column = firstColumn;
    this.#frame = this.#firstFrame = firstFrameOf(firstColumn, perColumn);
    const lead = Math.max(0, -firstSampleOf(firstColumn, perColumn));
    this.#frames = new FrameStream(transformAt(sampleRate), hopOf(perColumn), lead, (rows) =>
      this.#take(rows),
    );
  }

  /** Takes every `stride`-th sample. */
  push(samples: Float32Array, stride: number): void {
    this.#frames.push(samples, stride);
  }

  /** Gives the rest of the columns that hold any of the audio's first `length` samples. */
  end(length: number): void {
    const lastColumn = Math.ceil(length / this.#perColumn) - 1;
    const endFrame = Math.max(
      firstFrameOf(lastColumn, this.#perColumn) + 1,
      frameFrom(length, hopOf(this.#perColumn)),
    );
    this.#frames.end(endFrame - this.#firstFrame);
    if (this.#summed > 0) this.#onTones(Float32Array.from(this.#sum, (sum) => sum / this.#summed));
  }

  #take(rows: Float32Array): void {
    const tones = new Float32Array((rows.length / DEFAULT_BANDS) * TONE_LENGTH);
    reduceToTones(rows, DEFAULT_BANDS, tones);
    this.#onTones(this.#perColumn <= TONE_FRAME ? tones : this.#average(tones));
  }

  /** Works in place, and gives the columns that these frames complete. */
  #average(tones: Float32Array): Float32Array {
    const sum = this.#sum;
    let out = 0;
    for (let at = 0; at < tones.length; at += TONE_LENGTH) {
      for (let i = 0; i < TONE_LENGTH; i++) sum[i]! += tones[at + i]!;
      this.#summed++;
      if (++this.#frame < firstFrameOf(this.#column + 1, this.#perColumn)) continue;
      for (let i = 0; i < TONE_LENGTH; i++) tones[out++] = sum[i]! / this.#summed;
      sum.fill(0);
      this.#summed = 0;
      this.#column++;
    }
    return tones.subarray(0, out);
  }
}

/** Red, green and blue bytes for each tone. */
export function colorBytes(tones: Float32Array, contrast: Contrast): Uint8Array {
  const colors = paintTones(tones, contrast);
  const bytes = new Uint8Array(colors.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 255 * colors[i]! + 0.5;
  return bytes;
}
