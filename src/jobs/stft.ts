import { setImmediate as nextTurn } from 'node:timers/promises';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { channelMixer } from '../audio/channels.js';
import { backend } from '../audio/kernels.js';
import { RATE } from '../audio/pcm-input.js';
import { MAX_CHANNELS, MAX_SAMPLES_IN_MEMORY, type Pcm } from '../audio/pcm.js';
import { wholeFrames } from '../audio/spectrum/frame-transform.js';
import type { MelOptions } from '../audio/spectrum/mel.js';
import {
  rowLength,
  rowMaker,
  type StftOutput,
  type StftPlan,
} from '../audio/spectrum/stft-rows.js';
import { contrastOf, paintTones } from '../audio/spectrum/tones.js';
import type { WindowName } from '../audio/spectrum/windows.js';
import { GroovelogError } from '../errors.js';
import { fields, flag, integer, number, oneOf, parse, satisfying } from '../validate.js';
import { jobFields, workerThreadCount } from './job-schemas.js';
import { lanesFor, runJob, workersForBatches } from './pool.js';
import { forEachAtOnce } from '../time/turns.js';
import { sharedFloats } from './shared-floats.js';
import { checkMel, fftSize, melFields, sampleList, windowName } from './spectrum-schemas.js';

/** Progress is counted in frames. */
export interface StftOptions extends JobOptions {
  /** Samples in a frame: a power of two from 64 to 2²⁰. The default is 1024. */
  size?: number;
  /** Samples from one frame to the next. The default is half the size. */
  hop?: number;
  /** In place of `hop`: the share of a frame that the next one repeats, from 0 up to 1. */
  overlap?: number;
  /** The default is `hann`. */
  window?: WindowName;
  /** Windows are periodic unless this is set. */
  symmetric?: boolean;
  /** Also gives the frames that run past the end, padded with zeros. */
  padTail?: boolean;
  /** Subtracts each frame's mean before its window. */
  removeDc?: boolean;
  /** The default is `magnitude`. */
  output?: StftOutput;
  /** Of bare samples. `mel` and `rgb` need it. */
  sampleRate?: number;
  mel?: MelOptions;
  /** 20·log₁₀ of a magnitude, or 10·log₁₀ of a power. With `rgb` it implies `normalize`. */
  decibels?: boolean;
  /** The least that `decibels` gives. The default is −120. */
  decibelFloor?: number;
  /** Scales each frame to run from 0 to 1. */
  normalize?: boolean;
  /** 1 keeps the work on the calling thread. 0, the default, takes every core if the job is long. */
  workerThreadCount?: number;
}

/** A short-time Fourier transform. */
export interface Stft {
  frames: number;
  /** In each frame: `size / 2 + 1`, or the mel bands, or 3 for `rgb`. */
  bins: number;
  /** Frame by frame. For `complex`, each bin is its real and then its imaginary part. */
  data: Float32Array;
  /** Which kernel ran. Both give the same numbers. */
  backend: 'native' | 'js';
}

/** Frames × size in one batch: a few milliseconds of the native kernel. */
const BATCH_WORK = 2 ** 21;
/** A worker takes more, to be worth the messages, as long as it fits in this many numbers. */
const POOLED_BATCH_WORK = 2 ** 24;
const POOLED_BATCH_LENGTH = 2 ** 20;

const PCM = fields({
  sampleRate: RATE,
  channelCount: integer(1, MAX_CHANNELS),
  samples: sampleList,
});

const OPTIONS = fields({
  ...jobFields,
  size: v.optional(fftSize, 1024),
  hop: v.optional(integer(1, 2 ** 32)),
  overlap: v.optional(
    satisfying<number>('a number from 0 up to 1', (n) => typeof n === 'number' && n >= 0 && n < 1),
  ),
  window: v.optional(windowName, 'hann'),
  symmetric: v.optional(flag, false),
  padTail: v.optional(flag, false),
  removeDc: v.optional(flag, false),
  output: v.optional(oneOf('complex', 'magnitude', 'power', 'mel', 'rgb'), 'magnitude'),
  sampleRate: v.optional(RATE),
  mel: v.optional(fields(melFields)),
  decibels: v.optional(flag, false),
  decibelFloor: v.optional(number(-1000, 1000), -120),
  normalize: v.optional(flag, false),
  workerThreadCount,
});

/**
 * Transforms mono samples, or the mean of a `Pcm`'s channels. Frames are not centred, and the FFT is
 * not scaled. The samples must not change until the call ends.
 */
