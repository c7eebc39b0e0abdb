import type { JobOptions } from '../actors/job-pool.js';
import type { Pcm } from '../audio/pcm.js';
import { framesIn } from '../audio/stretch/sound.js';
import { quote } from '../errors.js';
import { type AudioInput, share, sourceOf } from '../jobs/audio-input.js';
import { parsePcm } from '../audio/pcm-input.js';
import { runJob } from '../jobs/pool.js';
import { sharedCopy } from '../jobs/shared-floats.js';
import type { Frames } from '../time/units.js';
import type { Session } from './session.js';

/** An audio file or a score's, or its bytes;  samples in memory, or a music of a library or a track. */
export type SoundSource = AudioInput | Pcm | { readonly path: string; readonly bpm?: number };

const has = (source: unknown, field: string) =>
  typeof source === 'object' && source !== null && field in source;

function inputOf(source: SoundSource) {
  if (!has(source, 'samples')) {
    return share(sourceOf(has(source, 'path') ? (source as { path: unknown }).path : source));
  }
  const pcm = parsePcm(source);
  return { ...pcm, samples: sharedCopy(pcm.samples) };
}

let lastId = 0;

/** @internal A number that no other deck, effect or sample has. */
export const newId = (): number => ++lastId;

/** @internal Decodes on the pool, and hands the samples to the audio worker. */
export async function loadSound(
  session: Session,
  source: SoundSource,
  job: JobOptions,
): Promise<{ id: number; frames: Frames }> {
  const input = inputOf(source);
  const label = typeof input === 'string' ? `decoding ${quote(input)}` : 'decoding';
  const { padded, warnings } = await session.run(job, (options) =>
    runJob('loadSound', { source: input, synth: session.settings.synth }, label, options),
  );
  session.requireOpen();
  const [id, frames] = [newId(), framesIn(padded)];
  session.link.send({ type: 'sound', id, padded });
  warnings.forEach(session.warn);
  return { id, frames };
}
