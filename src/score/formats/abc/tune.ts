// All that is known of a tune while it is being read, and whom a field speaks of.
import { USUAL_VELOCITY } from '../../make.js';
import type { Controller, ScoreMetadata } from '../../model.js';
import type { Source } from '../../source.js';
import { NO_KEY } from './key.js';
import { type Budget, MAX_VOICES, pastLimit } from './limits.js';
import { Macros } from './macros.js';
import { Voice } from './voice.js';
import type { Mark, Passage, Setting, Stress } from './written.js';

export const evenStress = (velocity: number): Stress => ({
  first: velocity,
  strong: velocity,
  weak: velocity,
  period: 1,
});

export class Tune {
  readonly source: Source;
  readonly budget: Budget;
  readonly isStrict: boolean;
  section: 'file' | 'header' | 'body' = 'file';
  readonly metadata: ScoreMetadata = {};
  /** What the file's header says, for where the tune does not. */
  readonly fileMetadata: ScoreMetadata = {};
  /** What every voice starts from. The unit is 0 until a field or the end of the header gives one. */
  defaults: Setting = {
    unit: 0,
    metre: undefined,
    key: NO_KEY,
    tempo: undefined,
    stress: evenStress(USUAL_VELOCITY),
    propagation: 'pitch',
    octave: 0,
    clefOctave: 0,
    transpose: 0,
    midiTranspose: 0,
    channel: undefined,
    isPercussion: false,
  };
  /** Of the header, which may give the unit after it. */
  tempoField: Passage | undefined;
  /** The words of the tempo that it starts with. */
  tempoWords = '';
  /** Those that come before any voice. */
  readonly controls: Controller[] = [];
  readonly channelPrograms = new Map<number, number>();
  readonly drums = new Map<number, number>();
  readonly voices = new Map<string, Voice>();
  /** The header's P: field. */
  playOrder: Passage | undefined;
  /** The last label, and all so far. */
  part = '';
  readonly parts = new Set<string>();
  /** They wait for the next note or rest, since a V: field may come first. */
  readonly markers: Mark[] = [];
  /** What U: fields make of single characters. */
  readonly symbols = new Map<string, string>();
  readonly macros = new Macros();
  /** Whether `!` is only ever the end of a printed line. */
  breaksAtBang = false;
  /** Counts lines of music, with those that a backslash joins as one. */
  line = 0;
  /** The voice that was last named or written in. Until there is one, fields speak of all voices. */
  current: Voice | undefined;
  /** Whether any music has followed the last V: field. */
  hasMusicSinceVoice = false;

  constructor(source: Source, budget: Budget, isStrict: boolean) {
    this.source = source;
    this.budget = budget;
    this.isStrict = isStrict;
  }

  /** The voice that music goes to: with no V: field before it, the first. */
  get voice(): Voice {
    return this.current ?? this.select(this.firstId, 0);
  }

  get firstId(): string {
    return this.voices.keys().next().value ?? '1';
  }

  get setting(): Setting {
    return this.current?.setting ?? this.defaults;
  }

  select(id: string, offset: number): Voice {
    if (!this.voices.has(id)) {
      if (this.voices.size === MAX_VOICES)
        throw pastLimit(this.source, MAX_VOICES, 'voices', offset);
      this.voices.set(id, new Voice(id, this, this.source, this.budget));
    }
    this.hasMusicSinceVoice = false;
    return (this.current = this.voices.get(id)!);
  }

  /** For the current voice, or for all where there is none. */
  change(change: Partial<Setting>): void {
    if (this.current) this.current.change(change);
    else this.defaults = { ...this.defaults, ...change };
  }

  addControl(control: Controller, offset: number): void {
    const { current } = this;
    if (current && this.section === 'body') current.staff.add({ kind: 'control', control }, offset);
    else (current ?? this).controls.push(control);
  }
}
