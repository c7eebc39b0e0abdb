// One voice of a part. It follows what Alda will remember, and writes only what changes.
import type { Note } from '../../model.js';
import type { Bars } from '../../notation/bars.js';
import type { Output } from '../../notation/output.js';
import { alterIn, type Key, signsOf, spell } from '../../notation/pitch.js';
import type { Heard, Step } from '../../notation/steps.js';
import { decimal, type Units } from '../../notation/units.js';
import { ALDA_VELOCITY, keyNameOf, loudnessOf } from './write-attributes.js';
import type { Timeline } from './write-clock.js';
import { millisecondsOf, valueOf } from './write-lengths.js';

export const ALDA_QUANT = 90;
const [BARS_PER_LINE, FULL_LINE, MAX_LINE] = [4, 56, 96];

/** Words that stand before the first step at or after their time. */
export interface Cue {
  time: Units;
  text: string;
}

export interface Setting {
  bars: Bars;
  timeline: Timeline;
  out: Output;
  indent: string;
  /** Whether the notes are a performance's, so that whole milliseconds will do. */
  isPlayed: boolean;
}

export class VoiceWriter {
  readonly #setting: Setting;
  #line = '';
  #barsInLine = 0;
  /** Bars of rest that are not yet written, and the length of each. */
  #silence = { count: 0, length: '' };
  /** How far Alda's clock is behind the score's. A length in milliseconds makes it up. */
  #lateMs = 0;
  #octave: number | undefined;
  #length: string | undefined;
  #percent = ALDA_QUANT;
  #velocity = ALDA_VELOCITY;
  #tempo: string;
  #key: Key;

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#tempo = setting.timeline.tempoAt(0);
    this.#key = setting.bars.at(0).key;
  }

  /** The cues are in order. */
  write(steps: Iterable<Step<Heard>>, cues: readonly Cue[]): void {
    const { bars, timeline } = this.#setting;
    let nextCue = 0;
    for (const step of steps) {
      const [tempo, { key }] = [timeline.tempoAt(step.start), bars.at(step.start)];
      if (tempo !== this.#tempo) this.#put(`(tempo ${tempo})`);
      if (key !== this.#key) this.#put(`(key-sig ${keyNameOf(key)})`);
      [this.#tempo, this.#key] = [tempo, key];
      for (let cue; (cue = cues[nextCue]) && cue.time <= step.start; nextCue++) this.#put(cue.text);
      if (step.end > step.start) this.#writeStep(step);
    }
    this.#putSilence();
    this.#endLine();
  }

  #writeStep({ start, end, strokes }: Step<Heard>): void {
    const { bars, timeline } = this.#setting;
    const [bar, last] = [bars.at(start), bars.at(end - 1)];
    const advance = this.#lengthOf(start, end);
    this.#lateMs += timeline.msBetween(start, end) - advance.ms;
    if (strokes.length === 0 && start === bar.start && end === bar.end && advance.isValue) {
      if (advance.text !== this.#silence.length) this.#putSilence();
      this.#silence = { count: this.#silence.count + 1, length: advance.text };
      return;
    }
    this.#putSilence();
    const members = strokes.map(({ of, end: until, percent }) => {
      const length = until === end ? advance.text : this.#heldFor(start, until, advance.ms);
      return this.#noteOf(of.note, percent) + this.#changed(length);
    });
    // A chord lasts as long as its shortest member, which may be a rest.
    if (!strokes.some((stroke) => stroke.end === end))
      members.push(`r${this.#changed(advance.text)}`);
    this.#put(members.join('/'));
    if (end === last.end || (last !== bar && !advance.isValue)) this.#endBar();
  }

  /** Of a step, tied over any bar lines. */
  #lengthOf(start: Units, end: Units): { text: string; ms: number; isValue: boolean } {
    const { bars, timeline, isPlayed } = this.#setting;
    const ms = timeline.msBetween(start, end);
    const crossed = bars.list.slice(bars.indexAt(start), bars.indexAt(end - 1));
    const edges = [start, ...crossed.map((bar) => bar.end), end];
    const values = edges.slice(1).map((edge, i) => valueOf(edge - edges[i]!, isPlayed));
    if (timeline.isSteady(start, end) && !values.includes(undefined))
      return { text: values.join('~|'), ms, isValue: true };
    const wanted = Math.max(ms / 2, ms + this.#lateMs);
    const written = isPlayed && wanted >= 2 ? Math.round(wanted) : wanted;
    const text = millisecondsOf(written);
    return { text, ms: parseFloat(text), isValue: false };
  }

  /** The length of a note that outlasts its step, which rounding must not make the shorter. */
  #heldFor(start: Units, end: Units, stepMs: number): string {
    const { timeline, isPlayed } = this.#setting;
    const ms = timeline.msBetween(start, end);
    const value =
      ms >= stepMs && timeline.isSteady(start, end) ? valueOf(end - start, isPlayed) : undefined;
    return value ?? millisecondsOf(Math.max(stepMs, isPlayed && ms >= 2 ? Math.round(ms) : ms));
  }

  #changed(length: string): string {
    const isSame = length === this.#length && !length.includes('|');
    this.#length = length;
    return isSame ? '' : length;
  }

  /** With the attributes and the octave marks that it needs. */
  #noteOf(note: Note, percent: number): string {
    const { letter, alter, octave } = spell(note, this.#key);
    let text = '';
    if (percent !== this.#percent) text += `(quant ${decimal(percent, percent < 1 ? 12 : 10)}) `;
    if (note.velocity !== this.#velocity) text += `${loudnessOf(note.velocity)} `;
    const leap = octave - (this.#octave ?? Infinity);
    if (Math.abs(leap) <= 1) text += signsOf(leap, '>', '<');
    else text += octave < 0 ? `o0 ${'<'.repeat(-octave)}` : `o${octave} `;
    [this.#percent, this.#velocity, this.#octave] = [percent, note.velocity, octave];
    const sign = alter === alterIn(this.#key, letter) ? '' : signsOf(alter, '+', '-') || '_';
    return text + letter.toLowerCase() + sign;
  }

  #putSilence(): void {
    const { count, length } = this.#silence;
    if (count === 0) return;
    this.#silence = { count: 0, length: '' };
    this.#length = undefined;
    this.#put(count > 1 ? `r${length}*${count}` : `r${length}`);
    this.#endBar(count);
  }

  #put(word: string): void {
    this.#putSilence();
    if (this.#line.length + word.length > MAX_LINE) {
      // The bar that does not fit moves to the next line, or is broken if it is alone.
      const cut = this.#barsInLine > 0 ? this.#line.lastIndexOf(' |') + 2 : this.#line.length;
      const carried = this.#line.slice(cut + 1);
      this.#line = this.#line.slice(0, cut);
      this.#endLine();
      this.#line = carried;
    }
    this.#line += this.#line === '' ? word : ` ${word}`;
  }

  #endBar(count = 1): void {
    this.#line += ' |';
    this.#barsInLine += count;
    if (this.#barsInLine >= BARS_PER_LINE || this.#line.length > FULL_LINE) this.#endLine();
  }

  #endLine(): void {
    if (this.#line !== '') this.#setting.out.line(this.#setting.indent + this.#line);
    [this.#line, this.#barsInLine] = ['', 0];
  }
}
