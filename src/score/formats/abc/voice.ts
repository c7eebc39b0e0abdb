// One voice of a tune, while it is being read.
import type { Controller } from '../../model.js';
import type { Source } from '../../source.js';
import type { Budget } from './limits.js';
import { Lyrics } from './lyrics.js';
import { Accidentals } from './pitch.js';
import { Rhythm } from './rhythm.js';
import { Staff } from './staff.js';
import type { Setting, Sound } from './written.js';

export class Voice {
  readonly id: string;
  name: string | undefined;
  readonly staff: Staff;
  readonly rhythm: Rhythm;
  readonly lyrics: Lyrics;
  readonly accidentals = new Accidentals();
  /** Those that the header gives it, which come before any repeat or part. */
  readonly controls: Controller[] = [];
  /** The drum that a written pitch stands for. */
  readonly drums = new Map<number, number>();
  /** What a tie would follow. */
  last: Sound | undefined;
  readonly #tune: { defaults: Setting };
  /** What it says itself. The header may go on after the voice is named, so the two are joined late. */
  readonly #own: Partial<Setting> = {};
  #joined: { defaults: Setting; setting: Setting } | undefined;

  constructor(id: string, tune: { defaults: Setting }, source: Source, budget: Budget) {
    this.id = id;
    this.#tune = tune;
    this.staff = new Staff(source, budget);
    this.rhythm = new Rhythm(source);
    this.lyrics = new Lyrics(source);
  }

  get setting(): Setting {
    const { defaults } = this.#tune;
    if (this.#joined?.defaults !== defaults)
      this.#joined = { defaults, setting: { ...defaults, ...this.#own } };
    return this.#joined.setting;
  }

  change(change: Partial<Setting>): void {
    Object.assign(this.#own, change);
    this.#joined = undefined;
    if (change.key) this.accidentals.clear();
  }
}
