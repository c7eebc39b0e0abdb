// One layer of one note. It steers its oscillator in steps that are counted from its own start and
// from messages, never from where a block ends.
import { At, type Channel } from './channels.js';
import { Envelope, Lfo } from './envelope.js';
import { clamp, gainOf, Gen, GENERATOR_COUNT, type Layer, OPEN, ratioOf, Stage } from './font.js';
import { modulate } from './modulators.js';
import { Oscillator } from './oscillator.js';

const STEP_FRAMES = 64;
/** A fall of 96 dB in this many timecents, 16 ms, is as fast as can be with no click. */
const QUICK = -7200;
/** A shorter note is held for this long, so that a drum hit of no length is heard. */
const MIN_SECONDS = 0.01;
/** A falling voice ends at this gain. After the synth's own, that is under the last of 16 bits. */
const FLOOR = 1e-4;
/** The depths by which pitch and cutoff change with time. */
const MOTIONS = [
  Gen.modEnvToPitch,
  Gen.modLfoToPitch,
  Gen.vibLfoToPitch,
  Gen.modEnvToCutoff,
  Gen.modLfoToCutoff,
];

/** What the layers of a note share. */
export interface Strike {
  channel: Channel;
  key: number;
  velocity: number;
  /** In semitones, as the synth's own tuning has the key. */
  pitch: number;
  isDrum: boolean;
  gain: number;
}

export class Voice {
  strike!: Strike;
  isKeyDown = false;
  /** Whether the sostenuto pedal caught it. */
  isCaught = false;
  isReleased = false;
  isOver = false;

  readonly #rate: number;
  readonly #oscillator = new Oscillator();
  readonly #volume = new Envelope(Gen.volEnv, true);
  readonly #sweep = new Envelope(Gen.modEnv, false);
  readonly #modLfo = new Lfo();
  readonly #vibLfo = new Lfo();
  readonly #generators = new Float64Array(GENERATOR_COUNT);
  #layer!: Layer;
  /** The channel's, when it was last read. */
  #version = 0;
  #age = 0;
  #stepEnd = 0;
  #isLastStep = false;
  /** These hold until the channel changes. */
  #isTuned = false;
  #isMoving = false;
  #cents = 0.5;
  #quality = 0.5;
  #level = 0.5;
  #left = 0.5;
  #right = 0.5;

  constructor(rate: number) {
    this.#rate = rate;
  }

  get exclusiveClass(): number {
    return this.#generators[Gen.exclusiveClass]!;
  }

