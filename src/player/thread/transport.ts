// Plays the track: seeks, loops and edits. Each of those is a `Cue`, which is made ready between blocks
// while the old lanes play on, and is then crossfaded in. So a block's cost does not depend on them.
import { type Interval, RAMP_FRAMES } from '../../mix/span.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import { END, JUMP, type Marks, ONWARD } from '../marks.js';
import { Cue, MAX_LEAD } from './cue.js';
import type { Lane } from './lane.js';
import type { Repertoire } from './repertoire.js';
import type { Synths } from './synths.js';

/** A seek waits for the music of this much of the track. Music is asked for this long before it sounds. */
const READY_FRAMES = 10 * SAMPLE_RATE;
const HORIZON_FRAMES = 60 * SAMPLE_RATE;

export class Transport {
  /** The frame of the track that is rendered next. */
  position: Frames = 0;
  hasEnded = false;
  readonly #repertoire: Repertoire;
  readonly #marks: Marks;
  readonly #synths: Synths;
  #lanes: Lane[] = [];
  readonly #leaving: Lane[] = [];
  #seek: { frame: Frames; cue: Cue } | undefined;
  #edit: Cue | undefined;
  #loop: Interval | undefined;
  #nextLap: Cue | undefined;
  /**
   * A loop's end fades into what lies just before its start, which keeps the first beat's attack. So
   * the lanes jump early, and the position follows them to here when it reaches `from`.
   */
  #seam: { from: Frames; to: Frames } | undefined;
  /** Whether the next mark is that of a jump. */
  #hasJumped = false;

  constructor(repertoire: Repertoire, marks: Marks, synths: Synths) {
    this.#synths = synths;
    this.#repertoire = repertoire;
    this.#marks = marks;
  }

  get isSeeking(): boolean {
    return this.#seek !== undefined;
  }

  get isEditing(): boolean {
    return this.#edit !== undefined;
  }

