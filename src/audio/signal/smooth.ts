import { integer, parse, satisfying } from '../../validate.js';
import { checkFinite } from './checks.js';

type Weights = readonly number[] | Float32Array | Float64Array;

const WEIGHTS = satisfying<Weights>(
  'a list of numbers, a Float32Array or a Float64Array',
  (value) => Array.isArray(value) || value instanceof Float32Array || value instanceof Float64Array,
);
const LENGTH = integer(0, 2 ** 24);

/**
 * Turns each step in a series of gains into half a cosine of `length` values, centred on the step. Ramps
 * that overlap add up, so the result has no jump and stays within the range of the weights.
 */
export function smoothWeights(weights: Weights, length: number): Float32Array {
  checkFinite(parse(WEIGHTS, weights, 'the weights'), 'the weights');
  const span = parse(LENGTH, length, 'the length') - 1;
  const smoothed = Float32Array.from(weights);
  if (span < 2 || weights.length === 0) return smoothed;
  const weightAt = (i: number) => weights[Math.max(0, Math.min(weights.length - 1, i))]!;
  const lead = Math.floor(length / 2);
  // The ramps under way are cosines of one period, so their sum is one phasor, whatever their number.
  let [real, imaginary, ramps] = [0, 0, 0];
  for (let i = 0; i < weights.length + lead; i++) {
    const [newest, oldest] = [weightAt(i), weightAt(i - span)];
    const [starting, ending] = [newest - weightAt(i - 1), oldest - weightAt(i - span - 1)];
    ramps += Number(starting !== 0) - Number(ending !== 0);
    if (ramps === 0) {
      real = imaginary = 0;
      continue;
    }
    const angle = (Math.PI * (i % (2 * span))) / span;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    // The ramp that ends began half a turn ago, so adding it here takes it out.
    real += (starting + ending) * cos;
    imaginary += (starting + ending) * sin;
    if (i >= lead) smoothed[i - lead] = (newest + oldest - real * cos - imaginary * sin) / 2;
  }
  return smoothed;
}
