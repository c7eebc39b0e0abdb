// Keeps the outputs booked ahead of the clock. Its timer runs, and keeps the program alive, only while there is
// something to hear.
import type { TempoChange } from '../../time/tempo-map.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Outputs } from './outputs.js';
import { Playlist } from './playlist.js';
import { Transport } from './transport.js';

/** The session's thread may be busy for this long, less one pulse, before the synth misses a note. */
export const HORIZON: Frames = 2 * SAMPLE_RATE;
const PULSE: Frames = 0.1 * SAMPLE_RATE;

export class Conductor {
  readonly outputs: Outputs;
  readonly playlist = new Playlist();
  readonly transport: Transport;
  readonly #onPulse: () => boolean;
  readonly #onBooked: () => void;
  #timer: NodeJS.Timeout | undefined;
  #nextPulse: Frames = 0;
  #isDue = false;
  #isClosed = false;

  /** `onPulse` may add to the playlist, and says whether it will have more. `onBooked` follows it. */
  constructor(
    outputs: Outputs,
    tempos: TempoChange[],
    onPulse: () => boolean,
    onBooked: () => void,
  ) {
    this.outputs = outputs;
    this.transport = new Transport(tempos, () => outputs.soonest);
    this.#onPulse = onPulse;
    this.#onBooked = onBooked;
  }

  /** For after a change to the playlist or the transport. Those of one turn are booked together. */
  refresh(): void {
    this.#nextPulse = 0;
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(this.#wake);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  readonly #wake = (): void => {
    const { outputs, playlist } = this;
    this.#isDue = false;
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    const { now } = outputs;
    // What is due is sent before the playlist forgets it.
    outputs.advance(now);
    if (now >= this.#nextPulse) {
      this.#nextPulse = now + PULSE;
      const hasMore = this.#onPulse();
      outputs.book(playlist.book(now - PULSE, now + HORIZON));
      outputs.advance(now);
      this.#onBooked();
      if (!hasMore && playlist.isEmpty) return;
    }
    const frames = Math.min(outputs.next, this.#nextPulse) - now;
    if (!this.#isClosed)
      this.#timer = setTimeout(this.#wake, Math.max(1, (1000 * frames) / SAMPLE_RATE));
  };
}
