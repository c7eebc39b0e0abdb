import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { GroovelogError } from '../errors.js';
import { bpm } from '../events/row-schemas.js';
import { jobFields } from '../jobs/job-schemas.js';
import { MAX_SPEED } from '../mix/segments.js';
import type { Frames } from '../time/units.js';
import { fields, flag, integer, number, parse } from '../validate.js';
import { Channel } from './channel.js';
import { Clock } from './clock.js';
import { Marks } from './marks.js';
import type { Notice } from './protocol.js';
import type { Session } from './session.js';
import { loadSound, type SoundSource } from './sound-source.js';

/** What `player.load` takes. Progress is counted in bytes of the file. */
export interface DeckOptions extends JobOptions {
  /** The music's own tempo, which the deck's `bpm` needs. A library's music brings its own. */
  bpm?: number;
  /** True unless given. */
  keylock?: boolean;
}

const OPTIONS = fields({ ...jobFields, bpm: v.optional(bpm), keylock: v.optional(flag, true) });
const SPEED = number(-MAX_SPEED, MAX_SPEED);

/**
 * One music under live control. It sounds while it and its player are both playing. Changes made in one
 * turn of the event loop take effect together, and a promise resolves when its change is heard.
 */
export class LiveDeck extends Channel {
  /** The music's length. */
  readonly frames: Frames;
  /** The position in the music. */
  readonly clock: Clock;
  readonly #session: Session;
  readonly #id: number;
  readonly #ownBpm: number | undefined;
  readonly #onUnload: () => void;
  #speed = 1;
  #keylock: boolean;
  #state: 'paused' | 'playing' | 'ended' | 'unloaded' = 'paused';
  /** The number of the last call that moved it. */
  #lastMove = 0;

  /** @internal */
  static async load(session: Session, source: SoundSource, options: unknown, onUnload: () => void) {
    const checked = parse(OPTIONS, options, 'load options');
    const own = parse(
      v.optional(bpm),
      (source as { bpm?: unknown } | null)?.bpm,
      "the music's bpm",
    );
    const sound = await loadSound(session, source, checked);
    return new LiveDeck(session, sound, checked.bpm ?? own, checked.keylock, onUnload);
  }

  private constructor(
    session: Session,
    { id, frames }: { id: number; frames: Frames },
    bpm: number | undefined,
    keylock: boolean,
    onUnload: () => void,
  ) {
    super(
      id,
      (command) => session.link.send(command),
      () => this.#requireLoaded(),
    );
    this.frames = frames;
    this.clock = new Clock({ stream: session.clock.handle.stream, marks: new Marks().buffer });
    this.#session = session;
    this.#id = id;
    this.#ownBpm = bpm;
    this.#keylock = keylock;
    this.#onUnload = onUnload;
    session.watchers.add(this.#watch);
    session.link.send({ type: 'addDeck', deck: id, marks: this.clock.handle.marks });
    this.#drive();
  }

  /** It has `ended` when it has run off either end of its music. */
  get state(): 'paused' | 'playing' | 'ended' | 'unloaded' {
    return this.#session.state === 'closed' ? 'unloaded' : this.#state;
  }

  /** From −16 to 16 times the music's own. Below 1/16, and backwards, the pitch follows as on a record. */
  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    this.#requireLoaded();
    this.#speed = parse(SPEED, speed, 'speed');
    this.#drive();
  }

  /** The same as a tempo. It is known only if the music's own is. */
  get bpm(): number | undefined {
    return this.#ownBpm && this.#ownBpm * this.#speed;
  }

  set bpm(tempo: number) {
    const own = this.#ownBpm;
    if (own === undefined) {
      const message = "the music's own tempo is not known; load it with a bpm, or set speed";
      throw new GroovelogError('invalid_argument', message);
    }
    this.speed = parse(number(own / MAX_SPEED, own * MAX_SPEED), tempo, 'bpm') / own;
  }

  /** Whether the pitch stays as it is when the speed changes. */
  get keylock(): boolean {
    return this.#keylock;
  }

  set keylock(keylock: boolean) {
    this.#requireLoaded();
    this.#keylock = parse(flag, keylock, 'keylock');
    this.#drive();
  }

  /** Plays on from where it is. */
  async play(): Promise<void> {
    this.#requireLoaded();
    this.#state = 'playing';
    this.#lastMove = this.#session.link.calls + 1;
    await this.#session.link.call({ type: 'playDeck', deck: this.#id });
  }

  /** Its effects ring on. */
  async pause(): Promise<void> {
    this.#requireLoaded();
    this.#state = 'paused';
    await this.#session.link.call({ type: 'pauseDeck', deck: this.#id });
  }

  /** Goes to a frame of the music, and plays on from there if it was playing. */
  async cue(frame: Frames): Promise<void> {
    this.#requireLoaded();
    parse(integer(0, this.frames), frame, 'the cue');
    this.#lastMove = this.#session.link.calls + 1;
    const cued = this.#session.link.call({ type: 'cueDeck', deck: this.#id, frame });
    // The worker may have stopped it at the end already, which nobody has heard yet.
    if (this.#state === 'playing') this.#session.link.send({ type: 'playDeck', deck: this.#id });
    else this.#state = 'paused';
    await cued;
  }

  /** Resolves when it has ended or been unloaded, and rejects if the player fails. */
  async ended(): Promise<void> {
    const session = this.#session;
    const release = session.link.hold();
    const isOver = () => this.state === 'ended' || this.state === 'unloaded';
    await session.until(() => isOver() || session.state === 'failed').finally(release);
    if (!isOver()) throw session.error;
  }

  /** Fades it out with its effects, and frees its memory. */
  async unload(): Promise<void> {
    if (this.state === 'unloaded') return;
    const { watchers, link } = this.#session;
    this.#state = 'unloaded';
    this.#onUnload();
    watchers.delete(this.#watch);
    for (const watcher of watchers) watcher();
    await link.call({ type: 'removeDeck', deck: this.#id });
  }

  readonly #watch = (notice?: Notice): void => {
    if (notice?.type !== 'deckEnded' || notice.deck !== this.#id) return;
    if (notice.calls >= this.#lastMove) this.#state = 'ended';
  };

  #drive(): void {
    const [speed, keylock, bpm] = [
      this.#speed,
      this.#keylock,
      Math.abs(this.bpm ?? 0) || undefined,
    ];
    this.#session.link.send({ type: 'driveDeck', deck: this.#id, speed, keylock, bpm });
  }

  #requireLoaded(): void {
    this.#session.requireOpen();
    if (this.#state === 'unloaded')
      throw new GroovelogError('closed', 'the deck has been unloaded');
  }
}
