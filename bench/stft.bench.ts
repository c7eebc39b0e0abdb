import assert from 'node:assert/strict';
import loadPffft from '@echogarden/pffft-wasm/simd';
import { stft } from 'groovelog/audio';
import { dft } from '../test/support/dft.ts';
import { figure, heading, line, median, medianTime, time, verdict } from './measure.ts';
import { loadSong } from './song.ts';

heading('STFT of a 4-minute song: mono, size 1024, hop 512, Hann, magnitude');
const { samples } = await loadSong();
const mono = samples.filter((_, i) => i % 2 === 0);
const [size, hop] = [1024, 512];
const [frames, bins] = [Math.floor((mono.length - size) / hop) + 1, size / 2 + 1];
const hann = Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
const ours = (workerThreadCount) => stft(mono, { size, hop, workerThreadCount });

const pffft = await loadPffft();
const setup = pffft._pffft_new_setup(size, 0);
const [from, to, work] = [0, 1, 2].map(() => pffft._pffft_aligned_malloc(4 * size));
function withPffft() {
  const [input, output] = [from, to].map((at) => pffft.HEAPF32.subarray(at / 4, at / 4 + size));
  const window = Float32Array.from(hann);
  const data = new Float32Array(frames * bins);
  for (let frame = 0; frame < frames; frame++) {
    const [start, row] = [frame * hop, frame * bins];
    for (let i = 0; i < size; i++) input[i] = mono[start + i] * window[i];
    pffft._pffft_transform_ordered(setup, from, to, work, 0);
    // The first pair holds the two bins that are real.
    data[row] = Math.abs(output[0]);
    data[row + bins - 1] = Math.abs(output[1]);
    for (let k = 1; k < bins - 1; k++) {
      data[row + k] = Math.sqrt(
        output[2 * k] * output[2 * k] + output[2 * k + 1] * output[2 * k + 1],
      );
    }
  }
  return data;
}

const [{ data }, theirs] = [await ours(1), withPffft()];
const peak = data.reduce((a, b) => Math.max(a, b));
assert.equal(data.length, theirs.length);
assert.ok(data.every((value, i) => Math.abs(value - theirs[i]) < 1e-5 * peak));
let error = 0;
for (let frame = 0; frame < frames; frame += 97) {
  const exact = dft(hann.map((weight, n) => weight * mono[frame * hop + n]));
  for (const [k, [re, im]] of exact.entries()) {
    error = Math.max(error, Math.abs(Math.hypot(re, im) - data[frame * bins + k]) / peak);
  }
}

const [peerTimes, ownTimes] = [[], []];
while (ownTimes.length < 21) {
  peerTimes.push(await time(withPffft));
  ownTimes.push(await time(() => ours(1)));
}
const [peer, alone] = [median(peerTimes), median(ownTimes)];
line('pffft-wasm, with SIMD', figure(peer, ' ms'));
line('groovelog, one thread', figure(alone, ' ms'));
line('groovelog, every core', figure(await medianTime(21, () => ours(1024)), ' ms'));
verdict('times faster, one thread', peer / alone, '×', { atLeast: 2.5 });
verdict('error against a float64 DFT, of the peak', error * 1e6, ' ppm', { atMost: 10 });
