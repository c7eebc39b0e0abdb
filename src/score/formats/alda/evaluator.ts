import type { Score, Tempo } from '../../model.js';
import type { Source } from '../../source.js';
import type { AldaEvent } from './ast.js';
import { temposOf } from './grid.js';
import { parseAlda } from './parser.js';
import { Performer } from './performer.js';
import type { AldaSound } from './recording.js';
import { scoreOf, tempoChangesOf } from './to-score.js';

/** A part as it stands. */
export interface AldaPart {
  /** Its own alias, or else its instrument as the text names it. */
  name: string;
  /** The instrument's full name. */
  instrument: string;
  /** Its General MIDI program. */
  program: number;
  /** Whether the next notes go to it. */
  isCurrent: boolean;
  /** Where those start, in milliseconds. */
  time: number;
}

/** One Alda score, which may be written piece by piece. All that it gives is plain data. */
export class AldaEvaluator {
  readonly #pieces: { source: Source; events: AldaEvent[] }[] = [];
  #performer: Performer | undefined;

  /** Goes on from where the last text ended, and gives the notes that this one adds. If it throws, nothing has changed. */
  feed(source: Source): AldaSound[] {
    const events = parseAlda(source);
    const performer = this.#played();
    const known = performer.recording.sounds.length;
    this.#performer = undefined;
    performer.perform(events, source);
    this.#performer = performer;
    this.#pieces.push({ source, events });
    return performer.recording.sounds.slice(known);
  }

  /** The events of each text so far. Their offsets are in that text. */
  get syntax(): AldaEvent[][] {
    return this.#pieces.map(({ events }) => events);
  }

  /** Every note so far, in the order of writing. */
  get sounds(): readonly AldaSound[] {
    return this.#played().recording.sounds;
  }

  /** In the order in which they began. */
  get parts(): AldaPart[] {
    const performer = this.#played();
    const current = new Set(performer.parts);
    return performer.roster.parts.map((part) => ({
      name: part.name,
      instrument: part.instrument.name,
      program: part.instrument.program,
      isCurrent: current.has(part),
      time: part.voice.time,
    }));
  }

  /** The score's tempos, at their times in milliseconds. The first is at 0. */
  get tempos(): Tempo[] {
    return temposOf(tempoChangesOf(this.#played()));
  }

  /** The times at which the text sets them, also to what they are already. */
  get tempoTimes(): number[] {
    const changes = tempoChangesOf(this.#played());
    return changes.flatMap(({ time, change }) =>
      change.kind === 'tempo' || change.kind === 'modulation' ? time : [],
    );
  }

  /** The time of each in milliseconds. */
  get markers(): ReadonlyMap<string, number> {
    return this.#played().markers;
  }

  /** A new score of all so far. Its resolution may differ from the last one's. */
  toScore(): Score {
    return scoreOf(this.#played());
  }

  /** A text that failed half way is undone by playing the good ones again. */
  #played(): Performer {
    if (this.#performer) return this.#performer;
    const performer = new Performer();
    for (const { events, source } of this.#pieces) performer.perform(events, source);
    return (this.#performer = performer);
  }
}
