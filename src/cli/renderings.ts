// What `convert` makes of a score that is no score: sound, a picture or an array.
import type { WavBits } from '../audio/wav-writer.js';
import * as api from '../score.js';
import type { RENDERINGS } from '../score/formats/names.js';
import { describeLevels, withProgress } from './output.js';
import { type SynthFlags, synthOptionsOf } from './synth.js';

export interface RenderingFlags extends SynthFlags {
  bits: string;
  picture: 'roll' | 'notation';
  representation: 'note' | 'pitch' | 'event' | 'piano-roll';
}

/** Gives the files that it wrote: notation has one for each page. */
export async function render(
  score: api.Score,
  path: string,
  kind: (typeof RENDERINGS)[number],
  flags: RenderingFlags,
  onWarning: (message: string) => void,
): Promise<string[]> {
  if (kind === 'wav') {
    const options = {
      ...(await synthOptionsOf(flags)),
      bits: Number(flags.bits) as WavBits,
      onWarning,
    };
    const levels = await withProgress('Synthesizing', (job) =>
      api.synthesizeToFile(score, path, { ...options, ...job }),
    );
    if (levels.clippedSamples > 0)
      onWarning(`${describeLevels(levels)}; lower it with --gain, or use --bits 32`);
  } else if (kind === 'npy') {
    const name = flags.representation === 'piano-roll' ? 'pianoRoll' : flags.representation;
    await api.writeNpy(api.toRepresentation(score, name, { onWarning }), path);
  } else {
    if (flags.picture === 'roll') return api.writePianoRoll(score, path, { onWarning });
    return withProgress('Engraving', (job) =>
      api.writeNotation(score, path, { ...job, onWarning }),
    );
  }
  return [path];
}
