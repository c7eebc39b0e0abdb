import { mkdirSync, truncateSync } from 'node:fs';
import { request } from 'node:http';
import { Editor, Engine, mixdown } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startView } from '../support/browser.ts';
import { below, noiseFile, trackOf } from '../support/mixing.ts';
import { groovelog } from '../support/processes.ts';
import { tap, wavFile, withEditor } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const WINDOW = { from: 0, to: 64, columns: 640 };
const idsOf = (rows) => rows.map(({ id }) => id).sort((a, b) => a - b);
const marksOf = ({ details }) => Object.values(details).flatMap(({ marks }) => marks);

/** Views a project that `fill` has made, with a reader beside it. */
async function viewing(fill, work, ...args) {
  const path = await withEditor(async (editor) => (await fill(editor), editor.path));
  const [view, reader] = await Promise.all([
    startView(path, ...args),
    Editor.open(path, { readOnly: true }),
  ]);
  try {
    await work(view, reader);
  } finally {
    await reader.close();
    assert.equal([await view.stop(), view.run.stderr], [0, '']);
  }
}

async function wander(editor, steps) {
  const random = seeded(8);
  for (let i = 0; i < steps; i++) {
    const timeline = random.below(3) ? editor.notes : editor.mix;
    const [rows, { commits }, at] = [timeline.rows(), timeline.log(), random.below(60)];
    const [row, { id }] = [rows[random.below(rows.length)], commits[random.below(commits.length)]];
    const fresh =
      timeline === editor.notes
        ? tap(at, random.below(4))
        : { type: 'flanger', at, deck: at % 2, wet: 1 };
    const moves = [
      () => editor.undo(),
      () => timeline.go(id),
      () => timeline.merge(id, { prefer: 'ours' }),
      () => row && timeline.update(row.id, { at }),
      () => row && timeline.remove(row.id),
    ];
    await (moves[random.below(12)] ?? (() => timeline.add(fresh)))();
  }
}

test('in any order, each moment has the rows of stateAt, and each comparison those of diff', () =>
  viewing(
    (editor) => wander(editor, 150),
    async ({ get }, reader) => {
      const random = seeded(1);
      const { commits } = reader.notes.log();
      for (let i = 0; i < 60; i++) {
        const [at, base] = [
          random.below(reader.sequence + 1),
          commits[random.below(commits.length)].sequence,
        ];
        const viewpoint = { at, timeline: 'notes', base };
        const { mix, notes } = await reader.stateAt(at);
        const { commit } = await get('moment', viewpoint);
        assert.is(commits[commit.index].id, commit.id);
        const { added, removed } = reader.notes.diff(base, commit.id);
        const marks = marksOf(await get('scene', { ...viewpoint, ...WINDOW }));
        const { items } = await get('changes', { ...viewpoint, limit: 1000 });
        assert.equal(
          idsOf(marks.filter(({ change }) => change !== 'removed')),
          idsOf([...mix, ...notes]),
        );
        for (const [kind, rows] of Object.entries({ added, removed })) {
          for (const list of [marks, items])
            assert.equal(idsOf(list.filter(({ change }) => change === kind)), idsOf(rows));
        }
      }
    },
  ));

test("the graph's lines lead from each commit to just its parents, across pages", () =>
  viewing(
    async ({ notes }) => {
      for (let i = 0; i < 120; i++) {
        await Promise.all([notes.add(tap(i)), notes.add(tap(i, 2))]);
        const side = notes.head;
        await Promise.all([notes.undo(), notes.add(tap(i, 3)), i % 3 || notes.merge(side)]);
      }
      await notes.tag('last');
    },
    async ({ get }, reader) => {
      const { commits } = reader.notes.log();
      const rows = [];
      for (let offset = 350; offset >= 0; offset -= 70)
        rows.unshift(...(await get('commits', { timeline: 'notes', offset, limit: 70 })).items);
      assert.equal([rows.length, rows[0].tags, rows[0].isHead], [commits.length, ['last'], true]);
      const follow = (index, lane) => {
        assert.ok(rows[index].above.some(([each]) => each === lane));
        return rows[index].lane === lane
          ? rows[index].id
          : follow(index + 1, rows[index].below.find(([from]) => from === lane)[1]);
      };
      for (const [i, { lane, below }] of rows.entries()) {
        const ends = below.filter(([from]) => from === lane).map(([, to]) => follow(i + 1, to));
        assert.equal(ends, commits[i].parents);
      }
    },
  ));

