// audiowaveform's two formats for peaks, which peaks.js and waveform-data read.

import { GroovelogError } from '../../errors.js';

export interface PeakFileHeader {
  sampleRate: number;
  channelCount: number;
  pcmPerPixel: number;
  bits: 8 | 16;
  /** Points of each channel. */
  length: number;
}

/** A file is written front to back, and then its head again, which is the same size at any length. */
export interface PeakFormat {
  head(header: PeakFileHeader): Uint8Array;
  body(values: Int8Array | Int16Array, isFirst: boolean): Uint8Array;
  tail: Uint8Array;
}

/** The length is an unsigned 32-bit number. */
const MAX_POINTS = 2 ** 32 - 1;

export function checkPointCount(points: number): void {
  if (points <= MAX_POINTS) return;
  throw new GroovelogError('out_of_range', `a peak file holds at most ${MAX_POINTS} points`);
}

export const PEAK_FORMATS = {
  dat: {
    head({ sampleRate, channelCount, pcmPerPixel, bits, length }) {
      const fields = [bits === 8 ? 1 : 0, sampleRate, pcmPerPixel, length];
      return bytesOf(
        Uint32Array.from(channelCount === 1 ? [1, ...fields] : [2, ...fields, channelCount]),
      );
    },
    body: bytesOf,
    tail: new Uint8Array(0),
  },
  json: {
    head({ sampleRate, channelCount, pcmPerPixel, bits, length }) {
      const fields = `"version":2,"channels":${channelCount},"sample_rate":${sampleRate},"samples_per_pixel":${pcmPerPixel},"bits":${bits}`;
      return Buffer.from(
        `{${fields},"length":${`${length},`.padEnd(`${MAX_POINTS},`.length)}"data":[`,
      );
    },
    body: (values, isFirst) => Buffer.from((isFirst ? '' : ',') + values.join()),
    tail: Buffer.from(']}\n'),
  },
} satisfies Record<string, PeakFormat>;

/** Rounds toward zero, as audiowaveform's integers do, so that 16-bit audio gives its very numbers. */
export function quantize(peaks: Float32Array, bits: 8 | 16): Int8Array | Int16Array {
  const values = new Int16Array(peaks.length);
  for (let i = 0; i < peaks.length; i++) {
    const value = peaks[i]! * 32_768;
    values[i] = value > 32_767 ? 32_767 : value < -32_768 ? -32_768 : value;
  }
  return bits === 16 ? values : new Int8Array(values.map((value) => value / 256));
}

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
