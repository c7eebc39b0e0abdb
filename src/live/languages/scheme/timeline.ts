// One evaluation's music, in milliseconds. It becomes beats only at the end, when all its tempos are
// known, so that a note keeps its length even if the tempo changes while it sounds.
import { GroovelogError } from '../../../errors.js';
import { lastAtOrBelow } from '../../../time/search.js';
import type { Stage } from '../../language.js';
import { MAX_EVENTS, MAX_STAGE_BEATS } from '../../limits.js';

const PART = 'scheme';
export const MINUTE_MS = 60_000;

type Happening =
  | { pitch: number; velocity: number; channel: number; ms: number }
  | { bytes: number[] }
  | { bpm: number };

/** Drops the noise of adding fractions, so that three triplets end on the beat. */
const tidy = (beats: number) => Math.round(beats * 1e9) / 1e9;

export class Timeline {
  /** Where `sleep-ms` has got to. */
  cursor = 0;
  /** The last that was set. */
  tempo: number;
  /** The end of the last `play-*`. */
  #played = 0;
  #end = 0;
  /** The length so far, to refuse it at the form that makes it too long. The stage has the last word. */
  #beats = 0;
  readonly #events: (Happening & { at: number })[] = [];

  constructor(readonly stage: Stage) {
    this.tempo = stage.tempo;
  }

  /** Where the next `play-*` starts. */
  get next(): number {
    return Math.max(this.cursor, this.#played);
  }

  sleep(ms: number): void {
    this.#reach((this.cursor += ms));
  }

  /** Takes the next `ms` for a `play-*`, and gives their start. */
  take(ms: number): number {
    const start = this.next;
    this.#reach((this.#played = start + ms));
    return start;
  }

  moveTo(at: number): void {
    this.cursor = this.#played = at;
  }

  add(at: number, happening: Happening): void {
    if (this.#events.push({ ...happening, at }) <= MAX_EVENTS) return;
    throw new GroovelogError('out_of_range', `over the limit of ${MAX_EVENTS} notes and messages`);
  }

  /** Puts it all on the stage. */
  finish(): void {
    const { stage } = this;
    const beatAt = this.#tempoMap();
    const place = (ms: number) => ({ at: tidy(beatAt(ms)), part: PART });
    for (const event of this.#events) {
      const where = place(event.at);
      if ('bpm' in event) stage.setTempo(event.bpm, where);
      else if ('bytes' in event) stage.send(event.bytes, where);
      else {
        const { pitch, velocity, channel, at, ms } = event;
        const duration = tidy(place(at + ms).at - where.at);
        stage.note({ pitch, velocity, channel, duration, ...where });
      }
    }
    if (this.#end > 0) stage.extend(place(this.#end));
  }

  #reach(at: number): void {
    if (at <= this.#end) return;
    this.#beats += ((at - this.#end) * this.tempo) / MINUTE_MS;
    this.#end = at;
    if (tidy(this.#beats) > MAX_STAGE_BEATS)
      throw new GroovelogError('out_of_range', `over the limit of ${MAX_STAGE_BEATS} beats`);
  }

  #tempoMap(): (ms: number) => number {
    const spans = [{ at: 0, beat: 0, bpm: this.stage.tempo }];
    const beatIn = ({ at, beat, bpm }: (typeof spans)[number], ms: number) =>
      beat + ((ms - at) * bpm) / MINUTE_MS;
    const changes = this.#events.filter((event) => 'bpm' in event);
    for (const { at, bpm } of changes.toSorted((a, b) => a.at - b.at))
      spans.push({ at, bpm, beat: beatIn(spans.at(-1)!, at) });
    const starts = spans.map(({ at }) => at);
    return (ms) => beatIn(spans[lastAtOrBelow(starts, ms)]!, ms);
  }
}
