import type { DeckPlan } from '../../mix/arrangement.js';
import { byStart, type Interval, overlaps } from '../../mix/span.js';
import { TempoMap } from '../../time/tempo-map.js';
import type { Frames } from '../../time/units.js';
import type { Programme } from '../protocol.js';
import { Lane } from './lane.js';
import type { Sounds } from './sounds.js';

/** The track as it now is, from which lanes are made. With no track, it is endless silence. */
export class Repertoire {
  frames: Frames = Infinity;
  tempo = new TempoMap([{ at: 0, bpm: 120 }]);
  #plans = new Map<string, DeckPlan>();
  readonly #sounds: Sounds;

  constructor(sounds: Sounds) {
    this.#sounds = sounds;
  }

  /** In the order of summing. */
  get keys(): string[] {
    return [...this.#plans.keys()];
  }

  set({ frames, tempo, decks }: Programme): void {
    this.frames = frames;
    this.tempo = new TempoMap(tempo);
    this.#plans = new Map(decks.map(({ key, plan }) => [key, plan ?? this.#plans.get(key)!]));
  }

  lane(key: string, from: Frames, lead: Frames): Lane {
    return new Lane(key, this.#plans.get(key)!, this.tempo, this.#sounds, from, lead);
  }

  /** The music that sounds within these parts of the mix: part by part, and in each the earliest first. */
  filesWithin(parts: readonly Interval[]): string[] {
    const files = parts.flatMap((part) =>
      [...this.#plans.values()]
        .flatMap(({ runs }) => runs.filter((run) => overlaps(run, part)))
        .sort(byStart)
        .map(({ file }) => file),
    );
    return [...new Set(files)];
  }
}
