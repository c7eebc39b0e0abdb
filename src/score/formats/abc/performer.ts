// Plays the spans of one voice into a track.
import { MAX_TICKS } from '../../limits.js';
import { emptyTrack, USUAL_QPM } from '../../make.js';
import type { Note, Score, ScoreTrack, Ticks } from '../../model.js';
import type { Source } from '../../source.js';
import { type Held, pairTies } from './ties.js';
import type { Item, Mark, Quarters, Setting, Sound, Span } from './written.js';

/** A span as it was played. */
export interface Played {
  span: Span;
  time: Ticks;
  duration: Ticks;
}

export class Performer {
  readonly track: ScoreTrack = emptyTrack();
  readonly played: Played[] = [];
  /** Each setting that it came to, and the one of its first note. */
  readonly settings: { time: Ticks; setting: Setting }[] = [];
  firstSetting: Setting | undefined;
  /** The verses that were sung, from 0. */
  readonly verses = new Set<number>();
  readonly #score: Score;
  readonly #source: Source;
  #tempo: Setting['tempo'];
  readonly #visits = new Map<Span, number>();
  #pass = 1;
  /** The open ties of each layer, and the place of the last. */
  readonly #held: Held[][] = [];
  #tieOffset = 0;
  #syllables: ReadonlyMap<Sound, string> | undefined;

  constructor(score: Score, tempo: Setting['tempo'], source: Source) {
    this.#score = score;
    this.#tempo = tempo;
    this.#source = source;
  }

  /** Gives the time at which they end. */
  play(spans: readonly Span[], start: Ticks): Ticks {
    let time = start;
    for (const span of spans) {
      this.#chooseVerse(span);
      let end = time;
      for (const [layer, items] of span.layers.entries())
        end = Math.max(end, this.#playLayer(span, items, layer, time));
      if (end > time) this.played.push({ span, time, duration: end - time });
      time = end;
    }
    return time;
  }

  /** The verse of this pass, or else the first that has words here. An ending is of the pass that led to it. */
  #chooseVerse(span: Span): void {
    const visit = (this.#visits.get(span) ?? 0) + 1;
    this.#visits.set(span, visit);
    this.#pass = span.endings ? Math.max(visit, this.#pass) : visit;
    const verse = span.verses?.has(this.#pass - 1)
      ? this.#pass - 1
      : span.verses?.keys().next().value;
    this.#syllables = verse === undefined ? undefined : span.verses!.get(verse);
    if (verse !== undefined) this.verses.add(verse);
  }

  #playLayer(span: Span, items: readonly Item[], layer: number, start: Ticks): Ticks {
    let position: Quarters = 0;
    let time = start;
    for (const item of items) {
      if (item.kind !== 'sound') {
        this.#mark(item, time);
        continue;
      }
      const end = start + Math.round((position + item.length) * this.#score.resolution);
      if (end > MAX_TICKS) {
        const cause = `the tune is longer than the limit of ${MAX_TICKS} ticks`;
        throw this.#source.error(cause, item.offset, 'out_of_range');
      }
      if (layer === 0) this.#follow(item.setting, time);
      this.#sound(item, layer, time, end, span.isContinuation ? NaN : position);
      position += item.length;
      time = end;
    }
    return time;
  }

  /** `position` is in its bar. */
  #sound(sound: Sound, layer: number, time: Ticks, end: Ticks, position: Quarters): void {
    const open = this.#held[layer] ?? [];
    const held = open.filter(({ note }) => note.time + note.duration === time);
    const tied = held.length > 0 ? pairTies(held, sound.heads, position === 0) : undefined;
    if ((tied?.size ?? 0) < open.length)
      this.#source.warn('a tie leads to no note of its pitch, and was left out', this.#tieOffset);

    const stillHeld: Held[] = (this.#held[layer] = []);
    for (const head of sound.heads) {
      let note: Note | undefined = tied?.get(head);
      if (!note) {
        note = {
          time,
          duration: 0,
          pitch: head.pitch,
          velocity: velocityOf(sound.setting, position),
        };
        if (head.name) note.name = head.name;
        this.track.notes.push(note);
        this.firstSetting ??= sound.setting;
      }
      note.duration = end - note.time;
      if (head.isTied) stillHeld.push({ head, note });
    }
    if (stillHeld.length > 0) this.#tieOffset = sound.offset;
    const text = this.#syllables?.get(sound);
    if (text) this.track.lyrics.push({ time, text });
  }

  #follow(setting: Setting, time: Ticks): void {
    if (setting !== this.settings.at(-1)?.setting) this.settings.push({ time, setting });
    if (setting.tempo === this.#tempo) return;
    this.#tempo = setting.tempo;
    this.#score.tempos.push({ time, qpm: setting.tempo?.qpm ?? USUAL_QPM });
  }

  #mark(mark: Mark, time: Ticks): void {
    if (mark.kind === 'control') this.track.controllers.push({ ...mark.control, time });
    else if (mark.kind === 'marker') this.#score.markers.push({ time, text: mark.text });
    else this.track.annotations.push({ time, annotation: mark.text, group: mark.kind });
  }
}

function velocityOf({ stress, metre }: Setting, position: Quarters): number {
  if (position === 0) return stress.first;
  const periods = (position * (metre?.denominator ?? 4)) / 4 / stress.period;
  return Math.abs(periods - Math.round(periods)) < 1e-6 ? stress.strong : stress.weak;
}
