// The commands of one channel, which plays every track that was given it.
import { byTime, DRUM_CHANNEL, notesOf } from '../../make.js';
import type { Controller, ScoreTrack, Ticks, TimedText } from '../../model.js';
import type { Bars } from '../../notation/bars.js';
import { spell } from '../../notation/pitch.js';
import { runsOf } from '../../notation/snap.js';
import { settingsOf } from '../../notation/sound.js';
import { type Heard, type Step, stepsOf } from '../../notation/steps.js';
import { decimal, inOrder, type Units } from '../../notation/units.js';
import type { Problems } from '../../problems.js';
import { effectOf, lengthOf, nameOf, syllableOf, TICK } from './write-words.js';

const [MIDICA_VELOCITY, MIDICA_PERCENT] = [64, 95];
/** In ticks. With the rounding of both ends, a length is within 0.01 quarter note. */
const TOLERANCE = 2;

interface Played extends Heard {
  program: number;
}

export interface Setting {
  bars: Bars;
  /** The nearest of Midica's ticks. */
  units: (ticks: Ticks) => Units;
  /** Where global commands bring all channels together. */
  meetings: readonly Units[];
  problems: Problems;
}

/** The lines of one step. */
export interface Passage {
  start: Units;
  /** Whether it only lets time pass. */
  isIdle: boolean;
  lines: string[];
}

const command = (channel: number, what: string, length: string, options: string[] = []) =>
  `${String(channel).padEnd(3)}${what.padEnd(12)} ${length.padEnd(8)} ${options.join(', ')}`.trimEnd();

export class Channel {
  /** Whether a heard length differs from the note's. */
  hasMoved = false;
  readonly #number: number;
  readonly #tracks: ScoreTrack[];
  readonly #setting: Setting;
  #velocity = MIDICA_VELOCITY;
  #percent = MIDICA_PERCENT;
  #program: number;

  constructor(number: number, tracks: ScoreTrack[], setting: Setting) {
    [this.#number, this.#tracks, this.#setting] = [number, tracks, setting];
    this.#program = tracks[0]!.program;
  }

  *passages(lyrics: TimedText[]): Generator<Passage, void> {
    const { bars, units, meetings, problems } = this.#setting;
    const timed = <T extends { time: Ticks }>(list: T[]) =>
      list.map((each) => ({ ...each, time: units(each.time) })).sort(byTime);
    const controls = timed(this.#tracks.flatMap(({ controllers }) => controllers));
    const syllables = new Map<Units, string>();
    for (const { time, text } of timed(lyrics))
      if (text !== '') syllables.set(time, (syllables.get(time) ?? '') + text);
    const stops = inOrder([...meetings, ...syllables.keys(), controls.at(-1)?.time ?? 0]);
    const measure = (from: Units, to: Units) => (to - from) / TICK;
    const touch = { percent: MIDICA_PERCENT, measure, tolerance: TOLERANCE };
    let next = 0;
    for (const step of stepsOf(this.#notes(), stops, bars, touch)) {
      const { start, end } = step;
      const lines: string[] = [];
      for (let each; (each = controls[next]) && (each.time < end || each.time === start); next++)
        lines.push(...this.#flowOf(each, start));
      const syllable = syllables.get(start);
      const sung = syllable === undefined ? [] : [`l=${syllableOf(syllable, problems)}`];
      const isIdle = lines.length + sung.length + step.strokes.length === 0;
      yield { start, isIdle, lines: lines.concat(this.#linesOf(step, sung)) };
    }
  }

  #notes(): Played[] {
    const { units, problems } = this.#setting;
    const notes = this.#tracks.flatMap((track) => {
      const changes = settingsOf(track).filter(({ kind }) => kind === 'program');
      let next = 0;
      return notesOf(track).map((note): Played => {
        while (next < changes.length && changes[next]!.time <= note.time) next++;
        const start = units(note.time);
        const end = Math.max(start + TICK, units(note.time + note.duration));
        const program = changes[next - 1]?.value ?? track.program;
        return { start, end, heard: (end - start) / TICK, note, program };
      });
    });
    const ends = new Map<number, Units>();
    for (const { start, end, note } of notes.sort((a, b) => a.start - b.start)) {
      if (start < (ends.get(note.pitch) ?? 0))
        problems.warn('Midica ends a note early where its pitch is struck again on its channel');
      if (note.velocity === 0) problems.warn('a velocity of 0 was written as 1');
      this.hasMoved ||= note.duration === 0;
      ends.set(note.pitch, end);
    }
    return notes;
  }

  /** A flow waits for as long as its command's length, and does not move the channel's time. */
  #flowOf(control: Controller, start: Units): string[] {
    const [effect, call] = effectOf(control) ?? [];
    if (effect === undefined) return [];
    if (control.time === start) return [command(this.#number, `${effect}.${call}`, '/4')];
    return [command(this.#number, `${effect}.wait.${call}`, lengthOf(control.time - start))];
  }

  /** Every command but the last has the option `m`, which leaves the channel's time where it is. */
  #linesOf({ start, end, strokes }: Step<Played>, sung: string[]): string[] {
    const { key } = this.#setting.bars.at(start);
    const ordered = strokes.toSorted((a, b) => b.end - a.end);
    const alike = ({ of, end: until, percent }: (typeof strokes)[0]) =>
      `${until} ${percent} ${of.note.velocity} ${of.program}`;
    const chords = [...runsOf(ordered, alike)];
    const needsRest = ordered.at(-1)?.end !== end;
    const lines = chords.flatMap((chord, i) => {
      const { of, end: until, percent } = chord[0]!;
      const velocity = Math.max(1, of.note.velocity);
      const heard = Math.round(((until - start) / TICK) * (percent / 100));
      this.hasMoved ||= chord.some((stroke) => stroke.of.heard !== heard);
      const options = [
        ...(velocity === this.#velocity ? [] : [`v=${velocity}`]),
        ...(percent === this.#percent ? [] : [`d=${decimal(percent, 9)}%`]),
        ...(needsRest || i < chords.length - 1 ? ['m'] : []),
      ];
      const change =
        of.program === this.#program ? [] : [`INSTRUMENT ${this.#number} ${of.program}`];
      [this.#velocity, this.#percent, this.#program] = [velocity, percent, of.program];
      const names = chord.map(({ of: { note } }) =>
        this.#number === DRUM_CHANNEL ? note.pitch : nameOf(spell(note, key), note.pitch),
      );
      if (strokes.length === 1) options.push(...sung);
      return [...change, command(this.#number, names.join('/'), lengthOf(until - start), options)];
    });
    // A chord would repeat a syllable for each of its notes, so a rest of no length carries it.
    if (sung.length > 0 && strokes.length !== 1)
      lines.unshift(command(this.#number, '-', '-', sung));
    if (needsRest && end > start) lines.push(command(this.#number, '-', lengthOf(end - start)));
    return lines;
  }
}
