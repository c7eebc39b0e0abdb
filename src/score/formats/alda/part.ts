// A part, and the state of each of its voices. Times are milliseconds from the start of the score.
import { USUAL_QPM } from '../../make.js';
import type { Change } from './actions.js';
import type { Duration } from './ast.js';
import type { AldaInstrument } from './instruments.js';
import { volumeOf } from './lisp-attributes.js';
import { type Key, NO_KEY } from './pitches.js';

/** The newest of some changes, which leads to the others. Voices share what came before they parted. */
export interface History<T> {
  time: number;
  value: T;
  earlier: History<T> | undefined;
}

/** All that a voice has of its own. */
export interface Voice {
  time: number;
  /** Global attributes after this, and up to `time`, are due. */
  lastTime: number;
  octave: number;
  key: Key;
  transposition: number;
  tempo: number;
  duration: Duration;
  quantization: number;
  volume: number;
  trackVolume: number;
  panning: number;
  /** That of its last note, or the one that it asked for. */
  channel: number | undefined;
  isChannelFixed: boolean;
  /** Through the innermost repeat, from 1. Outside any, 0. */
  pass: number;
  /** The last attribute that it set since its last note. That one, alone, beats a global one. */
  override: Change['kind'] | undefined;
  /** Those that it set itself. */
  tempos: History<number> | undefined;
  keys: History<{ key: Key; transposition: number }> | undefined;
}

/** One player of one instrument. */
export class Part {
  /** Of its track: its own alias, or else its instrument as the text names it. */
  readonly name: string;
  readonly instrument: AldaInstrument;
  /** Among the parts, in the order in which they began. */
  readonly index: number;
  /** The one that is being written. */
  voice: Voice;
  /** What the crams around it multiply lengths by. */
  scale = 1;
  #group: { start: Voice; voices: Map<number, Voice> } | undefined;

  constructor(name: string, instrument: AldaInstrument, index: number) {
    this.name = name;
    this.instrument = instrument;
    this.index = index;
    this.voice = {
      time: 0,
      lastTime: -1,
      octave: 4,
      key: NO_KEY,
      transposition: 0,
      tempo: USUAL_QPM,
      duration: [{ denominator: 4, dots: 0 }],
      quantization: 0.9,
      volume: volumeOf('mf'),
      trackVolume: 100 / 127,
      panning: 0.5,
      channel: undefined,
      isChannelFixed: false,
      pass: 0,
      override: undefined,
      tempos: undefined,
      keys: undefined,
    };
  }

  /** The voice that the part would go on from: the one that ends last, or the newest if that ties. */
  get longest(): Voice {
    const voices = [...(this.#group?.voices.values() ?? [])];
    const newest = voices.at(-1) ?? this.voice;
    return voices.reduce((best, voice) => (voice.time > best.time ? voice : best), newest);
  }

  /** A new voice starts as the part stood before the first of its group. */
  enterVoice(number: number): void {
    const { start, voices } = (this.#group ??= { start: this.voice, voices: new Map() });
    this.voice = voices.get(number) ?? { ...start, override: undefined };
    voices.set(number, this.voice);
  }

  /** Does nothing outside a group of voices. */
  endVoices(): void {
    this.voice = this.longest;
    this.#group = undefined;
  }
}

/** From the oldest. */
export function listHistory<T>(newest: History<T> | undefined): History<T>[] {
  const list: History<T>[] = [];
  for (let each = newest; each; each = each.earlier) list.push(each);
  return list.reverse();
}
