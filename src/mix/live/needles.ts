// The two ways in which a live deck reads its music while its speed changes. Thread: the audio worker.
import { backend } from '../../audio/kernels.js';
import { Stretcher } from '../../audio/stretch/stretcher.js';
import type { Tape } from '../../audio/stretch/tape.js';
import { filterFor } from '../../audio/stretch/varispeed.js';
import type { Frames } from '../../time/units.js';
import { MAX_BLOCK } from '../processor.js';
import { Fader, Glide } from './glide.js';

export interface Needle {
  /** The frame of the music that is read next. */
  readonly position: number;
  setSpeed(speed: number): void;
  /** Overwrites the first `frames` of `target`. It allocates nothing. */
  render(target: Float32Array, frames: Frames): void;
}

/** At 16 times the speed, this many frames and a filter's reach are one read of the tape. */
const PIECE_FRAMES = 256;
/** A record that slows below this fades out, or it would hold its last sample as a level. */
const STANDSTILL = 1 / 64;

const positions = new Float64Array(MAX_BLOCK);

const levelAt = (speed: number) => Math.min(1, Math.abs(speed) / STANDSTILL);

/** Pitch follows speed, forward or backward. At speed 1 from a whole frame, the samples pass unchanged. */
export class VinylNeedle implements Needle {
  position: number;
  readonly #tape: Tape;
  readonly #speed: Glide;
  readonly #level: Fader;

  constructor(tape: Tape, position: number, speed: number) {
    this.#tape = tape;
    this.position = position;
    this.#speed = new Glide(speed);
    this.#level = new Fader(levelAt(speed));
  }

  setSpeed(speed: number): void {
    this.#speed.set(speed);
    this.#level.set(levelAt(speed));
  }

  render(target: Float32Array, frames: Frames): void {
    const { kernels } = backend();
    const tape = this.#tape;
    if (this.#speed.left === 0 && this.#speed.value === 1 && Number.isInteger(this.position)) {
      kernels.copyFrames(tape.samples, tape.locate(this.position, frames), target, 0, frames);
      this.position += frames;
      return;
    }
    const speeds = this.#speed.values(0, frames);
    for (let first = 0; first < frames; first += PIECE_FRAMES) {
      this.#resample(speeds, target, first, Math.min(frames, first + PIECE_FRAMES));
    }
    this.#level.scale(target, frames);
  }

  #resample(speeds: Float64Array, target: Float32Array, first: number, end: number): void {
    let position = this.position;
    let least = position;
    let most = position;
    let fastest = 0;
    for (let i = first; i < end; position += speeds[i++]!) {
      positions[i] = position;
      least = Math.min(least, position);
      most = Math.max(most, position);
      fastest = Math.max(fastest, Math.abs(speeds[i]!));
    }
    this.position = position;
    const { taps, table } = filterFor(fastest);
    const low = Math.floor(least);
    const at = this.#tape.locate(low - taps / 2 + 1, Math.floor(most) - low + taps);
    const { samples } = this.#tape;
    backend().kernels.interpolate(
      table,
      taps,
      samples,
      at / 2 - low,
      positions,
      target,
      first,
      end,
    );
  }
}

/** Further than any deck plays. */
const FAR = 2 ** 40;

/** Keeps the pitch, and only goes forward. Its path is bent at each change, so the sound is never cut. */
export class KeylockNeedle implements Needle {
  position: number;
  readonly #path = { times: [0, FAR], positions: [0, FAR] };
  readonly #stretcher: Stretcher;
  #speed = 1;
  #time: Frames = 0;

  constructor(tape: Tape, position: number, speed: number) {
    this.position = position;
    this.#aim(speed);
    this.#stretcher = new Stretcher(tape, this.#path, 0, false);
  }

  setSpeed(speed: number): void {
    this.#aim(speed);
    this.#stretcher.reroute();
  }

  render(target: Float32Array, frames: Frames): void {
    const at = this.#stretcher.locate(this.#time, frames);
    backend().kernels.copyFrames(this.#stretcher.samples, at, target, 0, frames);
    this.#time += frames;
    this.position += frames * this.#speed;
  }

  #aim(speed: number): void {
    const { times, positions } = this.#path;
    this.#speed = speed;
    times[0] = this.#time;
    times[1] = this.#time + FAR;
    positions[0] = this.position;
    positions[1] = this.position + FAR * speed;
  }
}
