import { dirname } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { MAX_SAMPLES_IN_MEMORY, type Pcm } from '../audio/pcm.js';
import { type Levels, type WavBits, writeWavBlocks } from '../audio/wav-writer.js';
import { GroovelogError, quote } from '../errors.js';
import { position } from '../events/row-schemas.js';
import { isSameFile } from '../files/identity.js';
import { makeFile } from '../files/whole.js';
import { arrangeWhole } from '../mix/arrangement.js';
import { planStems } from '../mix/stems.js';
import { parseTrack } from '../mix/track-schema.js';
import type { Track } from '../mix/track.js';
import { settingsOf, synthFields, type SynthOptions } from '../score/synth/settings.js';
import { type Beats, CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import { fields, filePath, parse } from '../validate.js';
import { MixStream } from './mix-stream.js';
import { jobFields, onWarning, workerThreadCount } from './job-schemas.js';
import { BITS } from './write-wav.js';

/** Progress is counted in frames. The synth's options are for pitched notes, and for music that is a score. */
export interface MixdownOptions extends JobOptions, SynthOptions {
  /** The first beat to render. The samples are those that the whole mix has there. The default is 0. */
  from?: Beats;
  /** The beat to stop at. The default, and the latest, is the mix's end. */
  to?: Beats;
  /** 0, the default, means one for each core. The samples do not depend on it. */
  workerThreadCount?: number;
  /** Told of each audio file that turned out to be damaged or cut short. */
  onWarning?: (message: string) => void;
}

/** What `mixdownToFile` takes. */
export interface MixdownToFileOptions extends MixdownOptions {
  /** 16 (the default) or 24 for integer samples; 32 for floating point, which never clips. */
  bits?: WavBits;
}

/** What `mixdownToFile` wrote. */
export interface MixdownReport extends Levels {
  frames: Frames;
}

const OPTIONS = fields({
  ...jobFields,
  ...synthFields,
  from: v.optional(position),
  to: v.optional(position),
  workerThreadCount,
  onWarning,
});
const FILE_OPTIONS = fields({ ...OPTIONS.entries, bits: BITS });

/** Renders a track to 48 kHz stereo in memory, on worker threads. */
export async function mixdown(track: Track, options: MixdownOptions = {}): Promise<Pcm> {
  const checked = parse(OPTIONS, options, 'mixdown options');
  const samples = await mixToMemory(track, checked);
  return { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, samples };
}

/** @internal The samples lie between two runs of `padding` zeros. */
export async function mixToMemory(
  track: Track,
  options: MixdownOptions,
  padding = 0,
): Promise<Float32Array> {
  const { mix, frames, blocks } = await plan(track, options);
  if (frames * CHANNEL_COUNT + 2 * padding > MAX_SAMPLES_IN_MEMORY) {
    const instead = padding === 0 ? 'mixdownToFile' : 'hybrid mode';
    const message = `${quote(mix.title)} is too long to hold in memory (4 GiB); use ${instead}`;
    throw new GroovelogError('out_of_range', message);
  }
  const samples = new Float32Array(frames * CHANNEL_COUNT + 2 * padding);
  let offset = padding;
  for await (const block of blocks()) {
    samples.set(block, offset);
    offset += block.length;
  }
  return samples;
}

/** Streams a track to a WAV file, on worker threads. The file appears whole or not at all. */
export async function mixdownToFile(
  track: Track,
  path: string,
  options: MixdownToFileOptions = {},
): Promise<MixdownReport> {
  parse(filePath, path, 'the output');
  const checked = parse(FILE_OPTIONS, options, 'mixdownToFile options');
  const { mix, frames, blocks } = await plan(track, checked);
  await refuseToOverwrite(path, mix.music);
  const format = {
    sampleRate: SAMPLE_RATE,
    channelCount: CHANNEL_COUNT,
    frames,
    bits: checked.bits,
  };
  // The spools go beside the output, since the system's temporary folder is often held in memory.
  const levels = await makeFile(path, (draft) =>
    writeWavBlocks(draft, format, blocks(dirname(draft)), path),
  );
  return { frames, ...levels };
}

async function plan(track: Track, { from = 0, to, ...options }: MixdownOptions) {
  const mix = parseTrack(track);
  const arrangement = await arrangeWhole(mix);
  const { tempo, frames } = arrangement;
  if (to !== undefined && to < from) {
    throw new GroovelogError('invalid_argument', `to (${to}) is before from (${from})`);
  }
  const range = {
    start: tempo.frameAt(from),
    end: Math.min(frames, tempo.frameAt(to ?? Infinity)),
  };
  if (range.start > frames) {
    const last = Number(tempo.beatAt(frames).toFixed(3));
    const message = `from (${from}) is past the end of ${quote(mix.title)}, at beat ${last}`;
    throw new GroovelogError('out_of_range', message);
  }
  const label = `the mixdown of ${quote(mix.title)}`;
  const blocks = (folder?: string) =>
    new MixStream(planStems(arrangement, range), range, {
      ...options,
      label,
      folder,
      synth: settingsOf(options),
    }).blocks();
  return { mix, frames: range.end - range.start, blocks };
}

async function refuseToOverwrite(path: string, music: Track['music']): Promise<void> {
  for (const { title, path: source } of music) {
    if (!(await isSameFile(source, path))) continue;
    const message = `cannot write ${quote(path)}: it is the audio of music ${quote(title)}`;
    throw new GroovelogError('invalid_argument', message);
  }
}
