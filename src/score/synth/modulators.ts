// How velocity, key and controllers move a voice's generators.
import { At } from './channels.js';
import { Gen, GENERATOR_COUNT, type Layer, type Modulator } from './font.js';

const [IS_CONTROLLER, IS_REVERSED, IS_BIPOLAR] = [0x80, 0x100, 0x200];
const [NONE, VELOCITY, KEY, KEY_PRESSURE, PRESSURE, BEND, BEND_RANGE] = [0, 2, 3, 10, 13, 14, 16];
const [LINEAR, CONCAVE, CONVEX, SWITCH] = [0, 1, 2, 3];

const modulator = (source: number, target: number, amount: number, scale = NONE): Modulator => ({
  source,
  scale,
  target,
  amount,
  isAbsolute: false,
});
const FADER = (CONCAVE << 10) | IS_REVERSED;

/** Those that every SoundFont instrument has, for the built-in voices. */
export const USUAL_MODULATORS = [
  modulator(FADER | VELOCITY, Gen.attenuation, 960),
  modulator(FADER | IS_CONTROLLER | 7, Gen.attenuation, 960),
  modulator(FADER | IS_CONTROLLER | 11, Gen.attenuation, 960),
  modulator(IS_CONTROLLER | 1, Gen.vibLfoToPitch, 50),
  modulator(PRESSURE, Gen.vibLfoToPitch, 50),
  modulator(IS_BIPOLAR | IS_CONTROLLER | 10, Gen.pan, 500),
  modulator(IS_BIPOLAR | BEND, Gen.fineTune, 12_700, BEND_RANGE),
];

/** Fills `out` with the layer's generators as a channel's values and a note leave them. */
export function modulate(
  out: Float64Array,
  { generators, modulators }: Layer,
  values: Float64Array,
  key: number,
  velocity: number,
): void {
  for (let i = 0; i < GENERATOR_COUNT; i++) out[i] = generators[i]!;
  for (const { source, scale, target, amount, isAbsolute } of modulators) {
    const change =
      amount * read(source, values, key, velocity) * read(scale, values, key, velocity);
    out[target]! += isAbsolute ? Math.abs(change) : change;
  }
}

function read(source: number, values: Float64Array, key: number, velocity: number): number {
  const index = source & 127;
  if (source & IS_CONTROLLER) return shape(source, values[index]!);
  switch (index) {
    case NONE:
      return 1;
    case VELOCITY:
      return shape(source, velocity);
    case KEY:
      return shape(source, key);
    case KEY_PRESSURE:
      return shape(source, values[At.keyPressures + key]!);
    case PRESSURE:
      return shape(source, values[At.pressure]!);
    case BEND:
      return shape(source, 64 + values[At.bend]! / 128);
    case BEND_RANGE:
      // Semitones, and then cents.
      return shape(source, (values[At.bendRange]! >> 7) + (values[At.bendRange]! & 127) / 100);
    default:
      return 0;
  }
}

/** From a value of 7 bits to 0…1, or to −1…1 with 64 as the exact middle. */
function shape(source: number, value: number): number {
  const curve = (source >> 10) & 3;
  if (!(source & IS_BIPOLAR))
    return bent(curve, source & IS_REVERSED ? 1 - value / 127 : value / 127);
  const x = source & IS_REVERSED ? 1 - value / 64 : value / 64 - 1;
  if (curve === SWITCH) return x >= 0 ? 1 : -1;
  return x < 0 ? -bent(curve, -x) : bent(curve, x);
}

function bent(curve: number, x: number): number {
  if (curve === LINEAR) return x;
  if (curve === CONCAVE) return concave(x);
  return curve === CONVEX ? convex(x) : Number(x >= 0.5);
}

/** As a share of 96 dB, it makes amplitude follow the square of 1 − x. */
const concave = (x: number) => (x >= 1 ? 1 : Math.min(1, (-40 / 96) * Math.log10(1 - x)));
export const convex = (x: number) => 1 - concave(1 - x);