test('a window has the rows that reach into it, and counts in place of too many', () =>
  viewing(
    ({ notes }) =>
      notes.addAll([
        { ...tap(0, 2), until: 5000 },
        ...Array.from({ length: 20_000 }, (_, i) => tap(i / 4)),
      ]),
    async ({ get }) => {
      const near = marksOf(await get('scene', { from: 1000.1, to: 1000.6, columns: 100 }));
      assert.equal(
        near.map(({ at }) => at),
        [0, 1000.25, 1000.5],
      );
      const { marks, crowd } = (await get('scene', { from: 0, to: 10_000, columns: 3000 })).details
        .rails;
      const bytes = Buffer.from(crowd, 'base64');
      assert.equal(
        [marks, bytes.length, bytes[7], bytes[1007], bytes[700], bytes[2007]],
        [[], 4000, 40, 1, 0, 0],
      );
    },
  ));

test('the tempo map, curves and pitched notes are laid out, and a moved note changes the sound', () =>
  viewing(
    async ({ mix, notes }) => {
      await mix.addAll([
        { type: 'tempo', at: 0, bpm: 60 },
        { type: 'tempo', at: 4, bpm: 120 },
        { type: 'flanger', deck: 1, at: 8, until: 24, wet: { shape: 'linear', points: [0, 1] } },
      ]);
      const { id } = await notes.add({ type: 'note', at: 1, until: 2, rail: 3, pitch: 61 });
      await notes.update(id, { pitch: 60 });
    },
    async ({ get }) => {
      const { times, sections, details } = await get('scene', { from: 0, to: 16, columns: 48 });
      assert.equal(times, [
        [0, 0],
        [4, 4],
        [16, 10],
      ]);
      assert.equal(
        sections.map(({ kind }) => kind),
        ['tempo', 'deck', 'roll'],
      );
      const { curve } = details['deck 1'].marks[0];
      assert.equal([curve[0], curve[4], curve.at(-1)], [0, 0.25, 0.5]);
      assert.equal(sections[2].lanes[details.roll.marks[0].lane], { label: 'C4', value: 60 });
      assert.is.not((await get('moment', { at: 2 })).sound, (await get('moment', { at: 3 })).sound);
    },
  ));

test("a deck's waveform has its clicks where the mixdown has them, also for a library's music", async () => {
  const path = await wavFile(6 * 48_000, (frame) =>
    frame % 36_000 >= 9000 && frame % 36_000 < 9200 ? 0.8 : 0,
  );
  const rows = [
    { type: 'tempo', at: 3, bpm: 150 },
    { type: 'pause', at: 5 },
    { type: 'cue', at: 6, frame: 30_000 },
  ];
  const library = scratch('library.db');
  const engine = await Engine.open(library);
  await engine.library.pushMusic({ title: 'A', path, bpm: 100, firstBeat: 2400 });
  const editor = await engine.openEditor(scratch('project'));
  await editor.mix.addAll(trackOf(path, rows, { beats: 10, keylock: false }).mix);
  const { samples } = await mixdown(await editor.render());
  await engine.close();
  const view = await startView(editor.path, '--library', library);
  const drawn = await until(async () => {
    const { details } = await view.get('scene', { from: 0, to: 10, columns: 1000 });
    const wave = Buffer.from(details['deck 1'].wave, 'base64');
    const starts = [...Array(1000).keys()].filter(
      (i) => wave[2 * i] > 128 && !(wave[2 * i - 2] > 128),
    );
    return starts.length > 0 && starts;
  }).finally(view.stop);
  const beatOf = (frame) => (frame < 72_000 ? frame / 24_000 : 3 + (frame - 72_000) / 19_200);
  const heard = [];
  for (let frame = 0; frame < samples.length / 2; frame += samples[2 * frame] > 0.4 ? 1000 : 1) {
    if (samples[2 * frame] > 0.4) heard.push(beatOf(frame));
  }
  assert.equal([drawn.length, heard.length], [7, 7]);
  for (const [i, beat] of heard.entries())
    below(Math.abs(drawn[i] / 100 - beat), 0.02, `click ${i}`);
});

test('the audio of a moment is its mixdown, from the beat that is asked for', async () => {
  const path = await noiseFile(3);
  const fill = async (editor) => {
    await editor.addMusic({ title: 'A', path, bpm: 120 });
    await editor.mix.addAll(trackOf(path, [], { beats: 5 }).mix);
    await editor.mix.add({ type: 'volume', at: 0, deck: 1, gain: 0.25 });
  };
  await viewing(fill, async ({ ask }, reader) => {
    for (const [at, from] of [
      [2, 0],
      [3, 1.5],
    ]) {
      const bytes = await (await ask('audio', { at, from })).arrayBuffer();
      const { samples } = await mixdown(await reader.render('x', { sequence: at }), { from });
      let done = 0;
      for (let offset = 0; offset < bytes.byteLength;) {
        const [frames, , beat] = new Float64Array(bytes, offset, 6);
        below(Math.abs(beat - from - done / 48_000), 1e-9, 'the stamp');
        assert.ok(
          new Float32Array(bytes, offset + 48, 2 * frames).every(
            (sample, i) => sample === samples[done + i],
          ),
        );
        [offset, done] = [offset + 48 + 8 * frames, done + 2 * frames];
      }
      assert.is(done, samples.length);
    }
    assert.match((await (await ask('audio', { at: 1 })).json()).message, /no tempo at beat 0/);
    // Streams that nobody reads do not keep it from ending.
    await Promise.all([ask('audio'), ask('audio')]);
  });
});

