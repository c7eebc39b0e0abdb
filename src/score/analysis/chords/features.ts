// The networks' inputs. A saved model's weights belong to these, so a change here needs a new
// version of the model's format.
import { emptyFrame, type Frame } from './frames.js';
import { pitchClass } from './names.js';

/** The inputs that are not 0. */
export interface Inputs {
  places: number[];
  values: number[];
}

export interface Features {
  /** Rows of twelve pitch classes, which are turned to each root. */
  pitch: Inputs;
  /** Signs of a change of chord. */
  rhythm: Inputs;
}

const SIGNS = 8;
/** In beats. The metre is heard from what recurs at these, since written bars may be wrong. */
const PERIODS = [2, 3, 4];
export const PITCH_INPUTS = 12 * 12;
export const RHYTHM_INPUTS = 3 * SIGNS + 3 * PERIODS.length + 4;

const REST = emptyFrame();
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const blend = (a: number[], b: number[]) => a.map((value, c) => (value + b[c]!) / 2);

export function featuresOf(frames: Frame[]): Features[] {
  const at = (t: number) => frames[t] ?? REST;
  const floors = frames.map((_, t) =>
    Math.min(...frames.slice(Math.max(0, t - 3), t + 4).map(({ lowest }) => lowest)),
  );
  /** 1 for the lowest note of the beats around, and less the further it is above that. */
  const depth = (pitch: number, t: number) =>
    pitch === Infinity ? 0 : Math.exp((floors[t]! - pitch) / 8);
  const mark = (pitch: number, value: number) =>
    REST.sounding.map((_, c) => (c === pitchClass(pitch) ? value : 0));
  const basses = frames.map(({ lowest }, t) => mark(lowest, depth(lowest, t)));
  const bassAt = (t: number) => basses[t] ?? REST.sounding;

  const signs = frames.map((frame, t) => {
    const before = at(t - 1);
    const struck = depth(frame.lowestStruck, t);
    return [
      struck,
      struck && struck * frame.struck[pitchClass(frame.lowestStruck)]!,
      distance(
        blend(before.sounding, at(t - 2).sounding),
        blend(frame.sounding, at(t + 1).sounding),
      ),
      distance(before.sounding, frame.sounding),
      distance(before.bottom, frame.bottom),
      sum(frame.struck) / 3,
      sum(frame.sounding) / 4,
      Number(frame.lowest === Infinity),
    ];
  });
  const signsAt = (t: number) => signs[t] ?? Array<number>(SIGNS).fill(0);
  const recurring = (t: number, period: number, sign: number) => {
    let [total, count] = [0, 0];
    for (let i = t - 24; i <= t + 24; i += period) {
      if (i < 0 || i >= frames.length) continue;
      total += signs[i]![sign]!;
      count++;
    }
    return total / count;
  };

  return frames.map((frame, t) => ({
    pitch: sparse([
      frame.sounding,
      frame.under,
      frame.bottom,
      frame.struck,
      frame.played,
      bassAt(t),
      at(t - 1).sounding,
      at(t + 1).sounding,
      bassAt(t - 1),
      bassAt(t + 1),
      blend(at(t - 2).under, at(t - 3).under),
      blend(at(t + 2).under, at(t + 3).under),
    ]),
    rhythm: sparse([
      signsAt(t - 1),
      signsAt(t),
      signsAt(t + 1),
      ...PERIODS.map((period) =>
        [0, 1, 2].map((sign) => 4 * (recurring(t, period, sign) - recurring(t, 1, sign))),
      ),
      [Number(frame.stress === 1), Number(frame.stress === 0.5)],
      [recurring(t, 1, 2), recurring(t, 1, 6)],
    ]),
  }));
}

/** One less the cosine. */
function distance(a: number[], b: number[]): number {
  const size = Math.hypot(...a) * Math.hypot(...b);
  return size === 0 ? 0 : 1 - sum(a.map((value, c) => value * b[c]!)) / size;
}

function sparse(rows: number[][]): Inputs {
  const inputs: Inputs = { places: [], values: [] };
  let place = 0;
  for (const row of rows) {
    for (const value of row) {
      if (Math.abs(value) > 0.05) {
        inputs.places.push(place);
        inputs.values.push(value);
      }
      place++;
    }
  }
  return inputs;
}
