// The part of an STFT that needs only the frames at hand, so that any thread can do any run of them.
import { FrameTransform } from './frame-transform.js';
import { DEFAULT_BANDS, melBank, type MelOptions } from './mel.js';
import { reduceToTones, TONE_LENGTH } from './tones.js';
import { COMPLEX, MAGNITUDE, POWER } from './transform.js';
import { makeWindow, type WindowName } from './windows.js';

/** What each frame becomes. `mel` is made from the power, and `rgb` from the mel bands. */
export type StftOutput = 'complex' | 'magnitude' | 'power' | 'mel' | 'rgb';

export interface StftPlan {
  size: number;
  hop: number;
  window: WindowName;
  symmetric: boolean;
  removeDc: boolean;
  output: StftOutput;
  /** Present for `mel` and `rgb`. */
  mel?: MelOptions & { sampleRate: number };
  /** Present if the values are to be in decibels. */
  decibelFloor?: number;
  normalize: boolean;
}

/** Numbers in a row. For `rgb` a row is a tone, which gets its colour once all are known. */
export function rowLength({ output, size, mel }: StftPlan): number {
  if (output === 'rgb') return TONE_LENGTH;
  if (output === 'mel') return mel?.bands ?? DEFAULT_BANDS;
  return (size / 2 + 1) * (output === 'complex' ? 2 : 1);
}

/** Gives a function that fills `rows` from the frames of `samples`, which silence follows. */
export function rowMaker(plan: StftPlan): (samples: Float32Array, rows: Float32Array) => void {
  const { size, hop, output, mel, decibelFloor } = plan;
  const transform = new FrameTransform(makeWindow(plan.window, size, plan.symmetric), {
    removeDc: plan.removeDc,
    spectrum: output === 'complex' ? COMPLEX : output === 'magnitude' ? MAGNITUDE : POWER,
    bank: mel && melBank(mel.sampleRate, size, mel),
  });
  const { width } = transform;
  return (samples, rows) => {
    const values = output === 'rgb' ? new Float32Array((rows.length / TONE_LENGTH) * width) : rows;
    transform.run(samples, hop, values);
    if (decibelFloor !== undefined)
      toDecibels(values, output === 'magnitude' ? 20 : 10, decibelFloor);
    if (plan.normalize) normalizeRows(values, width);
    if (output === 'rgb') reduceToTones(values, width, rows);
  };
}

function toDecibels(values: Float32Array, perDecade: number, floor: number): void {
  const factor = perDecade * Math.LOG10E;
  for (let i = 0; i < values.length; i++)
    values[i] = Math.max(factor * Math.log(values[i]!), floor);
}

/** A flat row becomes zeros. */
function normalizeRows(values: Float32Array, width: number): void {
  for (let start = 0; start < values.length; start += width) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = start; i < start + width; i++) {
      if (values[i]! < least) least = values[i]!;
      if (values[i]! > most) most = values[i]!;
    }
    const range = most - least || 1;
    for (let i = start; i < start + width; i++) values[i] = (values[i]! - least) / range;
  }
}
