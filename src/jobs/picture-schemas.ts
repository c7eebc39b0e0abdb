import * as v from 'valibot';
import { MAX_PIXELS } from '../audio/picture/canvas.js';
import { MAX_SIDE } from '../audio/waveform/vp8l.js';
import { GroovelogError } from '../errors.js';
import { integer, number } from '../validate.js';

export const side = integer(1, MAX_SIDE);
/** A peak file holds it as a signed 32-bit number. */
export const pcmPerPixel = integer(1, 2 ** 31 - 1);
export const compressionLevel = v.optional(integer(-1, 9));

/** A part of a file, in seconds. The default is all of it. */
export interface TimeRange {
  start?: number;
  end?: number;
}

/** Eleven days. */
const seconds = v.optional(number(0, 1e6));
export const rangeFields = { start: seconds, end: seconds };

export function checkRange({ start = 0, end = Infinity }: TimeRange, what: string): void {
  if (end <= start) {
    throw new GroovelogError(
      'invalid_argument',
      `${what}: end (${end}) must be after start (${start})`,
    );
  }
}

export function checkArea(width: number, height: number, what: string): void {
  if (width * height > MAX_PIXELS) {
    const message = `${what}: ${width}×${height} is more than the limit of ${MAX_PIXELS} pixels`;
    throw new GroovelogError('out_of_range', message);
  }
}
