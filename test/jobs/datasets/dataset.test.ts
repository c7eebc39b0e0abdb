import {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatScore, readScore, ScoreDataset } from 'groovelog/score';
import { findScores } from '#src/jobs/datasets/find-scores.js';
import { fails } from '../../support/fails.ts';
import { part, richScore, scoreOf } from '../../support/scores.ts';
import { scratch } from '../../support/scratch.ts';

const single = (pitch, format = 'midi') => formatScore(scoreOf([part([[0, 4, pitch]])]), format);
const tune = (number, music = 'C') => `X:${number}\nK:C\n${music}|\n\n`;
const book = (count) => Array.from({ length: count }, (_, i) => tune(i + 1)).join('');
const idsOf = ({ items }) => items.map(({ id }) => id);
const entriesOf = (cache) =>
  readdirSync(cache, { recursive: true })
    .map((name) => join(cache, name))
    .filter((path) => statSync(path).isFile());

function folderOf(files, root = scratch()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

async function pitchesOf(dataset) {
  const pitches = [];
  for await (const score of dataset) pitches.push(score.tracks[0].notes[0].pitch);
  return pitches;
}

test('finds scores by extension, and by content where the extension is common', async () => {
  const root = folderOf({
    'b/Z.MID': single(60),
    'a.json': Buffer.from(`\ufeff${String(single(60, 'json'))}`, 'utf16le'),
    'a.xml': single(60, 'musicxml'),
    'a.yml': single(60, 'yaml'),
    'muspy.json': '{"metadata": {"schema_version": "0.1"}, "resolution": 24}',
    'video.json': '{"resolution": 1080}',
    'pom.xml': '<?xml version="1.0"?><project/>',
    'ci.yaml': 'jobs: []',
    'notes.txt': '',
    '.hidden.mid': '',
    '__MACOSX/b.mid': '',
  });
  symlinkSync(root, join(root, 'b/loop'));
  symlinkSync(dirname(root), join(root, 'b/up'));
  symlinkSync(join(root, 'b'), join(root, 'alias'));
  symlinkSync(folderOf({ 'far.abc': tune(1) }), join(root, 'outside'));
  symlinkSync('nowhere', join(root, 'lost.json'));
  const { files, failures } = await findScores([join(root, 'notes.txt'), root, join(root, 'b')]);
  assert.equal(files.map((path) => relative(root, path)).slice(0, 7), [
    'notes.txt',
    'a.json',
    'a.xml',
    'a.yml',
    'b/Z.MID',
    'muspy.json',
    'outside/far.abc',
  ]);
  assert.is(files.length, 7);
  assert.equal(
    failures.map(({ path }) => relative(root, path)),
    ['lost.json'],
  );
});

test('gives an item for each file and tune, and a reason for each failure', async () => {
  const root = folderOf({
    'rich.mid': formatScore(richScore(), 'midi'),
    'book.abc': tune(7, 'D') + tune(3, 'C/0') + tune(3, 'E') + tune(1, 'F'),
    'bad.mid': 'no music',
    'from-abc.json': formatScore(
      scoreOf([part([[0, 4, 50]])], { metadata: { sourceFormat: 'abc' } }),
      'json',
    ),
  });
  symlinkSync('nowhere', join(root, 'lost.mid'));
  for (const [convertedCount, cache] of [[4], [0], [4, false]]) {
    const progress = [];
    const dataset = await ScoreDataset.open(root, { cache, onProgress: (p) => progress.push(p) });
    assert.equal(idsOf(dataset), [
      'book.abc#7',
      'book.abc#3.2',
      'book.abc#1',
      'from-abc.json',
      'rich.mid',
    ]);
    assert.equal(await pitchesOf(dataset), [62, 64, 65, 50, 60]);
    assert.equal(
      await dataset.get(4),
      JSON.parse(JSON.stringify(await readScore(join(root, 'rich.mid')))),
    );
    assert.equal(
      dataset.failures.map(({ id, code }) => `${id} ${code}`),
      ['bad.mid invalid_argument', 'book.abc#3 invalid_argument', 'lost.mid not_found'],
    );
    assert.match(dataset.failures[1].message, /^line 7, column \d+ of/);
    assert.is(dataset.convertedCount, convertedCount);
    assert.equal(progress.at(-1), { done: 5, total: 5 });
    await fails(dataset.get(5), 'out_of_range', /no score 5 in a dataset of 5/);
  }
  await fails(ScoreDataset.open(join(root, 'bad.mid')), 'not_found', /bad\.mid/);
  await fails(ScoreDataset.open(root, { extensions: ['mid'] }), 'invalid_argument', /extensions/);
});

test('the cache notices a change that keeps the size and the time, and forgets removed files', async () => {
  const root = folderOf({ 'a.mid': single(60), 'b.mid': single(61), 'c.mid': single(62) });
  utimesSync(join(root, 'a.mid'), 1000, 1000);
  const before = await ScoreDataset.open(root);
  folderOf({ 'a.mid': single(70) }, root);
  utimesSync(join(root, 'a.mid'), 1000, 1000);
  rmSync(join(root, 'c.mid'));
  const after = await ScoreDataset.open(root);
  assert.equal([await pitchesOf(after), after.convertedCount], [[70, 61], 1]);
  assert.is(entriesOf(join(root, '.groovelog-cache')).length, 2);
  await fails(before.get(0), 'io_error', /"a.mid" has changed/);
});

test('the cache survives damage, removal, an abort and a place that cannot be written', async () => {
  const root = folderOf({ 'a.mid': single(60), 'b.abc': tune(1, 'D') + tune(2, 'E') });
  const cache = scratch();
  const stop = new AbortController();
  const onProgress = ({ done }) => done === 1 && stop.abort('enough');
  const options = { cache, workerThreadCount: 1, signal: stop.signal, onProgress };
  assert.is(await ScoreDataset.open(root, options).catch((reason) => reason), 'enough');
  const held = await ScoreDataset.open(root, { cache });
  assert.is(held.convertedCount, 1);

  const flip = (at) => (path) => {
    const bytes = readFileSync(path);
    bytes[(at + bytes.length) % bytes.length] ^= 0x41;
    writeFileSync(path, bytes);
  };
  for (const harm of [
    flip(3),
    flip(70),
    flip(-9),
    (path) => truncateSync(path, 5),
    (path) => rmSync(path),
  ]) {
    for (const open of [() => held, () => ScoreDataset.open(root, { cache })]) {
      for (const path of entriesOf(cache)) harm(path);
      assert.equal(await pitchesOf(await open()), [60, 62, 64]);
    }
  }

  const warnings = [];
  const blocked = { cache: join(root, 'a.mid'), onWarning: (message) => warnings.push(message) };
  assert.equal(await pitchesOf(await ScoreDataset.open(root, blocked)), [60, 62, 64]);
  assert.equal(
    warnings.map((message) => /kept in memory/.test(message)),
    [true],
  );
});

test('splits follow from the seed and the id alone', async () => {
  const all = await ScoreDataset.open(folderOf({ 'b.abc': book(300) }));
  const shares = { train: 0.8, validation: 0.1, test: 0.1 };
  const parts = all.split(shares, { seed: 1 });
  // From Python: int(sha256(f"1\nb.abc#{n}").hexdigest()[:12], 16) / 2**48 < 0.1
  assert.equal(
    parts.test.items.slice(0, 6).map(({ tune }) => tune),
    [2, 15, 40, 60, 65, 73],
  );
  assert.equal(
    Object.values(parts)
      .flatMap(({ items }) => items)
      .sort((a, b) => a.tune - b.tune),
    all.items,
  );
  assert.not.equal(idsOf(all.split(shares, { seed: 2 }).test), idsOf(parts.test));

  const isEarly = ({ tune }) => tune <= 200;
  const fewer = all.filter(isEarly).split({ test: 0.1, validation: 0.1, train: 0.8 }, { seed: 1 });
  for (const name in shares) assert.equal(idsOf(fewer[name]), idsOf(parts[name].filter(isEarly)));

  const again = parts.test.split({ a: 0.5, b: 0.5 }, { seed: 1 });
  assert.ok(Math.min(again.a.length, again.b.length) > parts.test.length / 4);
  const exact = all.split({ ...shares, none: 0 }, { exact: true });
  assert.equal(
    [exact.train, exact.validation, exact.test, exact.none].map((p) => p.length),
    [240, 30, 30, 0],
  );
  const groupBy = ({ tune }) => `${tune % 10}`;
  const grouped = all.split(shares, { groupBy, exact: true }).test;
  assert.equal([grouped.length, new Set(grouped.items.map(groupBy)).size], [30, 1]);

  await fails(
    () => all.split({ train: 0.8, test: 0.1 }),
    'invalid_argument',
    /add up to 1, not 0.9/,
  );
  await fails(() => all.split({ train: 2, test: -1 }), 'invalid_argument', /train must be/);
});

test.run();
