// The audio worker's synths: one that plays the track's pitched notes, one for a live session, and any
// that are played by hand. Their code is loaded by the first.
import type { Engine } from '../../score/synth/engine.js';
import type { Preset } from '../../score/synth/font.js';
import type { Performance } from '../../score/synth/performance.js';
import type { Sequencer } from '../../score/synth/sequencer.js';
import type { SynthSettings } from '../../score/synth/settings.js';
import type { Frames } from '../../time/units.js';
import type { Soloist } from './soloist.js';

interface Live {
  readonly id: number;
  readonly engine: Engine;
  isLeaving: boolean;
}

const engineOf = async (settings: SynthSettings) =>
  (await import('./warm-engine.js')).warmEngine(settings);

export class Synths {
  #band: { engine: Engine; sequencer: Sequencer } | undefined;
  readonly #live: Live[] = [];
  soloist: Soloist | undefined;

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

  perform(performance?: Performance): void {
    this.#band?.sequencer.load(performance);
  }

  /** `position` is the track's. The notes follow it wherever it jumps. */
  addBand(sum: Float32Array, first: Frames, count: Frames, position: Frames): void {
    this.#band?.sequencer.addTo(sum, first, count, position);
    this.soloist?.addTo(sum, first, count, position);
  }

  async setSoloist(settings: SynthSettings): Promise<readonly Preset[]> {
    const [{ Soloist }, engine] = await Promise.all([import('./soloist.js'), engineOf(settings)]);
    this.soloist = new Soloist(engine);
    return engine.presets;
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
    const live = this.#live.find((each) => each.id === id);
    if (!live) return;
    live.engine.silence();
    live.isLeaving = true;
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
