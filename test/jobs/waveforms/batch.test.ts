import {
  copyFileSync,
  createReadStream,
  mkdirSync,
  readdirSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { generateWaveforms } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../../support/fails.ts';
import { contentOf, filesIn } from '../../support/folders.ts';
import { wavFile } from '../../support/project.ts';
import { scratch } from '../../support/scratch.ts';

const song = await wavFile(50_000, (frame) => Math.sin(frame / 900), scratch('a.wav'));
const other = await wavFile(50_000, (frame) => Math.sin(frame / 500), scratch('a.wav'));
const counts = ({ made, skipped, failed }) => [made, skipped, failed];

function folderOf(...names) {
  const folder = scratch();
  for (const name of names) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    copyFileSync(song, join(folder, name));
  }
  return folder;
}

test('a folder is walked whole, and what is no audio is passed over', async () => {
  const names = ['a.MP3', 'a.wav', 'b/c/no extension', 'b/曲.flac'];
  const folder = folderOf(...names, '.hidden/a.wav', '._a.wav');
  writeFileSync(join(folder, 'cover.jpg'), 'a picture');
  writeFileSync(join(folder, 'README'), 'words');
  symlinkSync(folder, join(folder, 'b/loop'));
  const output = join(folder, 'out');
  const reports = [];
  const options = { format: 'dat', onProgress: (progress) => reports.push(progress) };
  assert.equal(counts(await generateWaveforms(folder, output, options)), [4, 0, 0]);
  assert.equal(
    filesIn(output),
    names.map((name) => `${name}.dat`),
  );
  assert.equal(reports.at(-1), { done: 4, total: 4 });
  assert.ok(reports.every(({ done }, i) => i === 0 || done >= reports[i - 1].done));
});

test('a rerun makes only what is missing, changed or asked for differently', async () => {
  const [folder, output] = [folderOf('a.wav', 'b.wav', 'c.wav'), scratch()];
  const run = async (options) =>
    counts(
      await generateWaveforms(folder, output, { format: ['dat', 'webp'], width: 50, ...options }),
    );
  assert.equal(await run(), [3, 0, 0]);
  const first = contentOf(output);
  assert.equal(await run({ waveColor: 'fff' }), [0, 3, 0]);

  rmSync(join(output, 'a.wav.tiles/ch1-00002.webp'));
  truncateSync(join(output, 'b.wav.dat'), 30);
  assert.equal(await run(), [2, 1, 0]);
  assert.equal(contentOf(output), first);

  copyFileSync(other, join(folder, 'c.wav'));
  assert.equal(await run(), [1, 2, 0]);
  assert.is.not(contentOf(output)['c.wav.dat'], first['c.wav.dat']);
  assert.equal(await run({ bits: 8 }), [3, 0, 0]);
  assert.equal(await run({ bits: 8, force: true }), [3, 0, 0]);
});

test('the outputs do not depend on the workers, on each other, or on a stream', async () => {
  const settings = { pcmPerPixel: [64, 1000], color: true, width: 300 };
  const formats = ['webp', 'png', 'dat', 'json'];
  const [together, apart] = [scratch(), scratch()];
  await generateWaveforms(song, together, { ...settings, format: formats });
  for (const format of formats) {
    const stream = createReadStream(song, { highWaterMark: 777 });
    await generateWaveforms({ name: 'a.wav', stream }, apart, {
      ...settings,
      format,
      workerThreadCount: 1,
    });
  }
  assert.is(filesIn(together).length, 15);
  assert.equal(contentOf(apart), contentOf(together));
});

test('each bad file fails with its cause, and the rest are made', async () => {
  const [folder, output] = [folderOf('good.wav'), scratch()];
  writeFileSync(join(folder, 'empty.wav'), '');
  writeFileSync(join(folder, 'text.mp3'), 'not music at all');
  symlinkSync('nowhere', join(folder, 'link.ogg'));
  const summary = await generateWaveforms([folder, song, other], output, { format: 'dat' });
  assert.equal(counts(summary), [2, 0, 4]);
  const causes = summary.failures.map(({ input, error }) => [
    input === other ? 'clash' : relative(folder, input),
    error.code,
  ]);
  assert.equal(Object.fromEntries(causes), {
    'empty.wav': 'invalid_argument',
    'text.mp3': 'unsupported',
    'link.ogg': 'not_found',
    clash: 'invalid_argument',
  });
  assert.equal(filesIn(output), ['a.wav.dat', 'good.wav.dat']);
});

test("a folder of someone else's files is not replaced by tiles", async () => {
  const output = scratch();
  mkdirSync(join(output, 'a.wav.tiles'));
  writeFileSync(join(output, 'a.wav.tiles/notes.txt'), 'mine');
  assert.equal(counts(await generateWaveforms(song, output)), [0, 0, 1]);
  assert.equal(filesIn(output), ['a.wav.tiles/notes.txt']);
});

test("a signal or a callback's throw ends the batch, and leaves only whole outputs", async () => {
  const folder = folderOf(...Array.from({ length: 30 }, (_, i) => `${i}.wav`));
  const controller = new AbortController();
  for (const options of [
    { signal: controller.signal, onResult: () => controller.abort('stop') },
    {
      onResult: () => {
        throw new Error('stop');
      },
    },
  ]) {
    const output = scratch();
    assert.match(
      String(await generateWaveforms(folder, output, options).catch((reason) => reason)),
      /stop/,
    );
    const made = readdirSync(output).filter((name) => name !== '.groovelog');
    assert.ok(made.length > 0 && made.length < 30);
    assert.is(filesIn(output).length, 3 * made.length);
    assert.not(readdirSync(join(output, '.groovelog')).includes('drafts'));
  }
});

test('bad settings are refused before anything is written', async () => {
  const output = scratch();
  for (const [options, pattern] of [
    [{ format: 'gif' }, /format/],
    [{ pcmPerPixel: [256, 0] }, /pcmPerPixel/],
    [{ bits: 24 }, /bits/],
    [{ waveColor: '"/><script>' }, /waveColor/],
    [{ start: 2, end: 1 }, /end/],
    [{ queue: 'http://user:secret@localhost' }, /^(?!.*secret).*queue/],
  ]) {
    await fails(generateWaveforms(song, output, options), 'invalid_argument', pattern);
  }
  await fails(
    generateWaveforms({ name: '../a', stream: (async function* () {})() }, output),
    'invalid_argument',
    /name/,
  );
  assert.equal(readdirSync(output), []);
});

test.run();
