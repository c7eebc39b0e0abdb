// MIDI messages in, frames out.
import { Cc, CONTROLLER, NOTE_OFF, NOTE_ON, SYSEX } from '../formats/midi/messages.js';
import { Bank, type Instrument } from './bank.js';
import { At, type Channel, Channels } from './channels.js';
import { clamp, Gen, type Layer, type Preset } from './font.js';
import type { SynthSettings } from './settings.js';
import { pitchOf, type Strike, Voice } from './voice.js';

/** Past this, a new voice takes the place of the faintest. */
const MAX_VOICES = 256;
/** Leaves room for a full arrangement. */
const MASTER_GAIN = 0.32;

/** Fonts are kept for the thread, so a second engine costs little. */
export async function createEngine(settings: SynthSettings, sampleRate: number): Promise<Engine> {
  return new Engine(await Bank.load(settings.fonts, sampleRate), settings, sampleRate);
}

export class Engine {
  /** Told of a note's sample that cannot be decoded. Such a sample is silent. */
  onFault: ((error: Error) => void) | undefined;
  readonly #bank: Bank;
  readonly #sampleRate: number;
  readonly #gain: number;
  /** Of each key, in semitones. One that is not finite is silent. */
  readonly #pitches: number[];
  readonly #channels = new Channels();
  /** Oldest first. They are summed in this order, so rounding does not depend on when ended ones are removed. */
  readonly #voices: Voice[] = [];
  readonly #spares: Voice[] = [];

  constructor(bank: Bank, { tuning, gainDb }: SynthSettings, sampleRate: number) {
    this.#bank = bank;
    this.#sampleRate = sampleRate;
    this.#gain = MASTER_GAIN * 10 ** (gainDb / 20);
    this.#pitches = tuning?.map((hertz) => 69 + 12 * Math.log2(hertz / 440)) ?? [
      ...Array(128).keys(),
    ];
  }

  get presets(): readonly Preset[] {
    return this.#bank.presets;
  }

  get isSounding(): boolean {
    return this.#voices.length > 0;
  }

  /** One whole message, which takes effect at the next frame. Any that means nothing here is ignored. */
  send(message: ArrayLike<number>, port = 0): void {
    const status = message[0] ?? 0;
    if (status === SYSEX) {
      this.#channels.applySysex(Uint8Array.from(message), port);
      this.#releaseUnheld();
    } else if (status >= NOTE_OFF && status < SYSEX) {
      const slot = 16 * port + (status & 15);
      this.play(slot, status & 0xf0, (message[1] ?? 0) & 127, (message[2] ?? 0) & 127);
    }
  }

  /** A channel message that has been taken apart. */
  play(slot: number, kind: number, first: number, second: number): void {
    const channel = this.#channels.at(slot);
    if (kind === NOTE_ON && second > 0) this.#noteOn(channel, first, second);
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.#noteOff(channel, first);
    else if (kind === CONTROLLER) this.#control(channel, first, second);
    else channel.apply(kind, first, second);
  }

  /** Ends every note at once, but with no click. */
  silence(): void {
    for (const voice of this.#voices) voice.choke();
  }

  /** Gives a channel all the settings of another. */
  restore(slot: number, from: Channel): void {
    this.#channels.at(slot).copy(from);
    this.#releaseUnheld();
  }

  /** Has the samples of a note decoded, as a channel with those settings would play it. Gives its preset, or throws if one is damaged. */
  prepare(channel: Channel, key: number, velocity: number): Preset {
    const instrument = this.#instrumentOf(channel);
    const strike = this.#strikeOf(channel, key, velocity, instrument);
    for (const { sample } of layersOf(instrument, strike)) if (sample.fault) throw sample.fault;
    return instrument.preset;
  }

  /** Adds `count` interleaved stereo frames, from frame `first` of `sum`. */
  addTo(sum: Float32Array, first: number, count: number): void {
    const voices = this.#voices;
    let kept = 0;
    for (const voice of voices) {
      voice.addTo(sum, first, count);
      if (voice.isOver) this.#spares.push(voice);
      else voices[kept++] = voice;
    }
    while (voices.length > kept) voices.pop();
  }

  #instrumentOf({ values, isDrum }: Channel): Instrument {
    return this.#bank.find(values[At.bank]!, values[At.program]!, isDrum);
  }

  #strikeOf(channel: Channel, key: number, velocity: number, instrument: Instrument): Strike {
    const gain = this.#gain * instrument.gain;
    return { channel, key, velocity, pitch: this.#pitches[key]!, isDrum: channel.isDrum, gain };
  }

  #noteOn(channel: Channel, key: number, velocity: number): void {
    const instrument = this.#instrumentOf(channel);
    const strike = this.#strikeOf(channel, key, velocity, instrument);
    const layers = layersOf(instrument, strike);
    for (const voice of this.#voices) {
      if (voice.strike.channel !== channel) continue;
      const group = voice.exclusiveClass;
      if (group !== 0 && layers.some(({ generators }) => generators[Gen.exclusiveClass] === group))
        voice.choke();
      else if (voice.strike.key === key) voice.release();
    }
    for (const layer of layers) {
      if (layer.sample.fault) this.onFault?.(layer.sample.fault);
      const voice = this.#freeVoice();
      voice.start(strike, layer);
      this.#voices.push(voice);
    }
  }

  #freeVoice(): Voice {
    const voices = this.#voices;
    if (voices.length < MAX_VOICES) return this.#spares.pop() ?? new Voice(this.#sampleRate);
    let [faintest, least] = [0, Infinity];
    for (let i = 0; i < voices.length; i++) {
      const { weight } = voices[i]!;
      if (weight < least) [faintest, least] = [i, weight];
    }
    return voices.splice(faintest, 1)[0]!;
  }

  #noteOff(channel: Channel, key: number): void {
    for (const voice of this.#voices)
      if (voice.strike.channel === channel && voice.strike.key === key) voice.isKeyDown = false;
    this.#releaseUnheld();
  }

  #control(channel: Channel, controller: number, value: number): void {
    const catches = controller === Cc.sostenuto && value >= 64 && !channel.isDown(Cc.sostenuto);
    channel.apply(CONTROLLER, controller, value);
    if (controller < Cc.sustain) return;
    for (const voice of this.#voices) {
      if (voice.strike.channel !== channel) continue;
      if (catches) voice.isCaught = voice.isKeyDown;
      else if (controller === Cc.soundOff) voice.choke();
      // The changes of mode, which follow it, end notes too.
      else if (controller >= Cc.notesOff) voice.isKeyDown = false;
    }
    this.#releaseUnheld();
  }

  #releaseUnheld(): void {
    for (const voice of this.#voices) {
      if (voice.isKeyDown || voice.isReleased) continue;
      const { channel } = voice.strike;
      const isHeld = channel.isDown(Cc.sustain) || (voice.isCaught && channel.isDown(Cc.sostenuto));
      if (!isHeld) voice.release();
    }
  }
}

/** A retuned key takes the samples of the key nearest to its pitch, which need the least stretching. */
function layersOf({ patch }: Instrument, strike: Strike): readonly Layer[] {
  const pitch = pitchOf(strike);
  if (!Number.isFinite(pitch)) return [];
  const layers = patch.layersAt(clamp(Math.round(pitch), 0, 127), strike.velocity);
  return layers.length > 0 ? layers : patch.layersAt(strike.key, strike.velocity);
}
