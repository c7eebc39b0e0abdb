/* oxlint-disable no-restricted-imports */
export {
  synthesize,
  type SynthesizeOptions,
  synthesizeToFile,
  type SynthesizeToFileOptions,
} from '../jobs/synthesize.js';
export type { ProgramOptions, SynthControls } from './synth/controls.js';
export type { EventFilter, SynthEvent } from './synth/events.js';
export type { Preset } from './synth/font.js';
export type { SoundFontSource, SynthOptions } from './synth/settings.js';
export { type CreateSynthOptions, listPresets, Synth } from './synth/synth.js';
