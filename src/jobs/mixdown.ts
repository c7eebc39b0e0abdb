import { stat } from 'node:fs/promises';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { MAX_SAMPLES_IN_MEMORY, type Pcm } from '../audio/pcm.js';
import type { Levels, WavBits } from '../audio/wav-writer.js';
import { GroovelogError, quote } from '../errors.js';
import { makeFile } from '../files/whole.js';
import { arrange } from '../mix/arrangement.js';
import { parseTrack } from '../mix/track-schema.js';
import type { Track } from '../mix/track.js';
import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import { fields, filePath, oneOf, parse } from '../validate.js';
import { jobFields, onWarning, runJob } from './pool.js';

/** Progress is counted in frames. */
export interface MixdownOptions extends JobOptions {
  /** Told of each audio file that turned out to be damaged or cut short. */
  onWarning?: (message: string) => void;
}

export interface MixdownToFileOptions extends MixdownOptions {
  /** 16 (the default) or 24 for integer samples; 32 for floating point, which never clips. */
  bits?: WavBits;
}

/** What `mixdownToFile` wrote. */
export interface MixdownReport extends Levels {
  frames: Frames;
}

const OPTIONS = fields({ ...jobFields, onWarning });
const FILE_OPTIONS = fields({ ...OPTIONS.entries, bits: v.optional(oneOf(16, 24, 32), 16) });

/** Renders a track to 48 kHz stereo in memory, on a worker thread. */
export async function mixdown(track: Track, options: MixdownOptions = {}): Promise<Pcm> {
  const checked = parse(OPTIONS, options, 'mixdown options');
  const mix = parseTrack(track);
  if (arrange(mix).frames * CHANNEL_COUNT > MAX_SAMPLES_IN_MEMORY) {
    const message = `${quote(mix.title)} is too long to hold in memory (4 GiB); use mixdownToFile`;
    throw new GroovelogError('out_of_range', message);
  }
  const { samples, warnings } = await runJob('mixToMemory', mix, labelOf(mix), checked);
  for (const warning of warnings) checked.onWarning?.(warning);
  return { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, samples };
}

/** Streams a track to a WAV file, on a worker thread. The file appears whole or not at all. */
export async function mixdownToFile(
  track: Track,
  path: string,
  options: MixdownToFileOptions = {},
): Promise<MixdownReport> {
  parse(filePath, path, 'the output');
  const checked = parse(FILE_OPTIONS, options, 'mixdownToFile options');
  const mix = parseTrack(track);
  const { frames } = arrange(mix);
  await refuseToOverwrite(path, mix.music);
  const { levels, warnings } = await makeFile(path, (draft) =>
    runJob('mixToFile', { track: mix, draft, path, bits: checked.bits }, labelOf(mix), checked),
  );
  for (const warning of warnings) checked.onWarning?.(warning);
  return { frames, ...levels };
}

const labelOf = ({ title }: { title: string }) => `the mixdown of ${quote(title)}`;

async function refuseToOverwrite(path: string, music: Track['music']): Promise<void> {
  const identify = (file: string) =>
    stat(file, { bigint: true }).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => undefined,
    );
  const output = await identify(path);
  if (output === undefined) return;
  for (const { title, path: source } of music) {
    if ((await identify(source)) !== output) continue;
    const message = `cannot write ${quote(path)}: it is the audio of music ${quote(title)}`;
    throw new GroovelogError('invalid_argument', message);
  }
}
