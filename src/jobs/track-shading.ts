import { setImmediate as nextTurn } from 'node:timers/promises';
import { contrastOf, TONE_LENGTH } from '../audio/spectrum/tones.js';
import { firstSampleOf, TONE_FRAME } from '../audio/waveform/column-tones.js';
import { runJob, workersFor } from './pool.js';
import { forEachAtOnce } from '../time/turns.js';
import { sharedCopy } from './shared-floats.js';
import type { Shading } from './tasks/encode-tiles.js';
import { findTones } from './tasks/find-tones.js';

interface Track {
  pcm: Float32Array;
  sampleRate: number;
  channelCount: number;
  pcmPerPixel: number;
}

/** STFT frames of all channels in one batch: about ten milliseconds of the native kernel. */
const BATCH_FRAMES = 2 ** 13;

/** The tone of every column of audio in memory. `onShare` is told how much is done, from 0 to 1. */
export async function shadeTrack(
  { pcm, ...format }: Track,
  options: { workerThreadCount?: number; signal?: AbortSignal },
  onShare: (share: number) => void,
): Promise<Shading[]> {
  const { channelCount, pcmPerPixel } = format;
  const total = Math.ceil(pcm.length / channelCount / pcmPerPixel);
  const step = Math.ceil(BATCH_FRAMES / channelCount / Math.max(1, pcmPerPixel / TONE_FRAME));
  const firsts = Array.from({ length: Math.ceil(total / step) }, (_, batch) => batch * step);
  const workers = Math.min(workersFor(options.workerThreadCount), firsts.length);
  const all = Array.from({ length: channelCount }, () => new Float32Array(total * TONE_LENGTH));
  let done = 0;
  await forEachAtOnce(firsts, workers, async (firstColumn) => {
    await nextTurn();
    options.signal?.throwIfAborted();
    const columns = Math.min(step, total - firstColumn);
    const origin = Math.max(0, firstSampleOf(firstColumn, pcmPerPixel));
    const end = (firstColumn + columns) * pcmPerPixel + TONE_FRAME;
    const samples = pcm.subarray(origin * channelCount, end * channelCount);
    const batch = { ...format, origin, firstColumn, columns };
    const found =
      workers === 1
        ? findTones({ ...batch, samples })
        : await runJob('findTones', { ...batch, samples: sharedCopy(samples) }, 'colouring tiles');
    for (const [channel, tones] of found.entries())
      all[channel]!.set(tones, firstColumn * TONE_LENGTH);
    onShare((done += columns) / total);
  });
  return all.map((tones) => ({ tones, contrast: contrastOf(() => [tones]) }));
}
