// One-shot sounds. Thread: the audio worker. Only a new shot allocates.
import type { Sound } from '../../audio/stretch/sound.js';
import { type Frames } from '../../time/units.js';
import { RAMP_FRAMES } from '../span.js';

/** With more sounding at once, the oldest fade out. */
const MAX_SHOTS = 64;

interface Shot {
  readonly sound: Sound;
  readonly gain: number;
  /** Negative until it starts. */
  position: Frames;
  /** It fades out just before this frame, unless that is the sound's own end. */
  end: Frames;
}

export class Sampler {
  /** The oldest first. */
  readonly #shots: Shot[] = [];

  get isSounding(): boolean {
    return this.#shots.length > 0;
  }

  /** `delay` counts from the next frame that is rendered. */
  fire(sound: Sound, gain: number, delay: Frames): void {
    const shots = this.#shots;
    shots.push({ sound, gain, position: 0 - delay, end: Infinity });
    const oldest = shots[shots.length - 1 - MAX_SHOTS];
    if (oldest && this.#cut(oldest)) shots.splice(shots.length - 1 - MAX_SHOTS, 1);
  }

  stop(sound: Sound): void {
    for (const shot of this.#shots) if (shot.sound === sound) this.#cut(shot);
  }

  addTo(sum: Float32Array, frames: Frames): void {
    const shots = this.#shots;
    let kept = 0;
    for (let k = 0; k < shots.length; k++) {
      const shot = shots[k]!;
      const { sound, gain, position, end } = shot;
      const { samples } = sound;
      const last = Math.min(end, sound.frames) - position;
      const at = sound.locate(0) + 2 * position;
      for (let i = Math.max(0, -position); i < frames && i < last; i++) {
        const level = gain * Math.min(1, (end - position - i) / RAMP_FRAMES);
        sum[2 * i]! += samples[at + 2 * i]! * level;
        sum[2 * i + 1]! += samples[at + 2 * i + 1]! * level;
      }
      shot.position += frames;
      if (last > frames) shots[kept++] = shot;
    }
    if (kept < shots.length) shots.length = kept;
  }

  /** Gives true if nothing of it has been heard, or will be. */
  #cut(shot: Shot): boolean {
    shot.end = shot.position > 0 ? Math.min(shot.end, shot.position + RAMP_FRAMES) : 0;
    return shot.position <= 0;
  }
}
