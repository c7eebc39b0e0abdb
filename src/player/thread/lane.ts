import { backend } from '../../audio/kernels.js';
import type { DeckPlan } from '../../mix/arrangement.js';
import { Deck } from '../../mix/deck.js';
import { Fader } from '../../mix/live/glide.js';
import { makeBlock } from '../../mix/processor.js';
import type { TempoMap } from '../../time/tempo-map.js';
import type { Frames } from '../../time/units.js';
import type { Sounds } from './sounds.js';

const block = makeBlock();

/** One of a track's decks on its way through the mix. It only goes forward, so a jump takes a new one. */
export class Lane {
  readonly key: string;
  readonly fader = new Fader(1);
  position: Frames;
  readonly #plan: DeckPlan;
  readonly #deck: Deck;
  readonly #sounds: Sounds;
  #readyUntil = 0;
  #soundsSeen = -1;

  /**
   * To be heard from frame `from`. It starts earlier where an effect is under way there, by at most
   * `lead`, and must then be run up to that frame so that the effect has something to remember.
   */
  constructor(
    key: string,
    plan: DeckPlan,
    tempo: TempoMap,
    sounds: Sounds,
    from: Frames,
    lead: Frames,
  ) {
    const starts = plan.inserts.filter(({ end }) => end > from).map(({ start }) => start);
    this.key = key;
    this.position = Math.max(
      from - lead,
      starts.reduce((a, b) => Math.min(a, b), from),
    );
    this.#plan = plan;
    this.#sounds = sounds;
    this.#deck = new Deck(plan, tempo, ({ file }) => sounds.get(file));
  }

  /** Whether the music is there for all that it plays before this frame. */
  canReach(frame: Frames): boolean {
    if (this.#soundsSeen !== this.#sounds.version) this.#survey();
    return frame <= this.#readyUntil;
  }

  /** Runs on unheard. */
  skip(frames: Frames): void {
    this.#deck.addTo(block, this.position, frames);
    this.position += frames;
  }

  addTo(sum: Float32Array, first: number, frames: Frames): void {
    if (first === 0 && this.fader.isOpen) {
      this.#deck.addTo(sum, this.position, frames);
    } else {
      this.#deck.addTo(block.fill(0, 0, 2 * frames), this.position, frames);
      this.fader.scale(block, frames);
      backend().kernels.addFrames(block, 0, sum, 2 * first, frames);
    }
    this.position += frames;
  }

  #survey(): void {
    this.#soundsSeen = this.#sounds.version;
    this.#readyUntil = Infinity;
    for (const { file, start, end } of this.#plan.runs) {
      if (end <= this.position || start >= this.#readyUntil) continue;
      if (!this.#sounds.get(file).isLoaded) this.#readyUntil = start;
    }
  }
}
