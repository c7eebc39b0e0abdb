import { backend } from '../../audio/kernels.js';
import type { Sound } from '../../audio/stretch/sound.js';
import { Strip } from '../../mix/live/strip.js';
import { Turntable } from '../../mix/live/turntable.js';
import { makeBlock } from '../../mix/processor.js';
import { RAMP_FRAMES } from '../../mix/span.js';
import type { Frames } from '../../time/units.js';
import type { Marks } from '../marks.js';

const block = makeBlock();

/** The worker's side of a live deck. */
export class DeckChannel {
  readonly id: number;
  readonly turntable: Turntable;
  readonly strip = new Strip();
  isLeaving = false;
  #bpm: number | undefined;
  readonly #marks: Marks;
  readonly #sound: Sound;

  constructor(id: number, sound: Sound, marks: Marks) {
    this.id = id;
    this.turntable = new Turntable(sound);
    this.#sound = sound;
    this.#marks = marks;
  }

  /** `bpm` is its tempo at that speed, if that is known. */
  drive(speed: number, keylock: boolean, bpm: number | undefined): void {
    this.turntable.setSpeed(speed, keylock);
    this.#bpm = bpm;
  }

  leave(): void {
    this.isLeaving = true;
    this.strip.fader.set(0, RAMP_FRAMES);
  }

  /** Says that it stands still at this frame of the stream. */
  markStill(stream: Frames): void {
    this.#marks.follow(stream, this.turntable.position, 0);
  }

  /** Gives true if it ran off an end of its music. */
  addTo(sum: Float32Array, stream: Frames, frames: Frames, tempo: number): boolean {
    const { turntable } = this;
    const { position, isPlaying, speed } = turntable;
    turntable.render(block, frames);
    this.strip.process(block, frames, this.#bpm ?? tempo);
    backend().kernels.addFrames(block, 0, sum, 0, frames);
    // Rounded, so that a steady speed is the same number in every block and needs no new mark.
    const mean = Math.round(((turntable.position - position) / frames) * 2 ** 20) / 2 ** 20;
    this.#marks.follow(stream, position, mean);
    const hasEnded = isPlaying && !turntable.isPlaying;
    if (hasEnded) this.#marks.follow(stream + frames, speed < 0 ? 0 : this.#sound.frames, 0);
    return hasEnded;
  }
}
