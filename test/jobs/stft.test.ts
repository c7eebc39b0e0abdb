import { melFilterBank, stft } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples, signal } from '../support/audio.ts';
import { onBackend } from '../support/backends.ts';
import { dft } from '../support/dft.ts';
import { fails } from '../support/fails.ts';
import { needing } from '../support/needs.ts';

const sampleRate = 44_100;
const peakOf = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const assertNear = (actual, expected, label) =>
  assertSamples(actual, expected, 1e-5 * peakOf(expected), label);
const rowsOf = ({ frames, bins, data }) =>
  Array.from({ length: frames }, (_, i) => Array.from(data.subarray(i * bins, (i + 1) * bins)));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const tone = (hz, length = 8192, level = 0.5) =>
  Float32Array.from({ length }, (_, i) => level * Math.sin((2 * Math.PI * hz * i) / sampleRate));

function naiveStft(samples, { size, hop, padTail, removeDc }) {
  const count = Math.floor((samples.length - (padTail ? 0 : size)) / hop) + 1;
  return Array.from({ length: count }, (_, frame) => {
    const values = Array.from({ length: size }, (_, n) => samples[frame * hop + n] ?? 0);
    const mean = removeDc ? sum(values) / size : 0;
    return dft(values.map((value, n) => (value - mean) * Math.sin((Math.PI * n) / size) ** 2));
  }).flat();
}

test('every size agrees with a double-precision DFT, to 1e-5 of the peak', async () => {
  for (let size = 64, i = 0; size <= 4096; size *= 2, i++) {
    const options = {
      size,
      hop: [37, size / 2, size + 5][i % 3],
      padTail: i % 2 === 1,
      removeDc: i % 4 > 1,
    };
    const samples = signal(size + (size > 512 ? 2 : 18) * options.hop + 3, 1).map((s) => s + 0.2);
    const expected = naiveStft(samples, options);
    const forms = {
      complex: expected.flat(),
      magnitude: expected.map(([re, im]) => Math.hypot(re, im)),
      power: expected.map(([re, im]) => re * re + im * im),
    };
    for (const [output, values] of Object.entries(forms)) {
      const { frames, bins, data } = await stft(samples, { ...options, output });
      assert.equal([frames * bins, bins], [expected.length, size / 2 + 1]);
      assertNear(data, values, `${size} ${output}`);
    }
  }
});

test('at the largest sizes a cosine falls in its bin alone', async () => {
  for (const size of [2 ** 15, 2 ** 20]) {
    const samples = Float32Array.from({ length: size }, (_, n) =>
      Math.cos((2 * Math.PI * 12_345 * n) / size),
    );
    const expected = new Float32Array(size / 2 + 1).fill(size / 2, 12_345, 12_346);
    assertNear((await stft(samples, { size, window: 'none' })).data, expected, `${size}`);
  }
});

/** An impulse that slides through the frames reads the window off, from its end to its start. */
async function windowOf(window, symmetric, size = 64) {
  const samples = new Float32Array(2 * size - 1).fill(1, size - 1, size);
  const result = await stft(samples, { size, hop: 1, window, symmetric, output: 'complex' });
  return Array.from({ length: size }, (_, n) => result.data[(size - 1 - n) * 2 * result.bins]);
}

test('each window has its published gain, noise bandwidth and highest side lobe', async () => {
  for (const [window, [gain, bandwidth, sideLobe]] of Object.entries({
    none: [1, 1, -13.3],
    hann: [0.5, 1.5, -31.5],
    hamming: [0.54, 1.363, -42.7],
    blackman: [0.42, 1.727, -58.1],
    'blackman-harris': [0.359, 2.004, -92],
    'blackman-nuttall': [0.364, 1.976, -98.1],
    nuttall: [0.356, 2.021, -93.3],
    flattop: [0.216, 3.77, -93],
    gaussian: [0.495, 1.446, -43.3],
  })) {
    const values = await windowOf(window, false, 256);
    const response = dft([...values, ...Array(256 * 7).fill(0)]).map((bin) => Math.hypot(...bin));
    const firstNull = response.findIndex((v, i) => v < response[0] / 10 && response[i + 1] > v);
    const measured = [
      sum(values) / 256,
      (256 * sum(values.map((value) => value ** 2))) / sum(values) ** 2,
    ];
    assertSamples(measured, [gain, bandwidth], 0.002, window);
    const lobe = 20 * Math.log10(peakOf(response.slice(firstNull)) / response[0]);
    assertSamples([lobe], [sideLobe], 1, `${window} side lobe`);

    assertSamples(values.slice(1), values.slice(1).toReversed(), 1e-6, `${window} is periodic`);
    const mirrored = await windowOf(window, true);
    assertSamples(mirrored, mirrored.toReversed(), 1e-6, `${window} is symmetric`);
  }
});

