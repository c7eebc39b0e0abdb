// Supervised training: the tables are counted, and then the networks are fitted around them.
import * as v from 'valibot';
import { fields, integer, parse } from '../../../validate.js';
import { Counts, naiveTables } from './counts.js';
import { lastSounding } from './evidence.js';
import { type ChordExample, type LabelledBeat, labelledBeats } from './examples.js';
import { Fitter, PASSAGE } from './fit.js';
import { type ChordModel, FORMAT, VERSION } from './model.js';
import { NONE, rootOf, UNKNOWN } from './names.js';
import { PITCH_SHAPE, RHYTHM_SHAPE, type Shape, sizeOf } from './network.js';
import { SONGS, stepper, WORK_OPTIONS, type WorkOptions } from './work.js';

/** At the start. It falls evenly to 0. */
const RATE = 0.006;
/** Observations in each row of the tables before any are counted. */
const SMOOTHING = 6;

/** What `trainChordModel` takes. */
export interface TrainChordModelOptions extends WorkOptions {
  /** Passes over the examples. The default is 8. */
  epochs?: number;
  /** The same seed and examples give the same model. The default is 1. */
  seed?: number;
}

const OPTIONS = fields({
  ...WORK_OPTIONS,
  epochs: v.optional(integer(1, 10_000), 8),
  seed: v.optional(integer(0, 2 ** 32 - 1), 1),
});

/** Makes a model from labelled scores. */
export async function trainChordModel(
  examples: ChordExample[],
  options: TrainChordModelOptions = {},
): Promise<ChordModel> {
  const { epochs, seed, ...work } = parse(OPTIONS, options, 'trainChordModel options');
  const given = parse(SONGS, examples, 'the examples');
  const step = stepper(work, given.length * (epochs + 1));
  const counts = new Counts(naiveTables(), SMOOTHING);
  const songs: LabelledBeat[][] = [];
  for (const [i, example] of given.entries()) {
    songs.push(labelledBeats(example, `examples[${i}]`));
    count(songs[i]!, counts);
    await step();
  }

  const random = seeded(seed);
  const initial = (shape: Shape) =>
    Array.from({ length: sizeOf(shape) }, () => (random() - 0.5) / 4);
  const model: ChordModel = {
    format: FORMAT,
    version: VERSION,
    tables: counts.tables(),
    weights: { pitch: initial(PITCH_SHAPE), rhythm: initial(RHYTHM_SHAPE) },
  };
  const fitter = new Fitter(model);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const passages = songs
      .flatMap((song) => passagesOf(song, random))
      .map((beats) => ({ beats, order: random() }))
      .sort((a, b) => a.order - b.order);
    for (let part = 0, i = 0; part < songs.length; part++) {
      for (; i * songs.length < passages.length * (part + 1); i++)
        fitter.learn(passages[i]!.beats, RATE * (1 - (epoch + i / passages.length) / epochs));
      await step();
    }
  }
  return { ...model, weights: fitter.weights };
}

function count(song: LabelledBeat[], counts: Counts): void {
  const last = lastSounding(song.map(({ frame }) => frame));
  song.forEach(({ frame, chord, key }, t) => {
    counts.addScale(frame, key, 1, t === last);
    if (chord === UNKNOWN) return;
    counts.addTones(frame, chord, 1);
    const before = song[t - 1]?.chord ?? NONE;
    if (t > 0 && chord === before) return;
    counts.addPick(key, chord, 1);
    if (before !== UNKNOWN) counts.addMove(key, rootOf(before), rootOf(chord), 1);
  });
}

/** Cut at changes of key, and otherwise at other places in each epoch. */
function passagesOf(song: LabelledBeat[], random: () => number): LabelledBeat[][] {
  const offset = Math.floor(random() * PASSAGE);
  const passages: LabelledBeat[][] = [];
  song.forEach((beat, t) => {
    if (t % PASSAGE === offset || beat.key !== song[t - 1]?.key) passages.push([]);
    passages.at(-1)!.push(beat);
  });
  return passages;
}

/**
 * A linear congruential generator, from 0 up to 1.
 * The training scripts make their exercises with it too.
 */
export function seeded(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
