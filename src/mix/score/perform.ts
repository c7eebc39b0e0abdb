// Scores as the mixer hears them: a track's pitched notes, and music that is a score.
import { channelMixer } from '../../audio/channels.js';
import type { AudioSource } from '../../audio/decode/open-audio.js';
import type { Pcm } from '../../audio/pcm.js';
import { GroovelogError, quote, within } from '../../errors.js';
import { notesOf } from '../../score/make.js';
import type { Score } from '../../score/model.js';
import { scoreChunks } from '../../score/synth/chunks.js';
import { type Performance, performanceOf } from '../../score/synth/performance.js';
import { settingsOf } from '../../score/synth/settings.js';
import { CHANNEL_COUNT, SAMPLE_RATE } from '../../time/units.js';
import type { MusicOptions } from '../music-pcm.js';
import type { Stem } from '../stems.js';
import { isHeard, type Track } from '../track.js';
import { scoreOf } from './from-rows.js';

/** A chart's notes are struck by its player, and stay silent even if they have a pitch. */
export function performanceOfTrack({
  mix,
  notes,
  scoreKeys: kv = {},
}: Pick<Track, 'mix' | 'notes' | 'scoreKeys'>): Performance {
  const heard = notes.filter(isHeard);
  return performanceOf(
    scoreOf({ mix, notes: heard, kv }, () => {}),
    SAMPLE_RATE,
  );
}

/** The samples are those that the whole performance has there, so it is always played from its start. */
export async function* noteBlocks(
  stem: Stem,
  { synth = settingsOf({}), onWarning }: MusicOptions,
): AsyncGenerator<Float32Array, void, undefined> {
  let at = 0;
  for await (const chunk of scoreChunks(stem.performance!, synth, SAMPLE_RATE, onWarning)) {
    yield chunk.subarray(
      Math.max(0, stem.start * CHANNEL_COUNT - at),
      stem.end * CHANNEL_COUNT - at,
    );
    if ((at += chunk.length) >= stem.end * CHANNEL_COUNT) return;
  }
}

/** Reads a music that is a score. */
export async function performFile(
  source: AudioSource,
  { sampleRate = SAMPLE_RATE, onWarning }: MusicOptions = {},
): Promise<{ score: Score; performance: Performance }> {
  const isPath = typeof source === 'string';
  const name = isPath ? quote(source) : 'the score';
  const score = isPath
    ? await (await import('../../score/files.js')).readScore(source, { onWarning })
    : (await import('../../score/parse.js')).parseScore(Buffer.from(source), undefined, {
        onWarning,
      });
  if (score.tracks.every((track) => notesOf(track).length === 0))
    throw new GroovelogError('invalid_argument', `${name} has no notes`);
  return { score, performance: within(name, () => performanceOf(score, sampleRate)) };
}

export async function performanceOfFile(
  source: AudioSource,
  options?: MusicOptions,
): Promise<Performance> {
  return (await performFile(source, options)).performance;
}

export async function* scorePcm(
  source: AudioSource,
  options: MusicOptions,
  onProgress?: (done: number, total: number) => void,
): AsyncGenerator<Pcm, void, undefined> {
  const {
    sampleRate = SAMPLE_RATE,
    channelCount = CHANNEL_COUNT,
    synth = settingsOf({}),
  } = options;
  const performance = await performanceOfFile(source, options);
  const mix = channelMixer(CHANNEL_COUNT, channelCount);
  let done = 0;
  for await (const chunk of scoreChunks(performance, synth, sampleRate, options.onWarning)) {
    onProgress?.((done += chunk.length / CHANNEL_COUNT), performance.frames);
    yield { sampleRate, channelCount, samples: mix(chunk) };
  }
}
