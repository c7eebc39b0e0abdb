// A network with one hidden layer of rectified units and sparse inputs.
import { type Inputs, PITCH_INPUTS, RHYTHM_INPUTS } from './features.js';
import { QUALITIES } from './names.js';

export interface Shape {
  inputs: number;
  hidden: number;
  outputs: number;
}

/** Scores each quality on one root. */
export const PITCH_SHAPE: Shape = { inputs: PITCH_INPUTS, hidden: 32, outputs: QUALITIES };
/** Gives the log odds of a change, and the score of no chord. */
export const RHYTHM_SHAPE: Shape = { inputs: RHYTHM_INPUTS, hidden: 16, outputs: 2 };

/** The weights are a row for each input, a row of biases, and then the same for the hidden units. */
export const sizeOf = ({ inputs, hidden, outputs }: Shape): number =>
  (inputs + 1) * hidden + (hidden + 1) * outputs;

/** Where an input goes when its row of twelve counts from `root`. */
const turned = (place: number, root: number) => place - root + (place % 12 < root ? 12 : 0);

export class Network {
  readonly shape: Shape;
  readonly weights: Float64Array;
  readonly #errors: Float64Array;

  constructor(shape: Shape, weights: ArrayLike<number>) {
    this.shape = shape;
    this.weights = Float64Array.from(weights);
    this.#errors = new Float64Array(shape.hidden);
  }

  /** Fills `units`, and writes the outputs from `output[at]` on. */
  run(
    { places, values }: Inputs,
    root: number,
    units: Float64Array,
    output: Float64Array,
    at: number,
  ): void {
    const { inputs, hidden, outputs } = this.shape;
    const { weights } = this;
    for (let h = 0; h < hidden; h++) units[h] = weights[inputs * hidden + h]!;
    for (let i = 0; i < places.length; i++) {
      const row = turned(places[i]!, root) * hidden;
      const value = values[i]!;
      for (let h = 0; h < hidden; h++) units[h]! += value * weights[row + h]!;
    }
    const top = (inputs + 1) * hidden;
    for (let o = 0; o < outputs; o++) output[at + o] = weights[top + hidden * outputs + o]!;
    for (let h = 0; h < hidden; h++) {
      const unit = units[h]!;
      if (unit <= 0) continue;
      for (let o = 0; o < outputs; o++) output[at + o]! += unit * weights[top + h * outputs + o]!;
    }
  }

  /** Adds to `gradient`, given the slope at each output and the `units` that `run` left. */
  learn(
    { places, values }: Inputs,
    root: number,
    units: Float64Array,
    slopes: Float64Array,
    gradient: Float64Array,
  ): void {
    const { inputs, hidden, outputs } = this.shape;
    const { weights } = this;
    const errors = this.#errors.fill(0);
    const top = (inputs + 1) * hidden;
    for (let o = 0; o < outputs; o++) gradient[top + hidden * outputs + o]! += slopes[o]!;
    for (let h = 0; h < hidden; h++) {
      if (units[h]! <= 0) continue;
      for (let o = 0; o < outputs; o++) {
        gradient[top + h * outputs + o]! += units[h]! * slopes[o]!;
        errors[h]! += weights[top + h * outputs + o]! * slopes[o]!;
      }
      gradient[inputs * hidden + h]! += errors[h]!;
    }
    for (let i = 0; i < places.length; i++) {
      const row = turned(places[i]!, root) * hidden;
      const value = values[i]!;
      for (let h = 0; h < hidden; h++) gradient[row + h]! += value * errors[h]!;
    }
  }
}