  /** How much it would be missed. */
  get weight(): number {
    const envelope = this.#volume.isRising(this.#age) ? 1 : this.#volume.gainAt(this.#age);
    return envelope * (this.#left + this.#right) * (this.isReleased ? 0.1 : 1);
  }

  start(strike: Strike, layer: Layer): void {
    const generators = this.#generators;
    this.strike = strike;
    this.#layer = layer;
    this.isKeyDown = true;
    this.isCaught = this.isReleased = this.isOver = this.#isLastStep = false;
    this.#age = this.#stepEnd = 0;
    this.#readChannel();
    const key = generators[Gen.key]! >= 0 ? generators[Gen.key]! : strike.key;
    this.#volume.start(generators, key, this.#rate);
    this.#sweep.start(generators, key, this.#rate);
    this.#modLfo.start(generators, Gen.modLfo, this.#rate);
    this.#vibLfo.start(generators, Gen.vibLfo, this.#rate);
    this.#oscillator.start(layer.sample, generators);
  }

  release(): void {
    if (this.isReleased) return;
    const generators = this.#generators;
    const age = Math.max(this.#age, Math.round(MIN_SECONDS * this.#rate));
    this.#sweep.release(age, generators[Gen.modEnv + Stage.release]!, this.#rate);
    this.#oscillator.release();
    this.#fall(age, Math.max(QUICK, generators[Gen.volEnv + Stage.release]!));
  }

  /** Ends it at once, but with no click. */
  choke(): void {
    this.#fall(this.#age, QUICK);
  }

  addTo(sum: Float32Array, first: number, count: number): void {
    if (this.#version !== this.strike.channel.version) this.#readChannel();
    for (let at = first, end = first + count; at < end && !this.isOver;) {
      const delay = this.#volume.attackAt - this.#age;
      if (delay <= 0 && this.#age >= this.#stepEnd) this.#steer();
      const frames = Math.min(end - at, delay > 0 ? delay : this.#stepEnd - this.#age);
      if (delay <= 0) this.#oscillator.addTo(sum, at, frames);
      at += frames;
      this.#age += frames;
      this.isOver = this.#age === this.#stepEnd && (this.#isLastStep || this.#oscillator.isOver);
    }
  }

  #fall(age: number, timecents: number): void {
    this.isReleased = true;
    this.isKeyDown = false;
    this.#volume.release(age, timecents, this.#rate);
    this.#stepEnd = this.#age;
  }

  #readChannel(): void {
    const { channel, key, velocity, isDrum, gain } = this.strike;
    const { values } = channel;
    const { sample, generators: given } = this.#layer;
    const generators = this.#generators;
    const forced = given[Gen.velocity]!;
    modulate(generators, this.#layer, values, key, forced > 0 ? Math.min(forced, 127) : velocity);
    this.#version = channel.version;
    this.#isTuned = false;
    this.#isMoving = MOTIONS.some((depth) => generators[depth] !== 0);
    this.#stepEnd = this.#age;

    const pitch = given[Gen.key]! >= 0 ? given[Gen.key]! : pitchOf(this.strike);
    const root = given[Gen.rootKey]! >= 0 ? given[Gen.rootKey]! : sample.rootKey;
    const tuning = 100 * ((values[At.coarseTune]! >> 7) - 64 + values[At.fineTune]! / 8192 - 1);
    this.#cents =
      (Number.isFinite(pitch) ? pitch - root : 0) * generators[Gen.scaleTuning]! +
      100 * generators[Gen.coarseTune]! +
      generators[Gen.fineTune]! +
      sample.cents +
      (isDrum ? 0 : tuning);

    // With no resonance the filter has no peak. Half of any peak is taken off the level.
    const resonance = clamp(generators[Gen.resonance]!, 0, 960);
    this.#quality = Math.SQRT1_2 * gainOf(-resonance);
    this.#level = gain * gainOf(resonance / 2);
    const attenuation = Math.max(0, generators[Gen.attenuation]!);
    const level = this.#level * gainOf(attenuation) * values[At.masterVolume]! ** 2;
    const angle = (Math.PI / 2000) * (clamp(generators[Gen.pan]!, -500, 500) + 500);
    this.#left = level * Math.cos(angle);
    this.#right = level * Math.sin(angle);
  }

  /** Sets pitch and filter as they are at an age. */
  #tune(age: number): void {
    const generators = this.#generators;
    const oscillator = this.#oscillator;
    const sweep = this.#sweep.levelAt(age);
    const wobble = this.#modLfo.valueAt(age);
    const cents =
      this.#cents +
      sweep * generators[Gen.modEnvToPitch]! +
      wobble * generators[Gen.modLfoToPitch]! +
      this.#vibLfo.valueAt(age) * generators[Gen.vibLfoToPitch]!;
    oscillator.step =
      (ratioOf(clamp(cents, -24_000, 24_000)) * this.#layer.sample.rate) / this.#rate;
    const cutoff =
      generators[Gen.cutoff]! +
      sweep * generators[Gen.modEnvToCutoff]! +
      wobble * generators[Gen.modLfoToCutoff]!;
    oscillator.setFilter(clamp(cutoff, 1500, OPEN), this.#quality, this.#rate);
    this.#isTuned = true;
  }

  #steer(): void {
    const generators = this.#generators;
    const oscillator = this.#oscillator;
    const volume = this.#volume;
    const age = this.#age;
    const isRising = volume.isRising(age);
    const frames = isRising ? Math.min(STEP_FRAMES, volume.holdAt - age) : STEP_FRAMES;
    const middle = age + frames / 2;
    this.#stepEnd = age + frames;

    if (this.#isMoving || !this.#isTuned) this.#tune(middle);

    let gain = volume.gainAt(age + frames);
    // A voice that is still held may yet be turned up.
    const most = this.isReleased ? (this.#left + this.#right) / this.#level : 1;
    this.#isLastStep = !isRising && !(gain * most > FLOOR);
    const tremolo = generators[Gen.modLfoToVolume]!;
    if (this.#isLastStep) gain = 0;
    else if (tremolo !== 0)
      gain *= gainOf(-this.#modLfo.valueAt(middle) * clamp(tremolo, -960, 960));
    oscillator.glideTo(gain * this.#left, gain * this.#right, frames);
  }
}

/** In semitones, after any tuning messages. */
export function pitchOf({ channel: { values }, key, pitch, isDrum }: Strike): number {
  if (isDrum) return key;
  const tuned = values[At.keyPitches + key]!;
  return (tuned >= 0 ? tuned : pitch) + values[At.octave + (key % 12)]! / 100;
}
