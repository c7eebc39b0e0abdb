import { BELL } from '../../audio/sections.js';
import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import { makeBlock, type Processor } from '../processor.js';
import { Cascade, tuningOf } from './cascade.js';

const LOWEST_HZ = 200;
const OCTAVES = 4;
/** With this damping a section is two first-order allpasses, as in an analogue phaser. */
const DAMPING = 2;

/** Three notches, the middle one swinging from 200 Hz to 3.2 kHz and back in each cycle. */
export class Phaser implements Processor {
  readonly #phase: Param;
  readonly #allpasses = new Cascade(BELL, [DAMPING, DAMPING, DAMPING], undefined, -1);
  readonly #shifted = makeBlock();

  constructor(phase: Param) {
    this.#phase = phase;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const phases = this.#phase.values(start, frames);
    const { tunings } = this.#allpasses;
    const shifted = this.#shifted;
    for (let i = 0; i < frames; i++) {
      const swing = (1 - Math.cos(2 * Math.PI * phases[i]!)) / 2;
      tunings[i] = tuningOf(LOWEST_HZ * Math.exp(Math.LN2 * OCTAVES * swing));
    }
    for (let i = 0; i < 2 * frames; i++) shifted[i] = samples[i]!;
    this.#allpasses.run(shifted, frames);
    for (let i = 0; i < 2 * frames; i++) samples[i] = (samples[i]! + shifted[i]!) / 2;
  }
}
