// The voices that need no file: a plain wave for each General MIDI program, and one drum kit.
import { programName } from '../general-midi.js';
import { drumOf, noise } from './builtin-drums.js';
import {
  frequencyOf,
  Gen,
  GENERATOR_COUNT,
  INSTANT,
  type Layer,
  OPEN,
  type Patch,
  type Sample,
  Stage,
} from './font.js';
import { USUAL_MODULATORS } from './modulators.js';

/** The amplitude of each harmonic. The waves are about equally loud. */
const WAVES = {
  sine: (n: number) => (n === 1 ? 0.5 : 0),
  triangle: (n: number) => (n % 2 === 0 ? 0 : (n % 4 === 1 ? 0.5 : -0.5) / n ** 2),
  square: (n: number) => (n % 2 === 0 ? 0 : 0.33 / n),
  sawtooth: (n: number) => 0.3 / n,
};
type Wave = keyof typeof WAVES | 'noise';

/** Each holds from its program to the next. A sound with a fade dies away in that many seconds. */
const FAMILIES: [program: number, wave: Wave, fade?: number][] = [
  [0, 'triangle', 10],
  [8, 'sine', 4],
  [16, 'square'],
  [24, 'sawtooth', 6],
  [32, 'triangle', 12],
  [40, 'sawtooth'],
  [45, 'triangle', 3],
  [48, 'sawtooth'],
  [52, 'triangle'],
  [55, 'sawtooth'],
  [64, 'square'],
  [72, 'sine'],
  [80, 'square'],
  [81, 'sawtooth'],
  [82, 'triangle'],
  [104, 'sawtooth', 4],
  [109, 'square'],
  [112, 'sine', 1.5],
  [119, 'noise'],
];

const CYCLE = 1024;
const MAX_HARMONICS = 64;
const timecentsOf = (seconds: number) => 1200 * Math.log2(seconds);

const samples = new Map<string, Sample>();

export function builtinPatches(sampleRate: number): Patch[] {
  const melodic = Array.from({ length: 128 }, (_, program) => {
    const [, wave, fade] = FAMILIES.findLast(([first]) => first <= program)!;
    const name = `${programName(program)}, ${wave}`;
    return patchOf({ name, bank: 0, program, isDrum: false }, (key) => {
      const layer = layerOf(waveOf(wave, key, sampleRate), 0.25);
      layer.generators[Gen.loopMode] = 1;
      layer.generators[Gen.volEnv + Stage.attack] = timecentsOf(0.003);
      if (fade) {
        layer.generators[Gen.volEnv + Stage.decay] = timecentsOf(fade);
        layer.generators[Gen.volEnv + Stage.sustain] = 1000;
      }
      return layer;
    });
  });
  const kit = patchOf({ name: 'Drums', bank: 0, program: 0, isDrum: true }, (key) => {
    const { sample, exclusiveClass } = drumOf(key);
    // A drum rings on, however short its note.
    const layer = layerOf(sample, 100);
    layer.generators[Gen.exclusiveClass] = exclusiveClass;
    return layer;
  });
  return [...melodic, kit];
}

function patchOf(preset: Omit<Patch, 'layersAt'>, make: (key: number) => Layer): Patch {
  const layers: Layer[][] = [];
  return { ...preset, layersAt: (key) => (layers[key] ??= [make(key)]) };
}

function layerOf(sample: Sample, releaseSeconds: number) {
  const generators = new Float64Array(GENERATOR_COUNT);
  generators.fill(INSTANT, Gen.volEnv, Gen.volEnv + Stage.sustain);
  generators[Gen.volEnv + Stage.release] = timecentsOf(releaseSeconds);
  generators[Gen.vibLfo] = INSTANT;
  // 5.5 Hz
  generators[Gen.vibLfo + 1] = -686;
  generators[Gen.cutoff] = OPEN;
  generators[Gen.attenuation] = 20;
  generators[Gen.scaleTuning] = 100;
  generators[Gen.key] = generators[Gen.velocity] = generators[Gen.rootKey] = -1;
  return { sample, generators, modulators: USUAL_MODULATORS };
}

/** One cycle, with no harmonic that would alias at this key or a tone above it. */
function waveOf(wave: Wave, key: number, sampleRate: number): Sample {
  const room = sampleRate / 2 / frequencyOf(100 * (key + 2));
  const harmonics = Math.min(MAX_HARMONICS, 2 ** Math.max(0, Math.floor(Math.log2(room))));
  const name = wave === 'noise' ? wave : `${wave} ${harmonics}`;
  if (!samples.has(name)) {
    const data = wave === 'noise' ? hiss() : cycleOf(WAVES[wave], harmonics);
    const rate = wave === 'noise' ? 44_100 : 440 * CYCLE;
    samples.set(name, { data, rate, rootKey: 69, cents: 0, loopStart: 0, loopEnd: data.length });
  }
  return samples.get(name)!;
}

function cycleOf(amplitudeOf: (harmonic: number) => number, harmonics: number): Float32Array {
  const data = new Float32Array(CYCLE);
  for (let n = 1; n <= harmonics; n++) {
    const amplitude = amplitudeOf(n);
    if (amplitude === 0) continue;
    for (let i = 0; i < CYCLE; i++) data[i]! += amplitude * Math.sin((2 * Math.PI * n * i) / CYCLE);
  }
  return data;
}

function hiss(): Float32Array {
  const next = noise();
  return new Float32Array(2 ** 16).map(() => 0.3 * next());
}
