import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import type { Score } from '../../score/model.js';
import { callback, fields, flag, parse, satisfying } from '../../validate.js';
import type { DatasetInfo } from './info.js';
import {
  type DatasetFailure,
  type DatasetItem,
  loadFolder,
  type OpenDatasetOptions,
  type Shelf,
  type Slot,
} from './load.js';
import { placesOf, rangesOf } from './split.js';

/** What `ScoreDataset.split` takes. */
export interface SplitOptions {
  /** An integer or text. The default is 0. */
  seed?: number | string;
  /** Items for which it gives the same text stay together, such as the takes of one piece. */
  groupBy?: (item: DatasetItem) => string;
  /** Makes the sizes as near to the shares as can be. A new item may then move one across each boundary. */
  exact?: boolean;
}

const INTEGER = satisfying<number>('an integer', Number.isInteger);
const SEED = satisfying<number | string>(
  'an integer or text',
  (seed) => typeof seed === 'string' || Number.isSafeInteger(seed),
);
const SPLIT_OPTIONS = fields({
  seed: v.optional(SEED, 0),
  groupBy: v.optional(callback<(item: DatasetItem) => unknown>()),
  exact: v.optional(flag, false),
});
const GROUP = v.string('text');
/** Scores that are being read while an iteration's caller works on one. */
const READ_AHEAD = 2;

/** The scores in a folder, in order of path. It holds nothing open, so there is nothing to close. */
export class ScoreDataset implements AsyncIterable<Score> {
  /** What each score is, in the order of `get`. */
  readonly items: readonly DatasetItem[];
  /** What could not be read in the whole folder, and is therefore not among the items. */
  readonly failures: readonly DatasetFailure[];
  /** The name, licence and source of a dataset that `downloadDataset` made. */
  readonly info: DatasetInfo | undefined;
  /** Files that had to be read when it was opened, since the cache did not have them. */
  readonly convertedCount: number;
  readonly #shelf: Shelf;
  readonly #slots: readonly Slot[];
  /** The splits that led here. Without it, a part that is split again by its seed would fall to one side. */
  readonly #lineage: string;

  /** Converts, on the pool, whatever the cache lacks. A file that fails does not stop the others. */
  static async open(folder: string, options: OpenDatasetOptions = {}): Promise<ScoreDataset> {
    const { shelf, slots } = await loadFolder(folder, options);
    return new ScoreDataset(shelf, slots, '');
  }

  private constructor(shelf: Shelf, slots: readonly Slot[], lineage: string) {
    this.items = Object.freeze(slots.map(({ item }) => item));
    this.failures = shelf.failures;
    this.info = shelf.info;
    this.convertedCount = shelf.convertedCount;
    this.#shelf = shelf;
    this.#slots = slots;
    this.#lineage = lineage;
  }

  /** The number of scores. */
  get length(): number {
    return this.#slots.length;
  }

  /** A new copy of a score, counted from 0. */
  async get(index: number): Promise<Score> {
    const slot = this.#slots[parse(INTEGER, index, 'the index')];
    if (!slot) {
      const message = `there is no score ${index} in a dataset of ${this.length}`;
      throw new GroovelogError('out_of_range', message);
    }
    const score = await this.#shelf.cache.read(slot.file, slot.index);
    const resolution = this.info?.resolution ?? score.resolution;
    // Bars that were counted at the wrong resolution give way to those of the time signatures.
    return resolution === score.resolution ? score : { ...score, resolution, barlines: [] };
  }

  /** Every score in order, with only a few in memory. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Score, void> {
    const coming: Promise<Score>[] = [];
    for (let next = 0; next < this.length || coming.length > 0;) {
      while (next < this.length && coming.length <= READ_AHEAD) {
        const score = this.get(next++);
        // A failure is thrown in its turn, or never if the loop is left.
        score.catch(() => {});
        coming.push(score);
      }
      yield await coming.shift()!;
    }
  }

  /** The items that pass a test, as a dataset. */
  filter(test: (item: DatasetItem) => unknown): ScoreDataset {
    parse(callback(), test, 'the test');
    const slots = this.#slots.filter(({ item }) => test(item));
    return new ScoreDataset(this.#shelf, slots, this.#lineage);
  }

  /**
   * Divides it by shares that add up to 1, such as `{ train: 0.8, test: 0.2 }`. An item's part follows
   * from the seed and its id alone: it is the same on every machine, whatever else is in the folder.
   */
  split<Name extends string>(
    shares: Record<Name, number>,
    options: SplitOptions = {},
  ): Record<Name, ScoreDataset> {
    const ranges = rangesOf(shares);
    const { seed, groupBy, exact } = parse(SPLIT_OPTIONS, options, 'split options');
    const keys = this.items.map((item) =>
      groupBy ? parse(GROUP, groupBy(item), 'what groupBy gives') : item.id,
    );
    const salt = `${this.#lineage}${seed}`;
    const owners = placesOf(keys, salt, exact).map((at) => ranges.find(({ end }) => at < end));
    const parts = ranges.map((range) => {
      const slots = this.#slots.filter((_, i) => owners[i] === range);
      return [range.name, new ScoreDataset(this.#shelf, slots, `${salt}\n${range.name}\n`)];
    });
    return Object.fromEntries(parts) as Record<Name, ScoreDataset>;
  }
}
