// The samples are reduced to column peaks where they lie, on the calling thread: that is quicker
// than copying them anywhere. Only the peaks go to the workers, which do the encoding.
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { backend } from '../audio/kernels.js';
import { RATE } from '../audio/pcm-input.js';
import { TONE_LENGTH } from '../audio/spectrum/tones.js';
import { PeakReducer } from '../audio/waveform/peak-reducer.js';
import { GroovelogError } from '../errors.js';
import { SAMPLE_RATE } from '../time/units.js';
import { fields, flag, integer, parse } from '../validate.js';
import { compressionLevel, pcmPerPixel, side } from './picture-schemas.js';
import { jobFields, workerThreadCount } from './job-schemas.js';
import { runJob, workersForBatches } from './pool.js';
import { forEachAtOnce } from '../time/turns.js';
import { sampleList } from './spectrum-schemas.js';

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
  /** −1 to 9. Tiles have one encoding, so it does not change them. */
  compressionLevel?: number;
  /** 1 keeps the work on the calling thread. 0, the default, takes every core if the job is long. */
  workerThreadCount?: number;
  /** Colours each column by its spectrum: red for lows, green for the middle, blue for highs. */
  color?: boolean;
  /** Decides which frequencies get which colour. The default is the engine's 48 kHz. */
  sampleRate?: number;
}

const MAX_CHANNELS = 1024;
/** The result is held in memory, where each image takes a few hundred bytes at the least. */
const MAX_IMAGES = 2 ** 22;
/** A batch is a few milliseconds' work, so that the calling thread is never held for long. */
const BATCH_COLUMNS = 2 ** 16;
const BATCH_PIXELS = 2 ** 25;
const BATCH_SAMPLES = 2 ** 23;
const BATCH_IMAGES = 1024;

/** The part of a colour job's time that goes to finding the colours. */
const SHADING_SHARE = 0.7;

const OPTIONS = fields({
  ...jobFields,
  pcm: sampleList,
  channelCount: integer(1, MAX_CHANNELS),
  yPixels: side,
  pcmPerPixel,
  xPixelsPerImage: side,
  compressionLevel,
  workerThreadCount,
  color: v.optional(flag),
  sampleRate: v.optional(RATE, SAMPLE_RATE),
});

/**
 * Draws each channel as a row of lossless WebP images, white or in colour on transparent, padded with silence to
 * whole images. Gives `[channel][image]`. The bytes do not depend on the workers or the backend.
 */
export async function encodeWaveformWebps(options: WaveformWebpOptions): Promise<Uint8Array[][]> {
  const checked = parse(OPTIONS, options, 'encodeWaveformWebps');
  const { channelCount, xPixelsPerImage: width, yPixels: height, signal, onProgress } = checked;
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
  const { sampleRate, pcmPerPixel, color } = checked;
  const encoder = color ? 'js' : backend().name;
  const workers = workersForBatches(checked.workerThreadCount, firstPages.length, encoder);

  const [{ encodeTiles }, { shadeTrack }] = await Promise.all([
    import('./tasks/encode-tiles.js'),
    import('./track-shading.js'),
  ]);
  const shaded = color ? SHADING_SHARE * total : 0;
  const track = color
    ? await shadeTrack({ pcm, sampleRate, channelCount, pcmPerPixel }, checked, (share) =>
        onProgress?.({ done: share * shaded, total }),
      )
    : undefined;

  const tiles = Array.from({ length: channelCount }, () =>
    Array.from<Uint8Array>({ length: total }),
  );
  let done = 0;
  await forEachAtOnce(firstPages, workers, async (first) => {
    await nextTurn();
    signal?.throwIfAborted();
    const samples = pcm.subarray(first * pageSamples, (first + step) * pageSamples);
    const columns = Math.min(step, total - first) * width;
    const peaks = reduce(samples, channelCount, pcmPerPixel, columns);
    const [from, to] = [first * width * TONE_LENGTH, (first + step) * width * TONE_LENGTH];
    const shading = track?.map(({ tones, contrast }) => ({
      tones: tones.slice(from, to),
      contrast,
    }));
    const batch = { peaks, channelCount, width, height, shading };
    const pages =
      workers === 1 ? encodeTiles(batch) : await runJob('encodeTiles', batch, 'encoding tiles');
    for (const [page, row] of pages.entries()) {
      for (const [channel, tile] of row.entries()) tiles[channel]![first + page] = tile;
    }
    done += pages.length;
    onProgress?.({ done: done + shaded * (1 - done / total), total });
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
