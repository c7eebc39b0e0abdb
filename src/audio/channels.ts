import { GroovelogError } from '../errors.js';
import { backend } from './kernels.js';

/** One weight for each input channel, for each output channel. */
type Matrix = number[][];

const H = Math.SQRT1_2;

/** The left and right downmix of ITU-R BS.775 for the usual layouts. The LFE channel is dropped. */
// prettier-ignore
const DOWNMIX: Record<number, Matrix> = {
  3: [[1, 0, H], [0, 1, H]],
  4: [[1, 0, H, 0], [0, 1, 0, H]],
  5: [[1, 0, H, H, 0], [0, 1, H, 0, H]],
  6: [[1, 0, H, 0, H, 0], [0, 1, H, 0, 0, H]],
  7: [[1, 0, H, 0, 0.5, H, 0], [0, 1, H, 0, 0.5, 0, H]],
  8: [[1, 0, H, 0, H, 0, H, 0], [0, 1, H, 0, 0, H, 0, H]],
};

/**
 * Converts interleaved frames to another number of channels. Mono is the channels' mean. Mono goes
 * unchanged to both left and right. A downmix is scaled so that it cannot clip.
 */
export function channelMixer(from: number, to: number): (samples: Float32Array) => Float32Array {
  if (from === to) return (samples) => samples;
  if (to === 1) {
    return (samples) => {
      const mono = new Float32Array(Math.floor(samples.length / from));
      backend().kernels.averageChannels(samples, from, mono);
      return mono;
    };
  }
  const weights = Float64Array.from(matrixFor(from, to).flat());
  return (samples) => {
    const output = new Float32Array((samples.length / from) * to);
    for (let frame = 0, out = 0; frame < samples.length; frame += from) {
      for (let row = 0; row < weights.length; row += from) {
        let sum = 0;
        for (let i = 0; i < from; i++) sum += weights[row + i]! * samples[frame + i]!;
        output[out++] = sum;
      }
    }
    return output;
  };
}

function matrixFor(from: number, to: number): Matrix {
  const matrix = (weight: (output: number, input: number) => number) =>
    Array.from({ length: to }, (_, o) => Array.from({ length: from }, (_, i) => weight(o, i)));
  if (from <= 2) return matrix((output, input) => +(output < 2 && output % from === input));
  if (to !== 2) {
    const message = `cannot mix ${from} channels to ${to}; ask for 1, 2 or ${from}`;
    throw new GroovelogError('unsupported', message);
  }
  return (DOWNMIX[from] ?? matrix((output, input) => +(input % 2 === output))).map((row) => {
    const total = row.reduce((sum, weight) => sum + weight);
    return row.map((weight) => weight / total);
  });
}