  /** The parts of the track whose music is needed, the most urgent first. */
  get horizon(): Interval[] {
    return [this.#seek?.frame ?? this.position, this.#loop?.start ?? [], this.position]
      .flat()
      .map((frame) => ({ start: frame - MAX_LEAD - RAMP_FRAMES, end: frame + HORIZON_FRAMES }));
  }

  seek(frame: Frames): void {
    this.#seek = { frame, cue: new Cue(this.#repertoire, this.#repertoire.keys) };
  }

  abandonSeek(): void {
    this.#seek = undefined;
  }

  /** A loop whose end has been passed is entered at the same place in its cycle. */
  loop(loop: Interval | undefined): void {
    this.#loop = loop;
    this.#cueLap();
    const frame = this.#seek?.frame ?? this.#lanePosition;
    if (!loop || frame <= loop.end - RAMP_FRAMES) return;
    const place = (frame - loop.start) % (loop.end - loop.start);
    this.seek(loop.start + (loop.start + place > loop.end - RAMP_FRAMES ? 0 : place));
  }

  /** The repertoire has changed. Decks that are as they were play on untouched. */
  edit(): void {
    const known = new Set(this.#lanes.map(({ key }) => key));
    const keys = this.#repertoire.keys.filter((key) => !known.has(key));
    this.#edit = new Cue(this.#repertoire, keys);
    if (this.#seek) this.seek(this.#seek.frame);
    this.#cueLap();
  }

  /** Does a little of the work that waits, and gives false if there is none that it can do. */
  prepare(isSounding: boolean): boolean {
    const fade = isSounding && !this.hasEnded ? RAMP_FRAMES : 0;
    if (this.#seek) {
      const { frame, cue } = this.#seek;
      if (cue.step(frame)) return true;
      if (!cue.isAt(frame, READY_FRAMES)) return false;
      this.#take(cue, isSounding ? RAMP_FRAMES : 0);
      this.position = frame;
      this.#seek = this.#seam = undefined;
      this.hasEnded = false;
      return (this.#hasJumped = true);
    }
    if (this.#edit) {
      if (this.#edit.step(this.#lanePosition)) return true;
      if (!this.#edit.isAt(this.#lanePosition, READY_FRAMES)) return false;
      this.#take(this.#edit, fade);
      return true;
    }
    return this.#nextLap?.step(this.#loop!.start - RAMP_FRAMES) ?? false;
  }

  /** Says where the track is at this frame of the stream. */
  mark(stream: Frames, speed: 0 | 1): void {
    const kind = this.#hasJumped ? JUMP : ONWARD;
    this.#marks.follow(stream, this.position, this.hasEnded ? 0 : speed, kind);
    this.#hasJumped = false;
  }

  /** Gives how many frames it had: fewer than asked for at the end, or where music is missing. */
  addTo(sum: Float32Array, stream: Frames, frames: Frames): Frames {
    let first = 0;
    for (let count; first < frames && (count = this.#nextPiece(frames - first)) > 0;) {
      this.mark(stream + first, 1);
      for (let i = 0; i < this.#lanes.length; i++) this.#lanes[i]!.addTo(sum, first, count);
      for (let i = this.#leaving.length - 1; i >= 0; i--) {
        const lane = this.#leaving[i]!;
        lane.addTo(sum, first, count);
        if (lane.fader.isShut) this.#leaving.splice(i, 1);
      }
      this.#synths.addBand(sum, first, count, this.position);
      first += count;
      this.position += count;
      if (this.position === this.#seam?.from) this.#crossSeam();
    }
    if (this.position >= this.#repertoire.frames && !this.hasEnded) {
      this.mark(stream + first, 0);
      this.#marks.follow(stream + first, this.position, 0, END);
      this.#leaving.length = 0;
      this.hasEnded = true;
    }
    if (first < frames) this.mark(stream + first, 0);
    return first;
  }

  get #lanePosition(): Frames {
    return this.#seam ? this.position - this.#seam.from + this.#seam.to : this.position;
  }

  /** How many frames can be rendered before something has to change. */
  #nextPiece(most: Frames): Frames {
    if (this.hasEnded) return 0;
    const turn = this.#loop ? this.#loop.end - RAMP_FRAMES : -Infinity;
    if (this.position === turn && !this.#seam && !this.#startLap()) return 0;
    const stop = this.#seam?.from ?? (this.position < turn ? turn : Infinity);
    const count = Math.min(most, Math.min(stop, this.#repertoire.frames) - this.position);
    for (let i = 0; i < this.#lanes.length; i++) {
      const lane = this.#lanes[i]!;
      if (!lane.canReach(lane.position + count)) return 0;
    }
    return count;
  }

  #startLap(): boolean {
    const { start, end } = this.#loop!;
    const cue = this.#nextLap!;
    // There is work left only if the output takes blocks as fast as they come.
    while (cue.step(start - RAMP_FRAMES));
    if (!cue.isAt(start - RAMP_FRAMES, RAMP_FRAMES)) return false;
    this.#take(cue, RAMP_FRAMES);
    this.#seam = { from: end, to: start };
    this.#cueLap();
    return true;
  }

  #crossSeam(): void {
    this.position = this.#seam!.to;
    this.#seam = undefined;
    this.#hasJumped = true;
  }

  #cueLap(): void {
    const loop = this.#loop;
    // A lead no longer than the loop at most doubles the work.
    this.#nextLap = loop && new Cue(this.#repertoire, this.#repertoire.keys, loop.end - loop.start);
  }

  /** Afterwards there is one lane for each deck of the repertoire. */
  #take({ lanes: incoming }: Cue, fade: Frames): void {
    const byKey = new Map([...this.#lanes, ...incoming].map((lane) => [lane.key, lane]));
    const lanes = this.#repertoire.keys.map((key) => byKey.get(key)!);
    const staying = new Set(lanes);
    if (fade === 0) this.#leaving.length = 0;
    for (const lane of this.#lanes) {
      if (staying.has(lane) || fade === 0 || this.hasEnded) continue;
      lane.fader.set(0, fade);
      this.#leaving.push(lane);
    }
    for (const { fader } of incoming) {
      fader.set(0, 0);
      fader.set(1, fade);
    }
    this.#lanes = lanes;
    this.#edit = undefined;
  }
}
