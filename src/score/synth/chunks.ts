import { createEngine } from './engine.js';
import type { Performance } from './performance.js';
import { prepare } from './prepare.js';
import { Sequencer } from './sequencer.js';
import type { SynthSettings } from './settings.js';

const CHUNK_FRAMES = 16_384;

/** The whole performance as interleaved stereo. Each chunk is the caller's to keep. */
export async function* scoreChunks(
  performance: Performance,
  settings: SynthSettings,
  sampleRate: number,
  onWarning?: (message: string) => void,
): AsyncGenerator<Float32Array> {
  const engine = await createEngine(settings, sampleRate);
  for (const warning of await prepare(engine, performance)) onWarning?.(warning);
  const sequencer = new Sequencer(engine);
  sequencer.load(performance);
  for (let position = 0; position < performance.frames; position += CHUNK_FRAMES) {
    const count = Math.min(CHUNK_FRAMES, performance.frames - position);
    const chunk = new Float32Array(2 * count);
    sequencer.addTo(chunk, 0, count, position);
    yield chunk;
  }
}
