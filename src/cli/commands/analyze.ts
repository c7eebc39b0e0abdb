import { setImmediate as nextTurn } from 'node:timers/promises';
import { clockTime } from '../../audio/picture/time-axis.js';
import { asGroovelogError, within } from '../../errors.js';
import { nameOfFile } from '../../files/text.js';
import { findScores } from '../../jobs/datasets/find-scores.js';
import {
  estimateKey,
  labelChords,
  metrics,
  readScores,
  type Score,
  statistics,
} from '../../score.js';
import { notesOf } from '../../score/make.js';
import { counted, type OutputOptions, report, warn, withProgress } from '../output.js';

interface AnalyzeOptions extends OutputOptions {
  encoding?: string;
  chords: boolean;
}

type Analysis = ReturnType<typeof analyse>;

const WIDTH = 100;

export async function run(paths: string[], options: AnalyzeOptions): Promise<void> {
  const { files, failures } = await findScores(paths);
  if (files.length + failures.length === 0)
    failures.push({ path: paths[0]!, message: 'no scores were found' });
  const scores: Analysis[] = [];
  for (const { message } of failures) warn(message);
  await withProgress(
    'Analysing',
    async ({ signal, onProgress }) => {
      for (const [done, path] of files.entries()) {
        onProgress?.({ done, total: files.length });
        try {
          for (const score of await readScores(path, {
            encoding: options.encoding,
            onWarning: warn,
          })) {
            const analysis = within(nameOfFile(path), () => analyse(path, score, options.chords));
            if (options.json) scores.push(analysis);
            else report(options, analysis, () => describe(analysis));
            await nextTurn(undefined, { signal });
          }
        } catch (error) {
          signal?.throwIfAborted();
          const message = asGroovelogError(error).message.split('\n', 1)[0]!;
          failures.push({ path, message });
          warn(message);
        }
      }
    },
    'files',
  );
  report(options, { scores, failures }, () => []);
  if (failures.length > 0) process.exitCode = 1;
}

function analyse(path: string, score: Score, hasChords: boolean) {
  const figures = {
    path,
    title: score.metadata.title,
    statistics: statistics(score),
    metrics: metrics(score),
  };
  // Drums and notes of no length have no key.
  const hasKey =
    hasChords &&
    score.tracks.some(
      (track) => !track.isDrum && notesOf(track).some(({ duration }) => duration > 0),
    );
  return {
    ...figures,
    key: hasKey ? estimateKey(score) : undefined,
    chords: hasChords ? labelChords(score) : undefined,
  };
}

function* describe({ path, title, statistics, metrics, key, chords }: Analysis): Generator<string> {
  const { notes, tracks, seconds, tempoRange } = statistics;
  const short = (value: number) => String(Number(value.toFixed(3)));
  const tempo = [...new Set(tempoRange.map(Math.round))].join(' to ');
  yield title ? `${path}: ${title}` : path;
  yield `  ${counted(notes, 'note')} in ${counted(tracks.length, 'track')}, ${clockTime(Math.round(seconds))}, ${tempo} BPM`;
  if (key) yield `  key: ${key.key}`;
  const figures = Object.entries(metrics).flatMap(([name, value]) =>
    typeof value === 'number' ? `${name} ${short(value)}` : [],
  );
  yield* wrapped('metrics', figures);
  if (chords?.length)
    yield* wrapped(
      'chords',
      chords.map(({ start, label }) => `${clockTime(Math.floor(start))} ${label}`),
    );
}

function* wrapped(heading: string, items: string[]): Generator<string> {
  let line = `  ${heading}:`;
  for (const [i, item] of items.entries()) {
    if (line.length + item.length + 2 > WIDTH) {
      yield line;
      line = '   ';
    }
    line += ` ${item}${i < items.length - 1 ? ',' : ''}`;
  }
  yield line;
}
