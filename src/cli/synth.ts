import type { SynthOptions } from '../score/synth/settings.js';

export interface SynthFlags {
  soundFont?: string[];
  tuning?: string;
  gain?: number;
}

export async function synthOptionsOf({
  soundFont,
  tuning,
  gain,
}: SynthFlags): Promise<SynthOptions> {
  const scales = tuning === undefined ? undefined : await import('../score.js');
  return {
    soundFont: soundFont?.length === 1 ? soundFont[0] : soundFont,
    tuning: scales?.scaleFrequencies(await scales.readScale(tuning!)),
    gainDb: gain,
  };
}