test('frames are counted as defined', async () => {
  const count = async (length, options) => (await stft(new Float32Array(length), options)).frames;
  assert.equal(
    [await count(1023), await count(1024), await count(1535), await count(1536)],
    [0, 1, 1, 2],
  );
  assert.equal([await count(1, { padTail: true }), await count(1024, { padTail: true })], [1, 3]);
  assert.equal([await count(2048, { overlap: 0 }), await count(2048, { overlap: 0.75 })], [2, 5]);
});

test('decibels are true ones with a floor, and normalize spans each frame', async () => {
  const samples = tone((sampleRate / 1024) * 40, 2048, 1 / 256);
  for (const output of ['magnitude', 'power']) {
    const [row] = rowsOf(await stft(samples, { output, decibels: true, decibelFloor: -80 }));
    assertSamples([row[40], row[41], row[300]], [0, -6.0206, -80], 1e-3, output);
  }
  for (const row of rowsOf(await stft(signal(4000, 1), { normalize: true }))) {
    assert.equal([Math.min(...row), Math.max(...row)], [0, 1]);
  }
  assert.is(peakOf((await stft(new Float32Array(2048), { normalize: true })).data), 0);
});

test("the mel bank has librosa's weights, and triangles where each scale puts them", () => {
  // The example in librosa's manual, whose first band starts 0, 0.016.
  const slaney = melFilterBank({ sampleRate: 22_050, size: 2048, bands: 128 });
  assertSamples(slaney.data.subarray(0, 2), [0, 0.016], 5e-4);

  const size = 2 ** 15;
  const binHz = sampleRate / size;
  const bankOf = (options) =>
    rowsOf({ ...melFilterBank({ sampleRate, size, bands: 9, ...options }), frames: 9 });
  const centres = (rows) => rows.map((row) => row.indexOf(Math.max(...row)) * binHz);
  const nine = (hzAt) => Array.from({ length: 9 }, (_, i) => hzAt((i + 1) / 10));
  assertSamples(
    centres(bankOf({ maxHz: 1000 })),
    nine((x) => 1000 * x),
    binHz,
  );
  assertSamples(
    centres(bankOf({ minHz: 1000, maxHz: 8000 })),
    nine((x) => 1000 * 8 ** x),
    binHz,
  );
  assertSamples(
    centres(bankOf({ scale: 'htk', maxHz: 6300 })),
    nine((x) => 700 * (10 ** x - 1)),
    binHz,
  );
  assertSamples(
    bankOf({}).map((row) => sum(row) * binHz),
    Array(9).fill(1),
    1e-3,
    'area',
  );
  assertSamples(bankOf({ norm: 'peak' }).map(peakOf), Array(9).fill(1), 1e-6, 'peak');
  const plain = bankOf({ norm: 'none' });
  assertSamples([sum(plain.map((row) => row[2000]))], [1], 1e-6, 'neighbours add up to 1');
});

test('mel is the bank times the power, at the real sample rate', async () => {
  const pcm = { sampleRate: 22_050, channelCount: 2, samples: signal(9000) };
  const mel = { bands: 33, scale: 'htk', minHz: 50 };
  const bank = rowsOf({ ...melFilterBank({ sampleRate: 22_050, ...mel }), frames: 33 });
  const mono = Float32Array.from(
    { length: 9000 },
    (_, i) => (pcm.samples[2 * i] + pcm.samples[2 * i + 1]) / 2,
  );
  const expected = rowsOf(await stft(mono, { output: 'power' })).flatMap((row) =>
    bank.map((weights) => sum(weights.map((weight, bin) => weight * row[bin]))),
  );
  assertNear((await stft(pcm, { output: 'mel', mel })).data, expected);
});

