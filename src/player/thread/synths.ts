// The audio worker's synths: one that plays the track's pitched notes, and any that are played live.
// Their code is loaded by the first.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Engine } from '../../score/synth/engine.js';
import type { Preset } from '../../score/synth/font.js';
import type { Performance } from '../../score/synth/performance.js';
import type { Sequencer } from '../../score/synth/sequencer.js';
import type { SynthSettings } from '../../score/synth/settings.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';

const SILENCE: Performance = {
  frames: 0,
  times: new Float64Array(0),
  messages: new Uint32Array(0),
  sysex: new Map(),
  slots: [],
};
const [NOTE_ON, CONTROLLER, PROGRAM, SOUND_OFF] = [0x90, 0xb0, 0xc0, 120];

interface Live {
  readonly id: number;
  readonly engine: Engine;
  isLeaving: boolean;
}

const [WARM_UP_BLOCKS, WARM_UP_FRAMES] = [150, 480];
const PLAIN: SynthSettings = {
  fonts: [{ source: 'builtin', gainDb: 0, bankOffset: 0 }],
  tuning: undefined,
  gainDb: 0,
};
let warmedUp: Promise<void> | undefined;

async function engineOf(settings: SynthSettings): Promise<Engine> {
  const { createEngine } = await import('../../score/synth/engine.js');
  await (warmedUp ??= createEngine(PLAIN, SAMPLE_RATE).then(warmUp));
  return createEngine(settings, SAMPLE_RATE);
}

/** Has the voices' loop compiled before it is heard, for it is many times slower until then. */
async function warmUp(engine: Engine): Promise<void> {
  const block = new Float32Array(2 * WARM_UP_FRAMES);
  for (let i = 0; i < WARM_UP_BLOCKS; i++) {
    engine.send([PROGRAM | (i % 16), i % 128]);
    engine.send([CONTROLLER | (i % 16), SOUND_OFF, 0]);
    engine.send([NOTE_ON | (i % 16), 36 + (i % 40), 100]);
    engine.addTo(block, 0, WARM_UP_FRAMES);
    await nextTurn();
  }
}

export class Synths {
  #band: { engine: Engine; sequencer: Sequencer } | undefined;
  readonly #live: Live[] = [];

  /** Of the live ones. */
  get isSounding(): boolean {
    for (let i = 0; i < this.#live.length; i++) if (this.#live[i]!.engine.isSounding) return true;
    return false;
  }

  /** Gives a warning for each preset that is missing. */
  async rehearse(settings: SynthSettings, performance: Performance): Promise<string[]> {
    const [{ prepare }, { Sequencer }] = await Promise.all([
      import('../../score/synth/prepare.js'),
      import('../../score/synth/sequencer.js'),
    ]);
    const engine = this.#band?.engine ?? (await engineOf(settings));
    this.#band ??= { engine, sequencer: new Sequencer(engine) };
    return prepare(engine, performance);
  }

  perform(performance = SILENCE): void {
    this.#band?.sequencer.load(performance);
  }

  /** `position` is the track's. The notes follow it wherever it jumps. */
  addBand(sum: Float32Array, first: Frames, count: Frames, position: Frames): void {
    this.#band?.sequencer.addTo(sum, first, count, position);
  }

  async add(id: number, settings: SynthSettings): Promise<readonly Preset[]> {
    const engine = await engineOf(settings);
    this.#live.push({ id, engine, isLeaving: false });
    return engine.presets;
  }

  send(id: number, message: readonly number[]): void {
    this.#live.find((each) => each.id === id)?.engine.send(message);
  }

  /** It fades out first. */
  remove(id: number): void {
    for (let channel = 0; channel < 16; channel++)
      this.send(id, [CONTROLLER | channel, SOUND_OFF, 0]);
    for (const each of this.#live) if (each.id === id) each.isLeaving = true;
    this.#sweep();
  }

  addLive(sum: Float32Array, count: Frames): void {
    for (let i = 0; i < this.#live.length; i++) this.#live[i]!.engine.addTo(sum, 0, count);
    this.#sweep();
  }

  #sweep(): void {
    for (let i = this.#live.length - 1; i >= 0; i--) {
      if (this.#live[i]!.isLeaving && !this.#live[i]!.engine.isSounding) this.#live.splice(i, 1);
    }
  }
}
