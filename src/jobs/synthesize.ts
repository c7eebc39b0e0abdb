import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { MAX_SAMPLES_IN_MEMORY, type Pcm } from '../audio/pcm.js';
import type { Levels, WavBits } from '../audio/wav-writer.js';
import { GroovelogError, quote } from '../errors.js';
import { isSameFile } from '../files/identity.js';
import { makeFile } from '../files/whole.js';
import type { EventFilter } from '../score/synth/events.js';
import { performanceOf } from '../score/synth/performance.js';
import { BUILTIN, settingsOf, synthFields, type SynthSettings } from '../score/synth/settings.js';
import { type CreateSynthOptions, sampleRate } from '../score/synth/synth.js';
import { checkScore, type ScoreInput } from '../score/validate.js';
import { callback, fields, filePath, parse } from '../validate.js';
import { jobFields, onWarning } from './job-schemas.js';
import { runJob } from './pool.js';
import type { SynthInput } from './tasks/synthesize.js';
import { BITS } from './write-wav.js';

/** Progress is counted in frames. */
export interface SynthesizeOptions extends CreateSynthOptions, JobOptions {
  /** Sees each message of the score's tracks in order, and may change or drop it. */
  filter?: EventFilter;
  /** Told of each preset that is missing, and of what plays instead. */
  onWarning?: (message: string) => void;
}

/** How to write a synthesized score. */
export interface SynthesizeToFileOptions extends SynthesizeOptions {
  /** 16 (the default) or 24 for integer samples; 32 for floating point, which never clips. */
  bits?: WavBits;
}

const OPTIONS = fields({
  ...synthFields,
  ...jobFields,
  sampleRate,
  onWarning,
  filter: v.optional(callback<EventFilter>()),
});
const FILE_OPTIONS = fields({ ...OPTIONS.entries, bits: BITS });
const LABEL = 'synthesizing the score';

/** Plays a score into memory, in stereo, on a worker thread. Two seconds follow its end. */
export async function synthesize(score: ScoreInput, options: SynthesizeOptions = {}): Promise<Pcm> {
  const checked = parse(OPTIONS, options, 'synthesize options');
  const input = inputOf(score, checked);
  if (2 * input.performance.frames > MAX_SAMPLES_IN_MEMORY) {
    const message = 'the score is too long for memory (4 GiB of samples); use synthesizeToFile';
    throw new GroovelogError('out_of_range', message);
  }
  const { samples, warnings } = await runJob('synthesize', input, LABEL, checked);
  for (const warning of warnings) checked.onWarning?.(warning);
  return { sampleRate: checked.sampleRate, channelCount: 2, samples };
}

/** Plays a score into a WAV file, which appears whole or not at all. Memory does not grow with its length. */
export async function synthesizeToFile(
  score: ScoreInput,
  path: string,
  options: SynthesizeToFileOptions = {},
): Promise<Levels & { frames: number }> {
  parse(filePath, path, 'the output');
  const checked = parse(FILE_OPTIONS, options, 'synthesizeToFile options');
  const input = inputOf(score, checked);
  await refuseToOverwrite(path, input.settings);
  const { frames } = input.performance;
  const format = { sampleRate: checked.sampleRate, channelCount: 2, frames, bits: checked.bits };
  const { levels, warnings } = await makeFile(path, (draft) =>
    runJob('synthesizeWav', { ...input, format, draft, path }, LABEL, checked),
  );
  for (const warning of warnings) checked.onWarning?.(warning);
  return { frames, ...levels };
}

function inputOf(given: ScoreInput, options: v.InferOutput<typeof OPTIONS>): SynthInput {
  const score = checkScore(given);
  if (score.tracks.every(({ notes, chords }) => notes.length + chords.length === 0))
    throw new GroovelogError('invalid_argument', 'the score has no notes to synthesize');
  const performance = performanceOf(score, options.sampleRate, options.filter);
  return { performance, settings: settingsOf(options), sampleRate: options.sampleRate };
}

async function refuseToOverwrite(path: string, { fonts }: SynthSettings): Promise<void> {
  for (const { source } of fonts) {
    if (typeof source !== 'string' || source === BUILTIN || !(await isSameFile(source, path)))
      continue;
    throw new GroovelogError(
      'invalid_argument',
      `cannot write ${quote(path)}: it is the SoundFont`,
    );
  }
}
