import { MAX_NOTES } from '../../limits.js';
import { DRUM_CHANNEL } from '../../make.js';
import type { Of } from './actions.js';
import { Channels } from './channels.js';
import type { Cursor } from './cursor.js';
import { MAX_HOURS } from './limits.js';
import type { Part, Voice } from './part.js';
import { midiOf, nameOf } from './pitches.js';

/** A note as Alda plays it. Times are milliseconds, and the levels go from 0 to 1. */
export interface AldaSound {
  /** An index into the parts. */
  part: number;
  channel: number;
  pitch: number;
  time: number;
  /** As it is written. */
  duration: number;
  /** As it is heard, after quantization. */
  audible: number;
  volume: number;
  trackVolume: number;
  panning: number;
  /** How it was spelled, such as `Db4`. */
  name?: string;
}

/** What has been played. */
export class Recording {
  /** In the order in which they were written. */
  readonly sounds: AldaSound[] = [];
  /** The latest time that any voice has reached, in milliseconds. */
  end = 0;
  readonly #cursor: Cursor;
  readonly #channels: Channels;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    this.#channels = new Channels(cursor);
  }

  /** Adds a note of so many milliseconds where a part now is, unless none of it is heard. */
  sound(part: Part, note: Of<'note'>, duration: number): void {
    const { voice } = part;
    const { time, volume, trackVolume, panning } = voice;
    const audible = note.isSlurred ? duration : duration * voice.quantization;
    this.#check(time + Math.max(duration, audible));
    if (audible === 0) return;
    const pitch = midiOf(note.pitch, voice);
    if (pitch < 0 || pitch > 127)
      throw this.#cursor.error(`this note has the pitch ${pitch}, but MIDI's go from 0 to 127`);
    const sound: AldaSound = {
      part: part.index,
      channel: DRUM_CHANNEL,
      pitch,
      time,
      duration,
      audible,
      volume,
      trackVolume,
      panning,
    };
    this.foresee(1);
    this.sounds.push(sound);
    if (part.instrument.isDrum) return;
    this.#channels.assign(sound, part);
    const name = nameOf(note.pitch, voice);
    if (name) sound.name = name;
  }

  /** Throws if so many more notes would be too many. */
  foresee(notes: number): void {
    if (this.sounds.length + notes > MAX_NOTES) throw this.#cursor.overLimit(MAX_NOTES, 'notes');
  }

  /** Takes a voice to a time. */
  move(voice: Voice, time: number): void {
    this.#check(time);
    voice.lastTime = voice.time;
    voice.time = time;
    if (time > this.end) this.end = time;
  }

  #check(time: number): void {
    if (!(time <= MAX_HOURS * 3_600_000)) throw this.#cursor.overLimit(MAX_HOURS, 'hours');
  }
}
