// A font as the voices play it. The terms and units are those of SoundFont 2.04.

/** An instrument or a drum kit that a synth can play. */
export interface Preset {
  name: string;
  /** As controller 0 selects it. Drum kits have banks of their own, also from 0. */
  bank: number;
  /** From 0. */
  program: number;
  isDrum: boolean;
}

/** A preset with its sounds. */
export interface Patch extends Preset {
  /** What one note plays. The first call for a sample may have to decode it. */
  layersAt(key: number, velocity: number): readonly Layer[];
}

export interface Layer {
  sample: Sample;
  /** Indexed by `Gen`. */
  generators: ArrayLike<number>;
  modulators: readonly Modulator[];
}

export interface Sample {
  data: Float32Array;
  rate: number;
  /** The pitch that it has at that rate, in semitones. */
  rootKey: number;
  /** A correction to play it with. */
  cents: number;
  loopStart: number;
  /** The first point after the loop. */
  loopEnd: number;
  /** Set if it could not be decoded, and so has no data. */
  fault?: Error;
}

/** Adds `amount` × source × scale to a generator. Both inputs are in the file's 16-bit encoding. */
export interface Modulator {
  source: number;
  scale: number;
  target: number;
  amount: number;
  isAbsolute: boolean;
}

/** Generators by number. Times are in timecents, pitches in cents and levels in centibels. */
export const Gen = {
  start: 0,
  end: 1,
  loopStart: 2,
  loopEnd: 3,
  startCoarse: 4,
  modLfoToPitch: 5,
  vibLfoToPitch: 6,
  modEnvToPitch: 7,
  cutoff: 8,
  resonance: 9,
  modLfoToCutoff: 10,
  modEnvToCutoff: 11,
  endCoarse: 12,
  modLfoToVolume: 13,
  chorus: 15,
  reverb: 16,
  pan: 17,
  /** An LFO has its delay and then its frequency. */
  modLfo: 21,
  vibLfo: 23,
  /** An envelope has the eight of `Stage`. */
  modEnv: 25,
  volEnv: 33,
  loopStartCoarse: 45,
  key: 46,
  velocity: 47,
  attenuation: 48,
  loopEndCoarse: 50,
  coarseTune: 51,
  fineTune: 52,
  loopMode: 54,
  scaleTuning: 56,
  exclusiveClass: 57,
  rootKey: 58,
} as const;
export const GENERATOR_COUNT = 60;

export const Stage = {
  delay: 0,
  attack: 1,
  hold: 2,
  decay: 3,
  sustain: 4,
  release: 5,
  keyToHold: 6,
  keyToDecay: 7,
} as const;

/** The shortest time, about a millisecond. As a delay or a hold, it stands for none. */
export const INSTANT = -12_000;
/** A cutoff at which the filter does nothing. */
export const OPEN = 13_500;

export const clamp = (value: number, min: number, max: number) =>
  value < min ? min : value > max ? max : value;

/** `2 ** (cents / 1200)`, which takes several times as long. */
export const ratioOf = (cents: number) => Math.exp(cents * (Math.LN2 / 1200));
/** The gain of an attenuation. */
export const gainOf = (centibels: number) => Math.exp(centibels * (-Math.LN10 / 200));
/** In Hz, from cents above key 0. */
export const frequencyOf = (cents: number) => 440 * ratioOf(cents - 6900);

export const describePreset = ({ bank, program, isDrum }: Omit<Preset, 'name'>) =>
  `${isDrum ? 'drum kit' : 'program'} ${program}${bank === 0 ? '' : ` in bank ${bank}`}`;
