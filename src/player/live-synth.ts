import { GroovelogError } from '../errors.js';
import { checkMessage, SynthControls } from '../score/synth/controls.js';
import type { Preset } from '../score/synth/font.js';
import { settingsOf, synthFields } from '../score/synth/settings.js';
import { fields, parse } from '../validate.js';
import type { Session } from './session.js';
import { newId } from './sound-source.js';

const OPTIONS = fields(synthFields);

/**
 * A synth in a player's audio worker. What is sent in one turn of the event loop starts together, with the
 * next block. Like a sample, it passes by the master channel and sounds during a pause too.
 */
export class LiveSynth extends SynthControls implements AsyncDisposable {
  readonly #session: Session;
  readonly #id: number;
  readonly #presets: readonly Preset[];
  #isClosed = false;

  /** @internal */
  static async create(session: Session, options: unknown = {}): Promise<LiveSynth> {
    const { soundFont, tuning, gainDb } = session.settings;
    const given = parse(OPTIONS, options, 'createSynth options');
    const settings = settingsOf({ soundFont, tuning, gainDb, ...given });
    session.requireOpen();
    const id = newId();
    const presets = await session.link.call<Preset[]>({ type: 'addSynth', id, settings });
    session.requireOpen();
    if (!presets) throw session.error;
    return new LiveSynth(session, id, presets);
  }

  private constructor(session: Session, id: number, presets: readonly Preset[]) {
    super();
    this.#session = session;
    this.#id = id;
    this.#presets = presets;
  }

  /** Instruments and then drum kits, by bank and program. */
  get presets(): readonly Preset[] {
    return this.#presets;
  }

  /** Takes one MIDI message or sysex. */
  send(message: ArrayLike<number>): void {
    this.#session.requireOpen();
    if (this.#isClosed) throw new GroovelogError('closed', 'the synth is closed');
    this.#session.link.send({
      type: 'midi',
      id: this.#id,
      message: Array.from(checkMessage(message)),
    });
  }

  /** Fades its notes out, and frees it. Closing the player does that too. */
  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await this.#session.link.call({ type: 'removeSynth', id: this.#id });
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