test('rgb follows its definition, and silence is black', async () => {
  const samples = new Float32Array(40_000);
  for (const [i, hz] of [100, 1500, 9000].entries())
    samples.set(tone(hz, 8192, 0.2 * (i + 1)), 10_240 * i);
  const mels = rowsOf(await stft(samples, { output: 'mel', sampleRate }));
  const means = mels.map((row) => sum(row) / 80);
  const heard = means.filter((mean) => mean > 0).sort((a, b) => a - b);
  const [dim, bright] = [0.15, 0.85].map((share) => {
    const at = share * (heard.length - 1);
    return heard[Math.floor(at)] * (1 - (at % 1)) + heard[Math.ceil(at)] * (at % 1);
  });
  const expected = mels.map((row, frame) => {
    if (means[frame] === 0) return [0, 0, 0];
    const levels = [row.slice(0, 14), row.slice(14, 42), row.slice(42)].map(
      (part, i) =>
        Math.log1p(Math.sqrt(sum(part.map((v) => v * v)) / part.length)) * [1, 1.18, 1.55][i],
    );
    const place = Math.min(Math.max((means[frame] - dim) / (bright - dim), 0), 1);
    return levels.map(
      (level, i) =>
        (0.18 + 0.82 * (level / sum(levels)) ** [1.08, 0.92, 0.84][i]) *
        (0.58 + 0.42 * place ** 0.8),
    );
  });
  const result = await stft(samples, { output: 'rgb', sampleRate });
  assertSamples(result.data, expected.flat(), 2e-3);
  const colors = rowsOf(result);
  assert.equal(
    [5, 25, 45].map((frame) => colors[frame].indexOf(peakOf(colors[frame]))),
    [0, 1, 2],
  );
  assert.equal(colors.at(-1), [0, 0, 0]);
});

test('the numbers do not depend on the workers; progress ends, and a signal stops it', async () => {
  const samples = signal(700_001, 1);
  for (const output of ['complex', 'rgb']) {
    const options = { size: 256, hop: 31, padTail: true, output, sampleRate };
    let last;
    const alone = await stft(samples, { ...options, workerThreadCount: 1 });
    const pooled = await stft(samples, {
      ...options,
      workerThreadCount: 2,
      onProgress: (p) => (last = p),
    });
    assertSamples(pooled.data, alone.data);
    assert.equal(last, { done: alone.frames, total: alone.frames });
  }
  const controller = new AbortController();
  const stopped = stft(samples, {
    hop: 16,
    signal: controller.signal,
    onProgress: () => controller.abort('stop'),
  });
  assert.is(await stopped.catch((reason) => reason), 'stop');
});

needing(test, 'native')('every backend gives the same numbers, and says which it is', () => {
  const source = `async ({ stft }, samples) => {
    const results = [];
    for (const output of ['complex', 'magnitude', 'mel']) {
      for (const size of [64, 128, 2048]) {
        results.push(await stft(samples, { size, output, removeDc: size > 64, padTail: true, sampleRate: 8000 }));
      }
    }
    return results;
  }`;
  const runs = ['', 'baseline', 'js'].map((backend) => onBackend(backend, source, signal(9001, 1)));
  assert.equal(
    runs.map(([{ backend }]) => backend),
    ['native', 'native', 'js'],
  );
  for (const run of runs)
    for (const [i, { data }] of run.entries()) assertSamples(data, runs[0][i].data);
});

test('bad options are refused by name', async () => {
  const samples = signal(2000, 1);
  for (const [options, pattern] of [
    [{ size: 1000 }, /size/],
    [{ size: 32 }, /size/],
    [{ hop: 0 }, /hop/],
    [{ overlap: 1 }, /overlap/],
    [{ hop: 8, overlap: 0.5 }, /not both/],
    [{ window: 'kaiser' }, /window/],
    [{ output: 'mel' }, /sampleRate/],
    [{ output: 'complex', decibels: true }, /decibels/],
    [{ output: 'mel', sampleRate, mel: { maxHz: 30_000 } }, /maxHz/],
    [{ output: 'rgb', sampleRate, mel: { bands: 2 } }, /3 mel bands/],
  ]) {
    await fails(stft(samples, options), 'invalid_argument', pattern);
  }
  await fails(stft(new Float32Array(0)), 'invalid_argument', /not empty/);
  await fails(stft(new Float32Array(2 ** 22), { hop: 1 }), 'out_of_range', /longer hop/);
});

test.run();
