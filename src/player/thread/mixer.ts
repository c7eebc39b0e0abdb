// The whole signal path. It has no clock, and knows of no output.
//
//   track's lanes ─┐
//   live decks ────┴─► master strip ─► pause gate ─┬─► block
//   samples, live synths ──────────────────────────┘
import { Fader } from '../../mix/live/glide.js';
import { Sampler } from '../../mix/live/sampler.js';
import { Strip } from '../../mix/live/strip.js';
import { RAMP_FRAMES } from '../../mix/span.js';
import type { Frames } from '../../time/units.js';
import type { Marks } from '../marks.js';
import { DeckChannel } from './deck-channel.js';
import { Repertoire } from './repertoire.js';
import { Shots } from './shots.js';
import type { Sounds } from './sounds.js';
import { Synths } from './synths.js';
import { Transport } from './transport.js';

export interface MixerHooks {
  /** `stream` is the first frame after the end. */
  onEnd(stream: Frames): void;
  onDeckEnd(deck: number, stream: Frames): void;
  /** The track has come to a place whose music is not there yet. */
  onStall(): void;
}

export class Mixer {
  /** The frame of the stream that is rendered next. */
  stream: Frames = 0;
  readonly repertoire: Repertoire;
  readonly transport: Transport;
  readonly master = new Strip();
  readonly sampler = new Sampler();
  readonly shots = new Shots(this.sampler);
  readonly synths = new Synths();
  readonly #decks: DeckChannel[] = [];
  readonly #gate = new Fader(0);
  readonly #sounds: Sounds;
  readonly #hooks: MixerHooks;
  readonly #isLive: boolean;
  #isPlaying = false;
  #isStalled = false;

  /** A live output hears time pass. Any other is given only the frames that play, end to end. */
  constructor(sounds: Sounds, marks: Marks, isLive: boolean, hooks: MixerHooks) {
    this.repertoire = new Repertoire(sounds);
    this.transport = new Transport(this.repertoire, marks, this.synths);
    this.#sounds = sounds;
    this.#hooks = hooks;
    this.#isLive = isLive;
  }

  /** Whether the track and the decks are going on, if only to fade out. */
  get isRunning(): boolean {
    return !this.#gate.isShut;
  }

  /** Whether it has been told to play, but is still waiting for a seek. */
  get isStarting(): boolean {
    return this.#isPlaying && this.#gate.target === 0;
  }

  /** The frame of the stream from which the last play or pause holds in full. */
  get settled(): Frames {
    return this.stream + (this.#isPlaying ? 0 : this.#gate.left);
  }

  /** Whether what comes next is silence that nobody is waiting for. */
  get isIdle(): boolean {
    return (!this.isRunning || this.transport.hasEnded) && !this.isStruck;
  }

  /** Whether something sounds that a pause does not stop. */
  get isStruck(): boolean {
    return this.sampler.isSounding || this.synths.isSounding;
  }

  play(): void {
    this.#isPlaying = true;
    this.#open();
  }

  pause(isAbrupt = false): void {
    this.#isPlaying = false;
    this.#gate.set(0, this.#isLive && !isAbrupt ? RAMP_FRAMES : 0);
  }

  deck(id: number): DeckChannel | undefined {
    return this.#decks.find((deck) => deck.id === id);
  }

  addDeck(id: number, marks: Marks): void {
    this.#decks.push(new DeckChannel(id, this.#sounds.get(id), marks));
  }

  removeDeck(id: number): void {
    this.deck(id)?.leave();
    this.#sweep();
  }

  /** Does a little of the work between blocks, and gives false if there is none that it can do. */
  prepare(): boolean {
    // A seek that came with a pause must not be heard in its fade.
    if (this.#gate.target === 0 && this.isRunning) return false;
    const hasWorked = this.transport.prepare(this.#isLive ? this.isRunning : this.stream > 0);
    this.#open();
    return hasWorked;
  }

  /** Brings the clocks up to date with changes that no block has carried yet. */
  mark(): void {
    if (this.isRunning && this.#isLive) return;
    this.transport.mark(this.stream, this.isRunning ? 1 : 0);
    for (let i = 0; i < this.#decks.length; i++) this.#decks[i]!.markStill(this.stream);
  }

  /** Overwrites `sum`, and gives how many frames count: all of them for a live output. */
  render(sum: Float32Array, frames: Frames): Frames {
    const { transport } = this;
    if (!this.#isLive && (!this.isRunning || transport.isSeeking || transport.isEditing)) return 0;
    sum.fill(0, 0, 2 * frames);
    const running = this.#gate.target === 1 ? frames : Math.min(frames, this.#gate.left);
    const played = running > 0 ? this.#play(sum, running) : 0;
    const count = this.#isLive ? frames : played;
    this.sampler.addTo(sum, count);
    this.synths.addLive(sum, count);
    if (!this.isRunning) {
      transport.mark(this.stream + running, 0);
      for (let i = 0; i < this.#decks.length; i++) this.#decks[i]!.markStill(this.stream + running);
    }
    this.stream += count;
    this.#sweep();
    return count;
  }

  #play(sum: Float32Array, frames: Frames): Frames {
    const { transport, stream } = this;
    const { position, hasEnded } = transport;
    const played = transport.addTo(sum, stream, frames);
    const isStalled = played < frames && !transport.hasEnded;
    if (isStalled && !this.#isStalled) this.#hooks.onStall();
    this.#isStalled = isStalled;
    if (transport.hasEnded && !hasEnded) this.#hooks.onEnd(stream + played);
    this.shots.fireWithin(position, played);

    const count = this.#isLive ? frames : played;
    if (count === 0) return 0;
    const tempo = this.repertoire.tempo.bpmAt(position);
    for (let i = 0; i < this.#decks.length; i++) {
      const deck = this.#decks[i]!;
      if (deck.addTo(sum, stream, count, tempo)) this.#hooks.onDeckEnd(deck.id, stream + count);
    }
    this.master.process(sum, count, tempo);
    this.#gate.scale(sum, count);
    return count;
  }

  /** The start of a track needs no fade, and nor does an output that heard no gap. */
  #open(): void {
    if (!this.isStarting || this.transport.isSeeking) return;
    const isFresh = this.transport.position <= 0 && !this.isRunning;
    this.#gate.set(1, this.#isLive && !isFresh ? RAMP_FRAMES : 0);
  }

  #sweep(): void {
    for (let i = this.#decks.length - 1; i >= 0; i--) {
      const { id, isLeaving, strip } = this.#decks[i]!;
      if (!isLeaving || (this.isRunning && !strip.fader.isShut)) continue;
      this.#decks.splice(i, 1)[0]!.markStill(this.stream);
      this.#sounds.set(id, undefined);
    }
  }
}
