// What passes between a player and its audio worker. Commands go in batches, each of which takes effect
// before one block, so that decks started together stay together.
import type { Failure } from '../actors/failure.js';
import type { DeckPlan } from '../mix/arrangement.js';
import type { EffectSettings } from '../mix/live/settings.js';
import type { Interval } from '../mix/span.js';
import type { Performance } from '../score/synth/performance.js';
import type { SynthSettings } from '../score/synth/settings.js';
import type { TempoChange } from '../time/tempo-map.js';
import type { Frames } from '../time/units.js';
import type { Booking } from './agenda.js';

export interface Buffering {
  readonly bufferFrames: Frames;
  readonly bufferCount: number;
}

export interface DeviceChoice {
  readonly device?: string | number;
  readonly sampleRate?: number;
}

export interface Setup extends Buffering {
  readonly output:
    { type: 'null' } | { type: 'stream'; isPaced: boolean } | ({ type: 'device' } & DeviceChoice);
  readonly stream: SharedArrayBuffer;
  readonly marks: SharedArrayBuffer;
  readonly meter: SharedArrayBuffer;
}

/** A track as the worker plays it. */
export interface Programme {
  readonly frames: Frames;
  readonly tempo: readonly TempoChange[];
  /** Decks with one key sound the same. The plan is left out where the last programme had the key. */
  readonly decks: readonly { readonly key: string; readonly plan?: DeckPlan }[];
  /** The pitched notes, once they have been rehearsed. */
  readonly performance?: Performance;
}

/** A track's music goes by its path, and a live deck's or a sample's by the number of that. */
export type SoundId = string | number;

/** The strip that is no deck's. */
export const MASTER = 0;

export type Command =
  | { type: 'open' | 'play' | 'pause' | 'abandon' | 'taken' | 'close' }
  | { type: 'seek'; frame: Frames }
  | { type: 'loop'; loop: Interval | undefined }
  | { type: 'programme'; programme: Programme }
  /** With no samples, the sound is let go. */
  | { type: 'sound'; id: SoundId; padded?: Float32Array }
  | { type: 'addDeck'; deck: number; marks: SharedArrayBuffer }
  | { type: 'playDeck' | 'pauseDeck' | 'removeDeck'; deck: number }
  | { type: 'cueDeck'; deck: number; frame: Frames }
  | { type: 'driveDeck'; deck: number; speed: number; keylock: boolean; bpm?: number }
  | { type: 'gain'; strip: number; gain: number }
  /** With no settings, the effect is taken out. */
  | { type: 'effect'; strip: number; id: number; settings?: EffectSettings }
  | { type: 'fire'; id: number; gain: number; at?: Frames }
  | { type: 'hush'; id: number }
  /** It is answered with the synth's presets. */
  | { type: 'addSynth'; id: number; settings: SynthSettings }
  /** Has the track's synth load what these notes need. It is answered with warnings. */
  | { type: 'rehearse'; settings: SynthSettings; performance: Performance }
  | { type: 'midi'; id: number; message: number[] }
  | { type: 'removeSynth'; id: number }
  /** Gives a live session its synth, in place of any before. It is answered with the presets. */
  | { type: 'soloist'; settings: SynthSettings }
  | { type: 'book'; bookings: readonly Booking[] }
  | { type: 'strike'; bytes: readonly number[] }
  /** Ends the soloist's notes; abruptly, with no time to die away. */
  | { type: 'release'; isAbrupt: boolean };

/** One with a `call` is answered once its effect is heard. */
export type Request = Command & { call?: number };

export type Notice =
  | { type: 'done'; call: number; failure?: Failure; value?: unknown }
  /** The track's music that is needed soon, the most urgent first. */
  | { type: 'want'; files: readonly string[] }
  /** Samples that the worker has let go. It collects its garbage too seldom to free them itself. */
  | { type: 'spent'; padded: Float32Array }
  /** For a stream. Each is answered by `taken`. */
  | { type: 'block'; samples: Float32Array }
  /** `calls` is the last call that the worker had been given when it came to the end. */
  | { type: 'ended'; calls: number }
  | { type: 'deckEnded'; deck: number; calls: number }
  | { type: 'failed'; failure: Failure };
