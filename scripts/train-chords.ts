// Trains the default chord model on a corpus's train split, and prints its figures on dev.
// Build, run `node --import tsx scripts/train-chords.ts <folder>`, and build again.
// With `--folds n` it cross-validates within train, writes nothing, and leaves dev unread.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { adaptChordModel, labelChords, trainChordModel } from 'groovelog/score';
import { accuracy, readSplit } from './chords/corpus.ts';
import { exercises } from './chords/exercises.ts';

const OUTPUT = new URL('../src/score/analysis/chords/default-model.ts', import.meta.url);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { folds: { type: 'string' } },
});
const [folder] = positionals;
const folds = Number(values.folds ?? 0);
if (!folder || (values.folds !== undefined && !(Number.isInteger(folds) && folds > 1))) {
  console.error('usage: train-chords.ts <folder with expected.json> [--folds 2 or more]');
  process.exit(2);
}

const train = (songs) => trainChordModel([...songs, ...exercises(240)]);
const answers = (songs, model) => songs.map(({ score }) => labelChords(score, { model }));

function report(name, songs, given) {
  const figures = Object.entries(accuracy(songs, given)).map(
    ([what, share]) => `${what} ${share.toFixed(1)}`,
  );
  console.log(`${name}, ${songs.length} songs: ${figures.join(', ')}`);
}

const songs = await readSplit(folder, 'train');
if (folds > 0) {
  const [tried, plain, adapted] = [[], [], []];
  for (let fold = 0; fold < folds; fold++) {
    const held = songs.filter((_, i) => i % folds === fold);
    const model = await train(songs.filter((song) => !held.includes(song)));
    const scores = held.map(({ score }) => score);
    tried.push(...held);
    plain.push(...answers(held, model));
    adapted.push(...answers(held, await adaptChordModel(scores, { model })));
  }
  report('held out', tried, plain);
  report('after EM on their notes', tried, adapted);
} else {
  const rounded = (_, value) => {
    if (typeof value !== 'number') return value;
    return Number(Math.abs(value) < 0.1 ? value.toPrecision(2) : value.toPrecision(3));
  };
  const json = JSON.stringify(await train(songs), rounded);
  writeFileSync(
    OUTPUT,
    `// Made by scripts/train-chords.ts; do not edit. docs/chords.md credits the data and its labellers.
export const DEFAULT_MODEL_JSON: string =
  '${json}';
`,
  );
  const dev = await readSplit(folder, 'dev');
  report('dev', dev, answers(dev, JSON.parse(json)));
}
