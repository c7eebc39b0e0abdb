import type { Frames } from '../../time/units.js';
import type { Output } from '../outputs/output.js';
import type { Notice, Request } from '../protocol.js';
import type { StreamTime } from '../stream-time.js';
import type { Mixer } from './mixer.js';

interface Held {
  readonly notice: Notice;
  /** Whether its effect waits for a seek or an edit. */
  readonly waitsForCue: boolean;
  /** Where in the stream its effect is, once that is known. */
  frame?: Frames;
}

const CUED = new Set(['play', 'seek', 'loop', 'programme']);

/** Holds each answer back until its effect is heard, so that the clock agrees with it. */
export class Notices {
  readonly #mixer: Mixer;
  readonly #output: Output;
  readonly #time: StreamTime;
  readonly #send: (notice: Notice) => void;
  #held: Held[] = [];
  #calls = 0;

  constructor(mixer: Mixer, output: Output, time: StreamTime, send: (notice: Notice) => void) {
    this.#mixer = mixer;
    this.#output = output;
    this.#time = time;
    this.#send = send;
  }

  /** For each request, once it has been applied. An end that it has undone is not told. */
  expect(request: Request): void {
    const { type, call } = request;
    if (call === undefined) return;
    this.#calls = call;
    const deck = type === 'playDeck' || type === 'cueDeck' ? request.deck : undefined;
    this.#held = this.#held.filter(({ notice }) =>
      notice.type === 'ended'
        ? !this.#mixer.transport.isSeeking
        : !(notice.type === 'deckEnded' && notice.deck === deck),
    );
    this.#held.push({ notice: { type: 'done', call }, waitsForCue: CUED.has(type) });
  }

  tellEnd(frame: Frames): void {
    if (this.#mixer.transport.isSeeking) return;
    this.#held.push({ notice: { type: 'ended', calls: 0 }, waitsForCue: false, frame });
  }

  tellDeckEnd(deck: number, frame: Frames): void {
    this.#held.push({ notice: { type: 'deckEnded', deck, calls: 0 }, waitsForCue: false, frame });
  }

  /** Must be called between a change and the next block. */
  place(): void {
    const { transport, settled, isStarting } = this.#mixer;
    const isCueing = transport.isSeeking || transport.isEditing || isStarting;
    for (let i = 0; i < this.#held.length; i++) {
      const held = this.#held[i]!;
      if (!(held.waitsForCue && isCueing)) held.frame ??= settled;
    }
  }

  post(): void {
    // A stream that stands still has been heard up to its end.
    const heard = this.#time.heard() + (this.#output.isFlowing ? 0 : Infinity);
    const held = this.#held;
    let kept = 0;
    for (let i = 0; i < held.length; i++) {
      const { notice, frame = Infinity } = held[i]!;
      const isEnd = notice.type === 'ended' || notice.type === 'deckEnded';
      if (frame >= heard || (isEnd && !this.#output.hasDelivered(frame))) held[kept++] = held[i]!;
      else this.#send(isEnd ? { ...notice, calls: this.#calls } : notice);
    }
    if (kept < held.length) held.length = kept;
  }
}
