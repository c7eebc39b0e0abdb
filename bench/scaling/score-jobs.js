import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { judgePlay } from 'groovelog/input';
import * as scores from 'groovelog/score';
import { scoreOf, times } from './inputs.js';
import { withEditor } from './project-jobs.js';

/** As many as a long song has. */
const NOTES = 4000;
const FORMATS = ['midi', 'musicxml', 'mxl', 'abc', 'alda', 'midicapl', 'json', 'yaml'];

const onScore = (work, size = NOTES) => ({
  size,
  unit: 'notes',
  run: (notes, folder) => work(scoreOf(notes), folder),
});

function jobsOf(format) {
  const size = format === 'yaml' ? NOTES / 4 : NOTES;
  const write = (score, folder) => scores.writeScore(score, join(folder, 'score'), { format });
  const read = {
    size,
    unit: 'notes',
    prepare: (notes, folder) => write(scoreOf(notes), folder),
    run: (_notes, folder) => scores.readScore(join(folder, 'score'), { format }),
  };
  const writing = [`write ${format}`, onScore(write, size)];
  // MidicaPL has no reader.
  return format === 'midicapl' ? [writing] : [writing, [`read ${format}`, read]];
}

function osuChart(notes) {
  const points = times(Math.ceil(notes / 20), (i) => `${2000 * i},${500 - (i % 3)},4,1,0,100,1,0`);
  const hits = times(notes, (i) => `${64 + 128 * (i % 4)},192,${100 * i},1,0,0:0:0:0:`);
  const head = ['osu file format v14', '[General]', 'Mode: 3', '[Difficulty]', 'CircleSize:4'];
  return [...head, '[TimingPoints]', ...points, '[HitObjects]', ...hits].join('\n');
}

function stepManiaChart(notes) {
  const marks = (make) => times(Math.ceil(notes / 20), make).join();
  const [bpms, stops] = [marks((i) => `${20 * i}=${240 + (i % 3)}`), marks((i) => `${20 * i}=0.1`)];
  const measures = times(Math.ceil(notes / 4), () => '1000\n0100\n0010\n0001\n').join(',\n');
  return `#BPMS:${bpms};\n#STOPS:${stops};\n#NOTES:dance-single::Hard:9::\n${measures};\n`;
}

const importChart = (name, textOf) => ({
  size: NOTES,
  unit: 'notes',
  prepare: (notes, folder) => writeFileSync(join(folder, name), textOf(notes)),
  run: (notes, folder) =>
    withEditor(folder, async (editor) => {
      await editor.importChart(join(folder, name));
      assert(editor.notes.rows().length >= notes);
    }),
});

function judge(count) {
  const notes = times(count, (i) => ({ rail: i % 4, time: 100_000 * i }));
  const inputs = notes.flatMap(({ rail, time }) => [
    { rail, time: time + 9000, pressed: true },
    { rail, time: time + 50_000, pressed: false },
  ]);
  const { hits } = judgePlay({ notes, inputs, rule: { hitWindow: 50_000, missWindow: 80_000 } });
  assert.equal(hits.length, count);
}

const dataset = {
  size: 100,
  unit: 'files',
  prepare(files, folder) {
    for (let i = 0; i < files; i++)
      writeFileSync(join(folder, `${i}.mid`), scores.formatScore(scoreOf(100, i), 'midi'));
  },
  async run(files, folder) {
    let count = 0;
    for await (const _ of await scores.ScoreDataset.open(folder)) count++;
    assert.equal(count, files);
  },
};

export const jobs = {
  ...Object.fromEntries(FORMATS.flatMap(jobsOf)),
  'import and export a score': onScore((score, folder) =>
    withEditor(folder, async (editor) => {
      await editor.importScore(score);
      await editor.exportScore();
    }),
  ),
  'metrics and tensors': onScore((score) => {
    const coarse = scores.changeResolution(score, 24);
    scores.metrics(coarse);
    for (const kind of ['note', 'event', 'pianoRoll'])
      scores.fromRepresentation(scores.toRepresentation(coarse, kind), kind);
  }),
  chords: onScore((score) => scores.labelChords(score)),
  'piano roll': onScore((score) => scores.pianoRollSvg(score)),
  notation: onScore((score) => scores.notationSvgs(score), 200),
  synth: onScore((score, folder) => scores.synthesizeToFile(score, join(folder, 'a.wav')), 1000),
  'import osu!mania': importChart('a.osu', osuChart),
  'import StepMania': importChart('a.sm', stepManiaChart),
  judge: { size: 5 * NOTES, unit: 'notes', run: judge },
  dataset,
};
