// The emission side of the model: how well each beat fits each chord and each key.
import type { Features } from './features.js';
import type { Frame } from './frames.js';
import type { ChordModel, Tables } from './model.js';
import { CHORDS, KEYS, modeOf, NONE, pitchClass, QUALITIES } from './names.js';
import { Network, PITCH_SHAPE, RHYTHM_SHAPE } from './network.js';

/** What a beat's worth of one pitch class counts for. Notes are far from independent draws. */
const TONE_WEIGHT = 0.3;
const SCALE_WEIGHT = 0.2;
/** Log scores are held within this of the best, so that no path underflows. */
const RANGE = 40;

/** Of one beat. */
export interface Evidence {
  /** A factor for each chord, and one for each key. */
  chords: Float64Array;
  keys: Float64Array;
  /** The log of what was divided out of `chords`. */
  offset: number;
  /** The probability that a new chord is drawn here. */
  change: number;
}

/** Room for the hidden units of one beat: for each root, and then for the rhythm. */
export const makeUnits = (): Float64Array[] =>
  Array.from(
    { length: 13 },
    (_, i) => new Float64Array((i < 12 ? PITCH_SHAPE : RHYTHM_SHAPE).hidden),
  );

/** The beat whose bass the `endings` table speaks of. */
export const lastSounding = (frames: Frame[]): number =>
  frames.findLastIndex(({ lowest }) => lowest !== Infinity);

export class Emissions {
  readonly pitch: Network;
  readonly rhythm: Network;
  readonly #logs: Pick<Tables, 'tones' | 'scales' | 'endings'>;
  readonly #pair = new Float64Array(2);

  constructor({ tables, weights }: ChordModel) {
    this.pitch = new Network(PITCH_SHAPE, weights.pitch);
    this.rhythm = new Network(RHYTHM_SHAPE, weights.rhythm);
    // Against an even spread, which is what no chord emits.
    const logs = (rows: number[][], weight: number) =>
      rows.map((row) => row.map((p) => weight * Math.log(12 * p)));
    this.#logs = {
      tones: logs(tables.tones, TONE_WEIGHT),
      scales: logs(tables.scales, SCALE_WEIGHT),
      endings: logs(tables.endings, 1),
    };
  }

  ofSong(frames: Frame[], features: Features[]): Evidence[] {
    const units = makeUnits();
    const last = lastSounding(frames);
    return frames.map((frame, t) => this.ofBeat(frame, features[t]!, units, t === last));
  }

  ofBeat(frame: Frame, features: Features, units: Float64Array[], isLast = false): Evidence {
    const chords = new Float64Array(CHORDS);
    const keys = new Float64Array(KEYS);
    if (frame.isSilent)
      return { chords: chords.fill(1, NONE), keys: keys.fill(1), offset: 0, change: 0.5 };

    const { tones, scales, endings } = this.#logs;
    for (let root = 0; root < 12; root++)
      this.pitch.run(features.pitch, root, units[root]!, chords, root * QUALITIES);
    this.rhythm.run(features.rhythm, 0, units[12]!, this.#pair, 0);
    chords[NONE] = this.#pair[1]!;

    frame.sounding.forEach((share, c) => {
      for (let root = 0; root < 12 && share > 0; root++) {
        const interval = pitchClass(c - root);
        for (let q = 0; q < QUALITIES; q++)
          chords[root * QUALITIES + q]! += share * tones[q]![interval]!;
        keys[root]! += share * scales[0]![interval]!;
        keys[12 + root]! += share * scales[1]![interval]!;
      }
    });
    for (let key = 0; key < KEYS; key++) {
      const ending = isLast ? endings[modeOf(key)]![pitchClass(frame.lowest - key)]! : 0;
      keys[key] = Math.exp(keys[key]! + ending);
    }
    let offset = -Infinity;
    for (let c = 0; c < CHORDS; c++) offset = Math.max(offset, chords[c]!);
    for (let c = 0; c < CHORDS; c++) chords[c] = Math.exp(Math.max(-RANGE, chords[c]! - offset));
    const odds = Math.exp(Math.max(-RANGE / 2, Math.min(RANGE / 2, this.#pair[0]!)));
    return { chords, keys, offset, change: odds / (1 + odds) };
  }
}
