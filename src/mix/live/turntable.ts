// A live deck's source. Thread: the audio worker. Only a change of course allocates.
import { backend } from '../../audio/kernels.js';
import type { Sound } from '../../audio/stretch/sound.js';
import type { Frames } from '../../time/units.js';
import { makeBlock } from '../processor.js';
import { MAX_SPEED } from '../segments.js';
import { RAMP_FRAMES } from '../span.js';
import { Fader } from './glide.js';
import { KeylockNeedle, type Needle, VinylNeedle } from './needles.js';

/** From silence the sound comes in over 1 ms, which leaves a cued drum its attack. */
const ATTACK_FRAMES = 48;

const block = makeBlock();

interface Voice {
  readonly needle: Needle;
  readonly fader: Fader;
}

export class Turntable {
  isPlaying = false;
  position = 0;
  speed = 1;
  readonly #sound: Sound;
  #keylock = true;
  /** It is made by the next block, so that several changes at once cost no more than one. */
  #current: Voice | undefined;
  readonly #fading: Voice[] = [];

  constructor(sound: Sound) {
    this.#sound = sound;
  }

  play(): void {
    this.isPlaying = true;
  }

  pause(): void {
    this.isPlaying = false;
    this.#lift();
  }

  cue(frame: Frames): void {
    this.#lift();
    this.position = frame;
  }

  setSpeed(speed: number, keylock: boolean): void {
    this.speed = speed;
    this.#keylock = keylock;
    const needle = this.#current?.needle;
    // A stretch goes on through speed 1, since its phases have drifted from the music's.
    if (needle instanceof KeylockNeedle ? this.#canStretch : !this.#mustStretch) {
      needle?.setSpeed(speed);
    } else {
      this.#lift();
    }
  }

  /** Overwrites the first `frames` of `target`. It stops by itself at either end of the music. */
  render(target: Float32Array, frames: Frames): void {
    if (this.isPlaying) {
      const { needle, fader } = (this.#current ??= this.#drop());
      needle.render(target, frames);
      fader.scale(target, frames);
      const { frames: end } = this.#sound;
      this.position = Math.max(0, Math.min(end, needle.position));
      if (this.speed < 0 ? needle.position <= 0 : needle.position >= end) this.pause();
    } else {
      target.fill(0, 0, 2 * frames);
    }
    for (let i = this.#fading.length - 1; i >= 0; i--) {
      const { needle, fader } = this.#fading[i]!;
      needle.render(block, frames);
      fader.scale(block, frames);
      backend().kernels.addFrames(block, 0, target, 0, frames);
      if (fader.isShut) this.#fading.splice(i, 1);
    }
  }

  get #canStretch(): boolean {
    return this.#keylock && this.speed >= 1 / MAX_SPEED;
  }

  get #mustStretch(): boolean {
    return this.#canStretch && this.speed !== 1;
  }

  #drop(): Voice {
    const Kind = this.#mustStretch ? KeylockNeedle : VinylNeedle;
    const fader = new Fader(0);
    fader.set(1, this.#fading.length > 0 ? RAMP_FRAMES : this.position > 0 ? ATTACK_FRAMES : 0);
    const position = this.speed === 1 ? Math.round(this.position) : this.position;
    return { needle: new Kind(this.#sound, position, this.speed), fader };
  }

  #lift(): void {
    if (!this.#current) return;
    this.#current.fader.set(0, RAMP_FRAMES);
    this.#fading.push(this.#current);
    this.#current = undefined;
  }
}
