import * as v from 'valibot';
import { MAX_SAMPLE_RATE, MAX_SAMPLES_IN_MEMORY, type Pcm } from '../../audio/pcm.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { fields, integer, parse } from '../../validate.js';
import { checkMessage, SynthControls } from './controls.js';
import type { Engine } from './engine.js';
import type { Preset } from './font.js';
import { settingsOf, synthFields, type SynthOptions } from './settings.js';

/** What a synth sounds like, and at what rate. */
export interface CreateSynthOptions extends SynthOptions {
  /** From 8,000. The default is 48,000. */
  sampleRate?: number;
}

export const sampleRate = v.optional(integer(8000, MAX_SAMPLE_RATE), SAMPLE_RATE);
const OPTIONS = fields({ ...synthFields, sampleRate });
const FRAMES = integer(0, MAX_SAMPLES_IN_MEMORY / 2);

/** A synth on the calling thread. Each call takes effect at the next frame that is rendered. */
export class Synth extends SynthControls {
  /** Frames a second. */
  readonly sampleRate: number;
  readonly #engine: Engine;

  /** Loads the fonts. */
  static async create(options: CreateSynthOptions = {}): Promise<Synth> {
    const checked = parse(OPTIONS, options, 'Synth options');
    const settings = settingsOf(checked);
    const { createEngine } = await import('./engine.js');
    return new Synth(await createEngine(settings, checked.sampleRate), checked.sampleRate);
  }

  private constructor(engine: Engine, rate: number) {
    super();
    this.#engine = engine;
    engine.onFault = (error) => {
      throw error;
    };
    this.sampleRate = rate;
  }

  /** Instruments and then drum kits, by bank and program. */
  get presets(): readonly Preset[] {
    return this.#engine.presets;
  }

  /** Whether any note has yet to die away. */
  get isSounding(): boolean {
    return this.#engine.isSounding;
  }

  /** Takes one MIDI message or sysex. */
  send(message: ArrayLike<number>): void {
    this.#engine.send(checkMessage(message));
  }

  /** The next frames, in stereo. The samples do not depend on how many are asked for at a time. */
  render(frames: number): Pcm {
    const samples = new Float32Array(2 * parse(FRAMES, frames, 'the number of frames'));
    this.#engine.addTo(samples, 0, frames);
    return { sampleRate: this.sampleRate, channelCount: 2, samples };
  }
}

/** Instruments and then drum kits, by bank and program. With no font, those of the default one. */
export async function listPresets(soundFont?: SynthOptions['soundFont']): Promise<Preset[]> {
  parse(synthFields.soundFont, soundFont, 'the SoundFont');
  return (await Synth.create({ soundFont })).presets.map((preset) => ({ ...preset }));
}
