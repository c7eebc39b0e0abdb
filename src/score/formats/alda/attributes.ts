// Sets attributes: a part's own at once, and global ones as each part comes to their time.
import { quote } from '../../../errors.js';
import { DRUM_CHANNEL } from '../../make.js';
import type { Change } from './actions.js';
import type { Cursor } from './cursor.js';
import type { Part } from './part.js';
import { NO_KEY } from './pitches.js';
import { Timeline } from './timeline.js';

const CONCERT_A = 440;

export class Attributes {
  /** At their times in milliseconds. */
  readonly globals = new Timeline<{ time: number; change: Change }>();
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** For one part, from now. */
  setLocal(part: Part, change: Change): void {
    const { voice } = part;
    this.#apply(part, change);
    voice.override = change.kind;
    if (part.index > 0 || (change.kind !== 'tempo' && change.kind !== 'modulation')) return;
    this.#cursor.countChange();
    voice.tempos = { time: voice.time, value: voice.tempo, earlier: voice.tempos };
  }

  /** For every part, as it passes this time. One that has been written past it stays as it is. */
  setGlobal(time: number, change: Change): void {
    this.#cursor.countChange();
    this.globals.add(time, { time, change });
  }

  /** Applies the global ones that a part passed in its last move. */
  catchUp(part: Part): void {
    const { voice } = part;
    for (const { change } of this.globals.between(voice.lastTime, voice.time)) {
      this.#cursor.spend(1);
      if (change.kind !== voice.override) this.#apply(part, change);
    }
    voice.override = undefined;
  }

  #apply({ voice, instrument, name }: Part, change: Change): void {
    switch (change.kind) {
      case 'octaveUp':
      case 'octaveDown':
        voice.octave += change.kind === 'octaveUp' ? 1 : -1;
        return;
      case 'modulation':
        voice.tempo *= change.value;
        return;
      case 'dynamic':
        voice.volume = change.value;
        return;
      case 'duration':
        voice.duration = change.value;
        return;
      case 'channel':
        if (change.value === DRUM_CHANNEL && !instrument.isDrum)
          throw this.#cursor.error(`channel 9 is for percussion, so ${quote(name)} cannot have it`);
        voice.channel = change.value;
        voice.isChannelFixed = true;
        return;
      case 'referencePitch':
        if (change.value !== CONCERT_A)
          this.#cursor.warn("the reference pitch changes nothing, as in Alda's own MIDI");
        return;
      case 'key':
      case 'transposition': {
        if (change.kind === 'key') voice.key = change.value;
        else voice.transposition = change.value;
        const { time, key, transposition, keys } = voice;
        if (key === NO_KEY) return;
        this.#cursor.countChange();
        voice.keys = { time, value: { key, transposition }, earlier: keys };
        return;
      }
      default:
        voice[change.kind] = change.value;
    }
  }
}
