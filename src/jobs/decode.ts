import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { RATE } from '../audio/pcm-input.js';
import { MAX_CHANNELS, type Pcm } from '../audio/pcm.js';
import { quote } from '../errors.js';
import { fields, integer, parse } from '../validate.js';
import { type AudioInput, share, sourceOf } from './audio-input.js';
import { jobFields, onWarning } from './job-schemas.js';
import { runJob } from './pool.js';

/** Progress is counted in bytes of the input. */
export interface DecodeOptions extends JobOptions {
  /** Resamples to this rate. The default is the file's own. */
  sampleRate?: number;
  /** Mixes to this many channels. The default is the file's own. */
  channelCount?: number;
  /** Told at the end if the file was damaged or cut short; what it has is still decoded. */
  onWarning?: (message: string) => void;
}

const OPTIONS = fields({
  ...jobFields,
  onWarning,
  sampleRate: v.optional(RATE),
  channelCount: v.optional(integer(1, MAX_CHANNELS)),
});

/**
 * Decodes WAV, AIFF, MP3, FLAC, Ogg Vorbis or Opus into memory, on a worker thread. Other formats need
 * ffmpeg to be installed.
 */
export async function decodeAudio(input: AudioInput, options: DecodeOptions = {}): Promise<Pcm> {
  const checked = parse(OPTIONS, options, 'decodeAudio options');
  const { sampleRate, channelCount } = checked;
  const source = share(sourceOf(input));
  const label = typeof source === 'string' ? `decoding ${quote(source)}` : 'decoding';
  const { pcm, warnings } = await runJob(
    'decode',
    { source, sampleRate, channelCount },
    label,
    checked,
  );
  for (const warning of warnings) checked.onWarning?.(warning);
  return pcm;
}

/**
 * Decodes on the calling thread, a small chunk at a time, as the chunks are asked for. Memory does
 * not grow with the file. Leaving the loop early closes the file.
 */
export async function* streamAudio(
  input: AudioInput,
  options: DecodeOptions = {},
): AsyncGenerator<Pcm, void, undefined> {
  const { signal, onProgress, ...format } = parse(OPTIONS, options, 'streamAudio options');
  const source = sourceOf(input);
  signal?.throwIfAborted();
  const { readPcm } = await import('../audio/read-pcm.js');
  for await (const chunk of readPcm(source, format, (done, total) =>
    onProgress?.({ done, total }),
  )) {
    signal?.throwIfAborted();
    yield chunk;
  }
}
