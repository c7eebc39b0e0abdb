// What MIDI messages have set, apart from notes. It is plain numbers, so a seek can work it out aside and copy it.
import {
  BEND,
  bendOf,
  Cc,
  CENTRE,
  CHANNEL_PRESSURE,
  CONTROLLER,
  KEY_PRESSURE,
  PROGRAM,
} from '../formats/midi/messages.js';
import { parseTuningMessage } from '../formats/midi/tuning.js';
import { DRUM_CHANNEL } from '../make.js';

export const MAX_PORTS = 256;

/** Places in a channel's values, after those of the 128 controllers. */
export const At = {
  keyPressures: 128,
  /** In semitones; negative where no message has tuned the key. */
  keyPitches: 256,
  /** In cents, from C. */
  octave: 384,
  bend: 396,
  pressure: 397,
  /** These three are registered parameters 0 to 2, in 14 bits. */
  bendRange: 398,
  fineTune: 399,
  coarseTune: 400,
  program: 401,
  bank: 402,
  isDrum: 403,
  masterVolume: 404,
} as const;

/** General MIDI 2's banks. */
const [DRUM_BANK, MELODY_BANK] = [120, 121];
/** In hex, with dots for the device: General MIDI's, GS's and XG's. */
const RESET = /^f0(7e..090[13]|41..421240007f00|431.4c00007e00)/;
const MASTER_VOLUME = /^f07f..0401..../;
const GS_RHYTHM_PART = /^f041..4212401.15../;
/** The channel of each GS part. */
export const GS_PARTS = [9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];

export class Channel {
  readonly values = new Float64Array(At.masterVolume + 1);
  /** Goes up with each change, for voices to notice. */
  version = 0;
  readonly #number: number;

  constructor(number: number) {
    this.#number = number;
    this.reset();
  }

  get isDrum(): boolean {
    return this.values[At.isDrum] === 1;
  }

  isDown(pedal: number): boolean {
    return this.values[pedal]! >= 64;
  }

  reset(): void {
    const { values } = this;
    // The sound controllers, 70 to 79, rest in the middle.
    values.fill(0).fill(64, 70, 80).fill(-1, At.keyPitches, At.octave);
    values[Cc.volume] = 100;
    values[Cc.pan] = 64;
    values[At.bendRange] = 2 * 128;
    values[At.fineTune] = values[At.coarseTune] = CENTRE;
    values[At.isDrum] = Number(this.#number === DRUM_CHANNEL);
    values[At.masterVolume] = 1;
    this.#resetControllers();
  }

  set(place: number, value: number): void {
    if (this.values[place] === value) return;
    this.values[place] = value;
    this.version++;
  }

  copy({ values }: Channel): void {
    for (let place = 0; place < values.length; place++) this.set(place, values[place]!);
  }

  /** Takes any channel message but a note. */
  apply(kind: number, first: number, second: number): void {
    if (kind === CONTROLLER) this.#control(first, second);
    else if (kind === BEND) this.set(At.bend, bendOf(first, second));
    else if (kind === CHANNEL_PRESSURE) this.set(At.pressure, first);
    else if (kind === KEY_PRESSURE) this.set(At.keyPressures + first, second);
    else if (kind === PROGRAM) {
      const bank = this.values[Cc.bank]!;
      const isGeneral = bank === DRUM_BANK || bank === MELODY_BANK;
      if (isGeneral) this.set(At.isDrum, Number(bank === DRUM_BANK));
      this.set(At.bank, isGeneral ? 0 : bank);
      this.set(At.program, first);
    }
  }

  #control(controller: number, value: number): void {
    const { values } = this;
    if (controller === Cc.reset) return this.#resetControllers();
    this.set(controller, value);
    if (controller === Cc.nrpn || controller === Cc.nrpnFine) {
      values[Cc.rpn] = values[Cc.rpnFine] = 127;
    } else if (values[Cc.rpn] === 0 && values[Cc.rpnFine]! <= 2) {
      const place = At.bendRange + values[Cc.rpnFine]!;
      if (controller === Cc.data) this.set(place, 128 * value);
      else if (controller === Cc.dataFine) this.set(place, (values[place]! & ~127) + value);
    }
  }

  /** Volume, pan, program and tuning stay, as MIDI's recommended practice 15 says. */
  #resetControllers(): void {
    const { values } = this;
    values.fill(0, Cc.sustain, 68).fill(127, Cc.nrpnFine, Cc.rpn + 1);
    values.fill(0, At.keyPressures, At.keyPitches);
    values[Cc.modulation] = values[At.bend] = values[At.pressure] = 0;
    values[Cc.expression] = 127;
    this.version++;
  }
}

/** Every channel of every port. A slot is 16 × port + channel. */
export class Channels {
  readonly #slots: Channel[] = [];

  at(slot: number): Channel {
    const slots = this.#slots;
    while (slots.length <= slot) slots.push(new Channel(slots.length % 16));
    return slots[slot]!;
  }

  reset(): void {
    for (const channel of this.#slots) channel.reset();
  }

  applySysex(message: Uint8Array, port: number): void {
    const effect = effectOf(message);
    if (effect)
      for (let number = 0; number < 16; number++) effect(this.at(16 * port + number), number);
  }
}

/** What a sysex does to each channel: resets, master volume, GS rhythm parts and the MIDI Tuning Standard. */
export function effectOf(
  message: Uint8Array,
): ((channel: Channel, number: number) => void) | undefined {
  const head = Buffer.from(message.subarray(0, 10)).toString('hex');
  if (RESET.test(head)) return (channel) => channel.reset();
  if (MASTER_VOLUME.test(head))
    return (channel) => channel.set(At.masterVolume, (message[6]! & 127) / 127);
  if (GS_RHYTHM_PART.test(head)) {
    return (channel, number) => {
      if (number === GS_PARTS[message[6]! & 15]) channel.set(At.isDrum, Number(message[8] !== 0));
    };
  }
  const tuning = parseTuningMessage(message);
  if (!tuning) return undefined;
  return (channel, number) => {
    if ('keys' in tuning)
      for (const { key, pitch } of tuning.keys) channel.set(At.keyPitches + (key & 127), pitch);
    else if (tuning.channels.includes(number))
      for (const [i, cents] of tuning.cents.entries()) channel.set(At.octave + i, cents);
  };
}
