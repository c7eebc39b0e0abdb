// Decides when things sound, and puts them on the stage.
import type { Beats } from '../../../time/units.js';
import type { Stage } from '../../language.js';
import { MAX_STAGE_BEATS } from '../../limits.js';
import { overLimit } from '../over-limit.js';
import { REST } from './note-names.js';

/** How notes are played. It lasts from one evaluation to the next. */
export interface Manner {
  readonly velocity: number;
  /** From 0 to 15. */
  readonly channel: number;
  /** The time from one note to the next. */
  readonly beats: Beats;
  /** The percentage of that time for which a note sounds. */
  readonly quant: number;
}

export const USUAL_MANNER: Manner = { velocity: 80, channel: 0, beats: 1, quant: 90 };

export class Performer {
  /** Where everything so far has ended. */
  end: Beats = 0;
  /** Whether anything has gone to the stage. */
  hasPlayed = false;
  /** Where phrases that are written side by side start. */
  #start: Beats = 0;
  readonly #stage: Stage;

  constructor(
    stage: Stage,
    public manner: Manner,
  ) {
    this.#stage = stage;
  }

  /** Makes whatever comes next start there. */
  moveTo(at: Beats): void {
    this.#start = this.end = at;
  }

  followOn(): void {
    this.moveTo(this.end);
  }

  /** Plays chords in turn. A layer starts with the layer before it; anything else follows on. */
  play(chords: number[][], isLayer: boolean, changes: Partial<Manner> = {}): void {
    const { velocity, channel, beats, quant } = { ...this.manner, ...changes };
    const start = this.place(isLayer);
    const duration = (beats * quant) / 100;
    this.end = Math.max(this.end, start + chords.length * beats);
    // Here, the word that makes the evaluation too long is the one that is blamed.
    if (this.end > MAX_STAGE_BEATS) throw overLimit(MAX_STAGE_BEATS, 'beats in one evaluation');
    chords.forEach((pitches, index) => {
      const at = start + index * beats;
      for (const pitch of pitches)
        if (pitch !== REST) this.#stage.note({ pitch, at, duration, velocity, channel });
    });
    if (!isLayer) this.followOn();
  }

  /** Sends a message on the current channel. */
  send(status: number, data: number[], isLayer: boolean): void {
    this.#stage.send([status | this.manner.channel, ...data], { at: this.place(isLayer) });
  }

  /** The beat for something that is about to go to the stage. */
  place(isLayer: boolean): Beats {
    this.hasPlayed = true;
    if (!isLayer) this.followOn();
    return this.#start;
  }

  /** Makes the last note's unsounded end, and closing rests, part of the evaluation. */
  finish(): void {
    if (this.end > 0) this.#stage.extend({ at: this.end });
  }
}
