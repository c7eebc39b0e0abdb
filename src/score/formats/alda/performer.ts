// Plays events into sounds. Where Alda does something odd, so does this: docs/alda.md has the list.
import { quote } from '../../../errors.js';
import type { Source } from '../../source.js';
import type { Action, Change, Of } from './actions.js';
import type { AldaEvent } from './ast.js';
import { Attributes } from './attributes.js';
import { Cursor } from './cursor.js';
import { isZero } from './durations.js';
import { costOf } from './forecast.js';
import { Lisp } from './lisp.js';
import { isOnPass, Measure } from './measure.js';
import type { Part } from './part.js';
import { Recording } from './recording.js';
import { Roster } from './roster.js';
import { Variables } from './variables.js';

/** A voice is a copy of its part's state, and dear enough in memory to be charged more. */
const VOICE_STEPS = 20;

/** After it throws, it is of no more use. */
export class Performer {
  readonly #cursor = new Cursor();
  readonly #lisp = new Lisp(this.#cursor);
  readonly #variables = new Variables(this.#cursor, this.#lisp);
  readonly #measure = new Measure(this.#cursor, this.#lisp, this.#variables);
  readonly roster = new Roster(this.#cursor);
  readonly attributes = new Attributes(this.#cursor);
  readonly recording = new Recording(this.#cursor);
  /** The time of each in milliseconds. */
  readonly markers = new Map<string, number>();
  /** Those that are being written. */
  parts: Part[] = [];
  #isInChord = false;

  /** Goes on from where the last text ended. */
  perform(events: AldaEvent[], source: Source): void {
    this.#cursor.start(source);
    for (const event of events) {
      const { steps, notes } = costOf(event, this.#variables.find);
      this.#cursor.visit(event, 0);
      this.recording.foresee(notes);
      this.#cursor.foresee(steps);
      this.#play(event);
    }
  }

  #play(event: Action): void {
    this.#cursor.visit(event, this.parts.length || 1);
    switch (event.type) {
      case 'note':
      case 'rest':
        return this.#note(event);
      case 'call':
        return this.#play(this.#lisp.eventOf(event));
      case 'attribute':
        if (!event.isGlobal) return this.#set(event.change);
        return this.attributes.setGlobal(this.#now('a global attribute'), event.change);
      case 'octave': {
        const { octave } = event;
        if (typeof octave === 'number') return this.#set({ kind: 'octave', value: octave });
        return this.#set({ kind: octave === 'up' ? 'octaveUp' : 'octaveDown' });
      }
      case 'part':
        for (const part of this.parts) part.endVoices();
        this.parts = this.roster.declare(event.names, event.alias);
        return;
      case 'voice':
        this.#cursor.spend(VOICE_STEPS * this.parts.length);
        return this.parts.forEach((part) => part.enterVoice(event.number));
      case 'endVoices':
        return this.parts.forEach((part) => part.endVoices());
      case 'marker':
        if (this.parts.length === 0) throw this.#cursor.error('a marker must be in a part');
        this.markers.set(event.name, this.#now('a marker'));
        return;
      case 'atMarker':
        return this.#jump(event.name);
      case 'definition':
        return this.#variables.define(event);
      case 'variable':
        return this.#play(this.#variables.get(event));
      case 'captured':
        return this.#cursor.within(event.source, () => this.#playAll(event.events));
      case 'sequence':
      case 'voices':
        return this.#playAll(event.events);
      case 'chord':
        return this.#chord(event);
      case 'cram':
        return this.#cram(event);
      case 'repeat':
        return this.#repeat(event);
      case 'ending':
        return this.#ending(event);
      case 'barline':
    }
  }

  #playAll(events: Action[]): void {
    for (const event of events) this.#playInner(event);
  }

  #playInner(event: Action): void {
    this.#cursor.enter();
    this.#play(event);
    this.#cursor.leave();
  }

  #set(change: Change): void {
    if (this.parts.length === 0) this.#cursor.warn('attributes before the first part do nothing');
    for (const part of this.parts) this.attributes.setLocal(part, change);
  }

  #catchUp(): void {
    for (const part of this.parts) this.attributes.catchUp(part);
  }

  #now(what: string): number {
    const time = this.parts[0]?.voice.time ?? 0;
    if (this.parts.every(({ voice }) => voice.time === time)) return time;
    throw this.#cursor.error(`${what} needs one time, but the parts of this group are at several`);
  }

  #jump(marker: string): void {
    const time = this.markers.get(marker);
    if (time === undefined) throw this.#cursor.error(`the marker ${quote(marker)} is not defined`);
    this.#catchUp();
    for (const { voice } of this.parts) this.recording.move(voice, time);
  }

  #note(event: Of<'note' | 'rest'>): void {
    if (this.parts.length === 0) this.#cursor.warn('notes before the first part are not played');
    if (!this.#isInChord) this.#catchUp();
    this.#checkLength(event);
    for (const part of this.parts) {
      const { voice } = part;
      voice.duration = event.duration ?? voice.duration;
      const length = this.#measure.length(undefined, voice) * part.scale;
      if (event.type === 'note') this.recording.sound(part, event, length);
      if (!this.#isInChord) this.recording.move(voice, voice.time + length);
    }
  }

  #checkLength({ duration }: Of<'note' | 'rest' | 'cram'>): void {
    if (!duration) return;
    if (duration.length > 1) this.#cursor.spend(duration.length);
    if (duration.some(isZero)) throw this.#cursor.error('a length cannot be 0');
  }

  /** What follows it starts when its shortest note or rest ends. */
  #chord({ events }: Of<'chord'>): void {
    this.#catchUp();
    const { parts } = this;
    const shortest = parts.map(() => Infinity);
    this.#isInChord = true;
    for (const event of events) {
      const given = event.type === 'note' || event.type === 'rest' ? event.duration : undefined;
      this.#cursor.spend(parts.length);
      parts.forEach(({ voice, scale }, i) => {
        shortest[i] = Math.min(shortest[i]!, this.#measure.length(given, voice) * scale);
      });
      this.#play(event);
    }
    this.#isInChord = false;
    parts.forEach(({ voice }, i) => this.recording.move(voice, voice.time + shortest[i]!));
  }

  #cram(cram: Of<'cram'>): void {
    this.#checkLength(cram);
    const before = this.parts.map((part) => {
      const { scale, voice } = part;
      const outer = this.#measure.length(cram.duration, voice);
      part.scale = (scale / this.#measure.inside(cram, voice)) * outer;
      return { part, scale, duration: voice.duration };
    });
    this.#playAll(cram.events);
    for (const { part, scale, duration } of before) {
      part.scale = scale;
      part.voice.duration = cram.duration ?? duration;
    }
  }

  #repeat({ event, times }: Of<'repeat'>): void {
    const outer = this.parts.map(({ voice }) => voice.pass);
    for (let pass = 1; pass <= times; pass++) {
      for (const { voice } of this.parts) voice.pass = pass;
      this.#playInner(event);
    }
    this.parts.forEach(({ voice }, i) => (voice.pass = outer[i] ?? 0));
  }

  #ending(ending: Of<'ending'>): void {
    const { parts } = this;
    if (parts.length > 1)
      this.#cursor.warn('a group plays an ending once for each of its parts, as in Alda');
    for (const part of parts)
      if (isOnPass(ending, part.voice.pass, this.#cursor)) this.#playInner(ending.event);
  }
}