export async function stft(
  input: Float32Array | readonly number[] | Pcm,
  options: StftOptions = {},
): Promise<Stft> {
  const checked = parse(OPTIONS, options, 'stft');
  const { signal, onProgress } = checked;
  const { samples, rate } = monoOf(input, checked.sampleRate);
  const plan = planOf(checked, rate);
  const { size, hop } = plan;
  const width = rowLength(plan);
  const frames = checked.padTail
    ? Math.floor(samples.length / hop) + 1
    : wholeFrames(samples.length, size, hop);
  if (frames * width > MAX_SAMPLES_IN_MEMORY) {
    const message = `stft: ${frames} frames of ${width} numbers are more than the 4 GiB that a result may take; use a longer hop`;
    throw new GroovelogError('out_of_range', message);
  }

  const { name, native } = backend();
  let data: Float32Array = new Float32Array(frames * width);
  native?.preferHugePages(data);
  const [own, pooled] = batchFrames(plan);
  const workers = workersForBatches(checked.workerThreadCount, Math.ceil(frames / own), name);
  const step = workers === 1 ? own : pooled;
  const firsts = Array.from({ length: Math.ceil(frames / step) }, (_, batch) => batch * step);
  const longest = Math.min((step - 1) * hop + size, samples.length);
  const makeRows: (part: Float32Array, rows: Float32Array) => void | Promise<void> =
    workers === 1 ? rowMaker(plan) : pooledRowMaker(plan, longest, step * width);
  let done = 0;
  await forEachAtOnce(firsts, workers === 1 ? 1 : lanesFor(workers), async (first) => {
    await nextTurn();
    signal?.throwIfAborted();
    const count = Math.min(step, frames - first);
    const part = samples.subarray(first * hop, (first + count - 1) * hop + size);
    const rows = data.subarray(first * width, (first + count) * width);
    await makeRows(part, rows);
    onProgress?.({ done: (done += count), total: frames });
  });
  signal?.throwIfAborted();

  if (plan.output === 'rgb')
    data = paintTones(
      data,
      contrastOf(() => [data]),
    );
  const bins = { complex: width / 2, rgb: 3 }[plan.output as string] ?? width;
  return { frames, bins, data, backend: name };
}

/** Frames in a batch on the calling thread, and on a worker. The kernel takes eight at a time. */
function batchFrames(plan: StftPlan): [own: number, pooled: number] {
  const { size, hop } = plan;
  const eights = (frames: number) => 8 * Math.ceil(frames / 8);
  const fitting = POOLED_BATCH_LENGTH / Math.max(hop, rowLength(plan));
  return [
    eights(BATCH_WORK / Math.max(size, hop)),
    eights(Math.min(POOLED_BATCH_WORK / size, fitting)),
  ];
}

/** Batches pass through shared memory that is used again, since new pages cost more than the FFT. */
function pooledRowMaker(plan: StftPlan, mostSamples: number, mostValues: number) {
  const spare: [Float32Array, Float32Array][] = [];
  return async (part: Float32Array, target: Float32Array): Promise<void> => {
    const room = spare.pop() ?? [sharedFloats(mostSamples), sharedFloats(mostValues)];
    const [samples, rows] = [room[0].subarray(0, part.length), room[1].subarray(0, target.length)];
    samples.set(part);
    await runJob('stftRows', { plan, samples, rows }, 'the STFT');
    target.set(rows);
    spare.push(room);
  };
}

function monoOf(input: unknown, rate: number | undefined) {
  const floats = (list: Float32Array | readonly number[]) =>
    list instanceof Float32Array ? list : Float32Array.from(list);
  if (typeof input !== 'object' || input === null || !('samples' in input)) {
    return { samples: floats(parse(sampleList, input, 'stft: the samples')), rate };
  }
  const { samples, channelCount, sampleRate } = parse(PCM, input, 'stft: the audio');
  if (rate !== undefined && rate !== sampleRate) {
    throw new GroovelogError(
      'invalid_argument',
      `stft: sampleRate is ${rate}, but the audio's is ${sampleRate}`,
    );
  }
  return { samples: channelMixer(channelCount, 1)(floats(samples)), rate: sampleRate };
}

function planOf(options: v.InferOutput<typeof OPTIONS>, rate: number | undefined): StftPlan {
  const { size, overlap, window, symmetric, removeDc, output, decibels } = options;
  const refuse = (reason: string) => new GroovelogError('invalid_argument', `stft: ${reason}`);
  if (options.hop !== undefined && overlap !== undefined)
    throw refuse('give hop or overlap, not both');
  if (output === 'complex' && (decibels || options.normalize)) {
    throw refuse('complex output takes neither decibels nor normalize');
  }
  const plan: StftPlan = {
    size,
    window,
    symmetric,
    removeDc,
    output,
    hop: options.hop ?? Math.max(1, Math.round(size * (1 - (overlap ?? 0.5)))),
    decibelFloor: decibels ? options.decibelFloor : undefined,
    // Colours are made of levels, which cannot be negative.
    normalize: options.normalize || (decibels && output === 'rgb'),
  };
  if (output !== 'mel' && output !== 'rgb') return plan;
  if (rate === undefined) throw refuse(`${output} output needs the sampleRate`);
  const mel = { ...options.mel, sampleRate: rate };
  checkMel(mel, 'stft');
  if (output === 'rgb' && (mel.bands ?? 3) < 3)
    throw refuse('rgb output needs at least 3 mel bands');
  return { ...plan, mel };
}
