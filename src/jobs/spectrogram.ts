import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import type { FrequencyScaleName } from '../audio/picture/frequency-axis.js';
import { MAX_SIDE } from '../audio/waveform/vp8l.js';
import type { WindowName } from '../audio/spectrum/windows.js';
import { GroovelogError, quote } from '../errors.js';
import { isStream, withRereadable } from '../files/rereadable.js';
import { makeFile } from '../files/whole.js';
import { fields, filePath, integer, number, oneOf, parse } from '../validate.js';
import { type AudioInput, share, sourceOf } from './audio-input.js';
import { encodePicture, type PictureFormat } from './images.js';
import { checkArea, checkRange, rangeFields, type TimeRange } from './picture-schemas.js';
import { jobFields, onWarning } from './job-schemas.js';
import { runJob } from './pool.js';
import { fftSize, windowName } from './spectrum-schemas.js';

/** How to draw a spectrogram. */
export interface SpectrogramOptions extends JobOptions, TimeRange {
  /** Of the whole picture, from 240. The default is 1600. */
  width?: number;
  /** From 120. The default is 600. */
  height?: number;
  /** Samples in a frame. The default is the power of two that lasts nearest to 90 ms. */
  size?: number;
  /** The default is `hann`. */
  window?: WindowName;
  /** The default is `log`. */
  scale?: FrequencyScaleName;
  /** Decibels from full scale down to black. The default is 100. */
  range?: number;
  /** Told at the end if the file was damaged or cut short; what it has is still drawn. */
  onWarning?: (message: string) => void;
}

const FORMATS = new Map<string, PictureFormat>([
  ['.png', 'png'],
  ['.webp', 'webp'],
  ['.jpg', 'jpeg'],
  ['.jpeg', 'jpeg'],
]);

const OPTIONS = fields({
  ...jobFields,
  ...rangeFields,
  onWarning,
  width: v.optional(integer(240, MAX_SIDE), 1600),
  height: v.optional(integer(120, MAX_SIDE), 600),
  size: v.optional(fftSize),
  window: v.optional(windowName, 'hann'),
  scale: v.optional(oneOf('log', 'linear', 'mel'), 'log'),
  range: v.optional(number(10, 200), 100),
});

/** @internal */
export function checkSpectrogramOptions(options: SpectrogramOptions) {
  const checked = parse(OPTIONS, options, 'spectrogram');
  checkRange(checked, 'spectrogram');
  checkArea(checked.width, checked.height, 'spectrogram');
  return checked;
}

/**
 * Draws the mean of a file's channels as a spectrogram with labelled axes. The path's extension
 * chooses PNG, WebP or JPEG. Memory does not grow with the file.
 */
export async function writeSpectrogram(
  input: AudioInput | AsyncIterable<Uint8Array>,
  path: string,
  options: SpectrogramOptions = {},
): Promise<void> {
  const { signal, onProgress, onWarning, ...shape } = checkSpectrogramOptions(options);
  const format = FORMATS.get(extname(parse(filePath, path, 'the picture')).toLowerCase());
  if (!format) {
    throw new GroovelogError(
      'unsupported',
      `cannot write ${quote(path)}: its name must end in .png, .webp or .jpg`,
    );
  }
  const given = isStream(input) ? input : share(sourceOf(input));
  const name = typeof given === 'string' ? given : 'the audio';
  const draw = (source: string | Uint8Array) =>
    runJob('spectrogram', { ...shape, source, name }, `drawing ${quote(name)}`, {
      signal,
      onProgress,
    });

  await makeFile(path, async (draft) => {
    const { picture, warnings } = await (given instanceof Uint8Array
      ? draw(given)
      : withRereadable(given, { name, draft, signal }, draw));
    await writeFile(draft, await encodePicture(picture, format));
    signal?.throwIfAborted();
    for (const warning of warnings) onWarning?.(warning);
  });
}