test('changes apply in order as their author, and leave the project free', () =>
  viewing(
    ({ notes }) => notes.add({ type: 'note', at: 1, until: 3, rail: 7, pitch: 60, velocity: 33 }),
    async ({ post }, reader) => {
      const { id } = await (await post({ type: 'add', at: 4, pitch: 64 })).json();
      await Promise.all([1, 2, 3].map(() => post({ type: 'move', id, beats: 1 / 3, steps: -1 })));
      const writer = await Editor.open(reader.path);
      assert.equal(writer.notes.rows()[1], {
        id,
        type: 'note',
        at: 5,
        until: 7,
        rail: 7,
        pitch: 61,
        velocity: 33,
      });
      assert.equal(writer.notes.log().commits[0].author, {
        name: 'Viewer',
        email: 'v@example.com',
      });
      const refused = await post({ type: 'undo' });
      assert.equal([refused.status, writer.sequence], [409, 5]);
      assert.match((await refused.json()).message, /another writer/);
      await writer.close();
      assert.is((await post({ type: 'delete', id })).status, 200);
      assert.is((await post({ type: 'delete', id })).status, 404);
    },
    '--author',
    'Viewer <v@example.com>',
  ));

test('it answers its own page alone, serves its own files alone, and names what is wrong', () =>
  viewing(
    ({ notes }) => notes.add(tap(1)),
    async ({ url, ask, post }, reader) => {
      const statusOf = (path, headers = {}) =>
        new Promise((resolve) =>
          request(url, { path, headers }, (response) =>
            resolve(response.resume().statusCode),
          ).end(),
        );
      assert.is(url.hostname, '127.0.0.1');
      assert.is(
        await statusOf('/', { host: `localhost:${url.port}`, 'sec-fetch-site': 'cross-site' }),
        200,
      );
      for (const headers of [
        { host: 'example.com' },
        { host: 'localhost.example.com' },
        { origin: 'http://example.com' },
        { origin: 'null' },
        { 'sec-fetch-site': 'same-site' },
      ]) {
        assert.is(await statusOf('/api/moment', headers), 403);
      }
      for (const path of [
        '/../site.js',
        '/%2e%2e/site.js',
        '//x',
        '/data.mdb',
        '/constructor',
        '/%',
      ])
        assert.is(await statusOf(path), 404, path);
      assert.is(await statusOf('/api/act'), 405);
      assert.match(
        (await fetch(url)).headers.get('content-security-policy'),
        /default-src 'none'; script-src 'self';/,
      );

      const refusals = [
        [post({ type: 'undo' }, { 'X-Groovelog-Token': '0'.repeat(32) }), 403, /token/],
        [post({ type: 'undo' }, { Origin: 'http://example.com' }), 403, /other sites/],
        [post('{'), 400, /not JSON/],
        [post(' '.repeat(70_000)), 413, /65536 bytes/],
        [post({ type: 'destroy' }), 400, /one of undo/],
        [post({ type: 'add', at: 1, pitch: 200 }), 400, /pitch/],
        [post({ type: 'go', timeline: 'mix', commit: 1 }), 404, /belongs to "notes"/],
        [ask('moment', { at: 2 }), 400, /at must be an integer from 0 to 1/],
        [ask('commits', { timeline: '__proto__' }), 404, /no timeline/],
        [ask('commits', { limit: 1e6 }), 400, /limit/],
        [ask('scene', { ...WINDOW, columns: 1e9 }), 400, /columns/],
      ];
      for (const [answer, status, message] of refusals) {
        const response = await answer;
        assert.match((await response.json()).message, message);
        assert.is(response.status, status);
      }
      assert.is(reader.sequence, 1);
      const taken = groovelog('view', reader.path, '--port', url.port);
      assert.equal([taken.status, /in use/.test(taken.stderr)], [1, true]);
    },
  ));

test('--read-only refuses changes, and a missing project is not made', async () => {
  const refuses = async ({ post }) => assert.is((await post({ type: 'undo' })).status, 403);
  await viewing(() => {}, refuses, '--read-only');
  const folder = scratch('empty');
  mkdirSync(folder);
  assert.match(groovelog('view', folder).stderr, /there is no project/);
});

test('it ends with the reason when the log can no longer be read', async () => {
  const path = await withEditor((editor) => editor.path);
  const { run } = await startView(path);
  truncateSync(`${path}/data.mdb`, 10);
  assert.is(await run.ended, 1);
  assert.match(run.stderr, /^groovelog: .*data\.mdb|^groovelog: .*log/);
});

test.run();
