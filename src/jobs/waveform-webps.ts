// The samples are reduced to column peaks where they lie, on the calling thread: that is quicker
// than copying them anywhere. Only the peaks go to the workers, which do the encoding.
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { PeakReducer } from '../audio/waveform/peak-reducer.js';
import { GroovelogError } from '../errors.js';
import { fields, flag, integer, parse, satisfying } from '../validate.js';
import { forEachAtOnce, jobFields, runJob, workersFor, workerThreadCount } from './pool.js';
import { encodeTiles } from './tasks/encode-tiles.js';
import { pcmPerPixel, side } from './tile-schemas.js';

/** Progress is counted in images of one channel. */
export interface WaveformWebpOptions extends JobOptions {
  /** Interleaved samples. They must not change until the call ends. */
  pcm: Float32Array | readonly number[];
  channelCount: number;
  /** The height of an image, up to 16383. */
  yPixels: number;
  /** Frames in one column. */
  pcmPerPixel: number;
  /** The width of an image, up to 16383. */
  xPixelsPerImage: number;
  /** −1 to 9. Two-colour tiles have one encoding, so it does not change them. */
  compressionLevel?: number;
  /** 0, the default, means one for each core. 1 keeps the work on the calling thread. */
  workerThreadCount?: number;
  /** Colour tiles are not available yet: `true` is refused as `unsupported`. */
  color?: boolean;
}

const MAX_CHANNELS = 1024;
/** The result is held in memory, where each image takes a few hundred bytes at the least. */
const MAX_IMAGES = 2 ** 22;
/** A batch is a few milliseconds' work, so that the calling thread is never held for long. */
const BATCH_COLUMNS = 2 ** 16;
const BATCH_PIXELS = 2 ** 25;
const BATCH_SAMPLES = 2 ** 23;
const BATCH_IMAGES = 1024;

const isSamples = (pcm: unknown) =>
  (pcm instanceof Float32Array ||
    (Array.isArray(pcm) && pcm.every((s) => typeof s === 'number'))) &&
  pcm.length > 0;

const OPTIONS = fields({
  ...jobFields,
  pcm: satisfying<WaveformWebpOptions['pcm']>('a Float32Array that is not empty', isSamples),
  channelCount: integer(1, MAX_CHANNELS),
  yPixels: side,
  pcmPerPixel,
  xPixelsPerImage: side,
  compressionLevel: v.optional(integer(-1, 9)),
  workerThreadCount,
  color: v.optional(flag),
});

/**
 * Draws each channel as a row of lossless WebP images, white on transparent, padded with silence to
 * whole images. Gives `[channel][image]`. The bytes do not depend on the workers or the backend.
 */
export async function encodeWaveformWebps(options: WaveformWebpOptions): Promise<Uint8Array[][]> {
  const checked = parse(OPTIONS, options, 'encodeWaveformWebps');
  const { channelCount, xPixelsPerImage: width, yPixels: height, signal, onProgress } = checked;
  if (checked.color) throw new GroovelogError('unsupported', 'colour tiles are not available yet');
  const pcm = checked.pcm instanceof Float32Array ? checked.pcm : Float32Array.from(checked.pcm);

  const pageSamples = channelCount * width * checked.pcmPerPixel;
  const total = Math.ceil(pcm.length / pageSamples);
  if (total * channelCount > MAX_IMAGES) {
    const message = `encodeWaveformWebps would make ${total * channelCount} images, and the limit is ${MAX_IMAGES}`;
    throw new GroovelogError('out_of_range', message);
  }
  const images = Math.min(BATCH_IMAGES, BATCH_COLUMNS / width, BATCH_PIXELS / (width * height));
  const step = Math.ceil(Math.min(images / channelCount, BATCH_SAMPLES / pageSamples));
  const firstPages = Array.from({ length: Math.ceil(total / step) }, (_, batch) => batch * step);
  const workers = Math.min(workersFor(checked.workerThreadCount), firstPages.length);

  const tiles = Array.from({ length: channelCount }, () =>
    Array.from<Uint8Array>({ length: total }),
  );
  let done = 0;
  await forEachAtOnce(firstPages, workers, async (first) => {
    await nextTurn();
    signal?.throwIfAborted();
    const samples = pcm.subarray(first * pageSamples, (first + step) * pageSamples);
    const columns = Math.min(step, total - first) * width;
    const peaks = reduce(samples, channelCount, checked.pcmPerPixel, columns);
    const batch = { peaks, channelCount, width, height };
    const pages =
      workers === 1 ? encodeTiles(batch) : await runJob('encodeTiles', batch, 'encoding tiles');
    for (const [page, row] of pages.entries()) {
      for (const [channel, tile] of row.entries()) tiles[channel]![first + page] = tile;
    }
    done += pages.length;
    onProgress?.({ done, total });
  });
  signal?.throwIfAborted();
  return tiles;
}

function reduce(samples: Float32Array, channelCount: number, perColumn: number, columns: number) {
  const reducer = new PeakReducer(channelCount, perColumn, columns);
  const spare = samples.length % channelCount;
  // An incomplete last frame is filled with silence.
  const lastFrame = new Float32Array(spare && channelCount);
  lastFrame.set(samples.subarray(samples.length - spare));
  return [...reducer.push(samples), ...reducer.push(lastFrame), ...reducer.end()][0]!;
}
