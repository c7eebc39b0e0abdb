import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { MAX_FRAMES } from '../events/row-schemas.js';
import type { Frames } from '../time/units.js';
import { fields, integer, parse } from '../validate.js';
import { GAIN } from './channel.js';
import type { Session } from './session.js';

const OPTIONS = fields({
  gain: v.optional(GAIN, 1),
  at: v.optional(integer(-MAX_FRAMES, 2 ** 52)),
});

/** A short sound, such as that of a hit. It passes by the master channel, and sounds during a pause too. */
export class Sample {
  /** Its length. */
  readonly frames: Frames;
  readonly #session: Session;
  readonly #id: number;
  #isLoaded = true;

  /** @internal */
  constructor(session: Session, { id, frames }: { id: number; frames: Frames }) {
    this.#session = session;
    this.#id = id;
    this.frames = frames;
  }

  /** Sounds it once more: with the next block, or just when the player's clock is `at`. A seek forgets those that wait. */
  play(options: { gain?: number; at?: Frames } = {}): void {
    this.#session.requireOpen();
    if (!this.#isLoaded) throw new GroovelogError('closed', 'the sample has been unloaded');
    const { gain, at } = parse(OPTIONS, options, 'play options');
    this.#session.link.send({ type: 'fire', id: this.#id, gain, at });
    if (at === undefined) this.#session.link.flush();
  }

  /** Fades it out wherever it sounds, and forgets the times that it waits for. */
  stop(): void {
    if (this.#isLoaded) this.#session.link.send({ type: 'hush', id: this.#id });
  }

  /** Stops it, and frees its memory. */
  async unload(): Promise<void> {
    if (!this.#isLoaded) return;
    this.#isLoaded = false;
    await this.#session.link.call({ type: 'hush', id: this.#id });
    this.#session.link.send({ type: 'sound', id: this.#id });
  }
}
