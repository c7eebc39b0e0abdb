// What to make of each file. Settings are plain JSON, so that they can travel through a queue.
import * as v from 'valibot';
import { COLOR_PATTERN } from '../../audio/picture/canvas.js';
import { fields, flag, list, oneOf, satisfying, type Schema } from '../../validate.js';
import { pcmPerPixel, rangeFields, side, type TimeRange } from '../picture-schemas.js';

/** `webp` is a folder of tiles, `png` an overview, and `dat` and `json` audiowaveform's peak files. */
export type WaveformFormat = 'webp' | 'png' | 'dat' | 'json';

/** What to make of each audio file. A setting that a format has no use for does not affect it. */
export interface WaveformSettings extends TimeRange {
  /** The default is `webp`. Several come from one decoding. */
  format?: WaveformFormat | readonly WaveformFormat[];
  /** Frames in one column of tiles or peaks; up to 32 zoom levels. The default is 256. */
  pcmPerPixel?: number | readonly number[];
  /** The default is 4096 for a tile, and 1600 for an overview. */
  width?: number;
  /** The default is 256 for a tile, and 320 for an overview. */
  height?: number;
  /** Of each number in a peak file. The default is 16. */
  bits?: 8 | 16;
  /** Keeps the channels of peak files and overviews apart. Tiles always do. */
  splitChannels?: boolean;
  /** Colours tiles and overviews by their spectrum. */
  color?: boolean;
  /** An overview's colours are hexadecimal as in CSS, with or without alpha, or `transparent`. */
  waveColor?: string;
  backgroundColor?: string;
  axisColor?: string;
  /** `false` leaves the time axis out of an overview. */
  axis?: boolean;
}

const color = satisfying<string>(
  'a colour such as #4cc9f0, #4cc9f080 or transparent',
  (text) => typeof text === 'string' && COLOR_PATTERN.test(text),
);

const oneOrSeveral = <T>(item: Schema<T>) =>
  v.lazy((input): Schema<T[]> =>
    Array.isArray(input)
      ? list(item, 1, 32)
      : v.pipe(
          item,
          v.transform((one) => [one]),
        ),
  );

export const settingsFields = {
  ...rangeFields,
  format: v.optional(oneOrSeveral(oneOf('webp', 'png', 'dat', 'json')), 'webp'),
  pcmPerPixel: v.optional(oneOrSeveral(pcmPerPixel), 256),
  width: v.optional(side),
  height: v.optional(side),
  bits: v.optional(oneOf(8, 16), 16),
  splitChannels: v.optional(flag, false),
  color: v.optional(flag, false),
  waveColor: v.optional(color, '#4cc9f0'),
  backgroundColor: v.optional(color, '#12151c'),
  axisColor: v.optional(color, '#9aa4b5'),
  axis: v.optional(flag, true),
};

export const SETTINGS = fields(settingsFields);

export type Settings = v.InferOutput<typeof SETTINGS>;
