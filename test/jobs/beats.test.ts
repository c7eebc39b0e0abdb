import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { detectBeats, writeWav } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { assertGrid, groove } from '../support/grooves.ts';
import { needing, SONGS } from '../support/needs.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const rock = groove('rock', 132.5, { seconds: 10, lead: 0.25, sampleRate: 44_100 });
const path = scratch('rock.wav');
test.before(() => writeWav(rock, path, { bits: 32 }));

test('any rate and any number of channels give beats in 48 kHz frames', async () => {
  for (const [sampleRate, channelCount] of [
    [8000, 1],
    [44_100, 2],
    [96_000, 6],
  ]) {
    const mono = groove('house', 124, { seconds: 8, lead: 0.5, sampleRate });
    const samples = new Float32Array(mono.samples.length * channelCount);
    for (const [i, sample] of mono.samples.entries()) samples[(i + 1) * channelCount - 1] = sample;
    samples[1000] = NaN;
    const grid = await detectBeats({ sampleRate, channelCount, samples });
    assertGrid(grid, 124, mono.beats, `${sampleRate} Hz`);
  }
});

test('a path, a URL and bytes give what the samples give', async () => {
  const grid = await detectBeats(rock);
  assertGrid(grid, 132.5, rock.beats);
  for (const input of [path, pathToFileURL(path), readFileSync(path)])
    assert.equal(await detectBeats(input), grid);
});

test('the range chooses among the levels of the rhythm, and may hold none', async () => {
  const bpmIn = async (range) => Math.round(4 * (await detectBeats(rock, range)).bpm) / 4;
  assert.is(await bpmIn({ maxBpm: 100 }), 66.25);
  assert.is(await bpmIn({ minBpm: 220, maxBpm: 300 }), 265);
  assert.is(await bpmIn({ minBpm: 20, maxBpm: 400 }), 132.5);
  assert.is(await bpmIn({ minBpm: 132.5, maxBpm: 132.5 }), 132.5);
  assert.is(await bpmIn({ minBpm: 140, maxBpm: 145 }), 0);
});

test('it reports progress and damage, and can be cancelled', async () => {
  const [reports, warnings] = [[], []];
  const cut = readFileSync(path).subarray(0, -100_000);
  const grid = await detectBeats(cut, {
    onProgress: (progress) => reports.push(progress),
    onWarning: (message) => warnings.push(message),
  });
  assert.ok(Math.abs(grid.bpm - 132.5) < 0.05);
  assert.equal([reports.at(-1), warnings.length], [{ done: cut.length, total: cut.length }, 1]);
  const reason = new Error('enough');
  const signal = AbortSignal.abort(reason);
  assert.is(await detectBeats(rock, { signal }).catch((error) => error), reason);
});

test('bad arguments are refused by name', async () => {
  const refusals = [
    [/minBpm must be a number from 20 to 400/, rock, { minBpm: NaN }],
    [/minBpm \(210\) must not be above maxBpm \(200\)/, rock, { minBpm: 210 }],
    [/unknown field "bpm"/, rock, { bpm: 120 }],
    [/sampleRate must be/, { ...rock, sampleRate: 0 }],
    [/samples must be a Float32Array/, { ...rock, samples: [0] }],
    [/not whole frames/, { ...rock, channelCount: 2, samples: new Float32Array(3) }],
    [/must be a path/, null],
  ];
  for (const [pattern, ...args] of refusals)
    await fails(detectBeats(...args), 'invalid_argument', pattern);
  await fails(detectBeats('gone.wav'), 'not_found', /gone\.wav/);
});

test('addMusic detects what it is not given, and refuses audio with no beat', async () => {
  const { bpm, firstBeat } = await detectBeats(path);
  await withEditor(async (editor) => {
    const added = async (title, given) => {
      await editor.addMusic({ title, path, ...given });
      return [editor.music(title).info.bpm, editor.music(title).info.firstBeat];
    };
    assert.equal(await added('A'), [bpm, firstBeat]);
    assert.equal(await added('B', { firstBeat: 0 }), [bpm, 0]);
    assert.equal(await added('C', { bpm: 100 }), [100, 0]);
    const still = { title: 'D', path: await wavFile(96_000) };
    await fails(editor.addMusic(still), 'invalid_argument', /no beat was found in .*give.* bpm/);
    assert.is(editor.sequence, 3);
  });
});

test('the commands beats and add find the beat', async () => {
  const grid = await detectBeats(path);
  assert.equal(groovelogJson('beats', path), grid);
  assert.match(groovelog('beats', path, '--max-bpm', 100).stdout, /^tempo +66\.2\d* BPM\n/);
  const still = groovelog('beats', await wavFile(96_000));
  assert.equal([still.status, still.stdout], [0, 'No beat found (confidence 0.00).\n']);
  assert.is(groovelog('beats', path, '--min-bpm', 150, '--max-bpm', 100).status, 2);

  const project = scratch('project');
  groovelogJson('init', project);
  const { bpm, firstBeat } = groovelogJson('add', project, '--music', path);
  assert.equal([bpm, firstBeat], [grid.bpm, grid.firstBeat]);
});

/** Each chart has one tempo: the microseconds of a beat, after the bytes FF 51 03. */
function chartBpm(title) {
  const chart = readFileSync(`${SONGS}/${title}/notes.mid`);
  return 60e6 / chart.readUIntBE(chart.indexOf(Uint8Array.of(0xff, 0x51, 3)) + 3, 3);
}

for (const title of ['Escape from chaosland', 'Feelings', 'Metal madness', 'War of freedom']) {
  needing(test, 'songs')(`"${title}" has its chart's tempo and bars`, async () => {
    const bpm = chartBpm(title);
    const grid = await detectBeats(`${SONGS}/${title}/song.ogg`);
    assert.ok(Math.abs(grid.bpm - bpm) < 0.1, `${grid.bpm}, not ${bpm}`);
    assert.ok(grid.confidence > 0.8);
    // The recordings' attacks come 20 to 40 ms after their charts' beats.
    const late = (grid.firstBeat / 48_000) % (240 / bpm);
    assert.ok(late > 0.015 && late < 0.045, `${late} s after a bar line`);
  });
}

test.run();
