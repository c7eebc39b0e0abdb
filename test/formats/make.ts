// Writes one of everything that users store, with a record of what it holds:
// `node --import tsx test/formats/make.ts <folder>`. A release that changes a format adds a folder, and changes none.
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Engine } from 'groovelog';
import { makeClicks, writeWav } from 'groovelog/audio';
import { LiveSession } from 'groovelog/live';
import { parseScore } from 'groovelog/score';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';
import { EVERY_MIX_ROW } from '../support/every-row.js';
import { scratch } from '../support/scratch.js';
import { readStored } from './read.js';

const target = resolve(process.argv[2]);
const folder = scratch();
const author = { name: 'groovelog', email: '' };
process.chdir(folder);

await writeWav(makeClicks([0, 0.5, 1, 1.5], { sampleRate: 8000, duration: 2.5 }), 'song.wav');
const engine = await Engine.open('library.db');
const editor = await engine.openEditor('project', { author });
await editor.addMusic({
  title: 'Ré 曲',
  composer: 'X',
  path: 'song.wav',
  bpm: 120,
  firstBeat: 480,
});
await editor.music('Ré 曲').add({ at: 2, bpm: 132 });
await editor.mix.addAll(EVERY_MIX_ROW);
const { id } = await editor.notes.add({
  type: 'hold',
  rail: 1,
  at: 1 / 3,
  until: 2,
  detail: 7,
  args: ['a', 'b'],
});
await editor.notes.update(id, { until: 3 });
await editor.notes.tag('longer');
await editor.undo();
await editor.transaction(
  (tx) => {
    tx.notes.add({ type: 'tap', rail: 2, at: 4 });
    tx.kv.set('settings', { level: 'hard', lives: [1, 2.5, null, true] });
  },
  { message: 'two timelines' },
);
await editor.notes.merge('longer');
await editor.importScore(
  parseScore('(tempo! 90) cello: (key-sig "b-") o3 %intro b4 (pan 20) c/e', 'alda'),
);
await editor.kv.set('play', {
  version: 1,
  rule: { hitWindow: 50_000, missWindow: 100_000 },
  notes: [
    { rail: 1, time: 500_000 },
    { rail: 2, time: 900_000 },
  ],
  passes: [{ from: 0, to: 2_000_000, inputs: [{ rail: 1, time: 510_000, pressed: true }] }],
});
await editor.undo();
await editor.redo();
await engine.library.push(await editor.render('A set'));
await engine.close();

const session = await LiveSession.open({
  project: 'project',
  author,
  seed: 7,
  output: 'null',
  soundFont: 'builtin',
});
session.parameters.define('level', { type: 'int', max: 100, default: 40 });
session.parameters.bindMidi('level', { channel: 1, controller: 74 });
await session.together(async () => {
  await session.evaluate('riff = c8 d\nflute: (pan 10) riff');
  await session.evaluate('"level" param [1 2 3 4 5 6 7 8 9] choose [c e] chord', {
    language: 'joy',
  });
  await session.evaluate('(define n (random 1000000)) (note-on 50 90)', { language: 'scheme' });
  await session.evaluate('event(sine, P, 1, T) :- every(T, 2), choose(P, [40, 41, 42]).', {
    language: 'bog',
  });
  await session.setTempo(100);
  await session.close();
});

const options = (path) => ({ path, createIfMissing: true });
const values = await KeyValueStore.open(options('values'));
await Promise.all([values.putText('naïve', '曲'), values.putBytes('bytes', Uint8Array.of(0, 255))]);
const sql = await SqlStore.open(options('sql.db'));
await sql.execute('CREATE TABLE scores (name TEXT, points INTEGER)');
await sql.execute('INSERT INTO scores VALUES (?, ?)', ['a', 12]);
const nearest = await NearestIndex.open({
  ...options('nearest.db'),
  dimension: 2,
  metric: 'euclidean',
});
await nearest.upsert({ id: 'a', embedding: [3, 4], text: 'far', bytes: Uint8Array.of(1) });
await nearest.upsert({ id: 2, embedding: [0, 1] });
await Promise.all([values, sql, nearest].map((each) => each.close()));

// Locks are made again on opening.
for (const name of readdirSync(folder, { recursive: true })) if (/lock/.test(name)) rmSync(name);
mkdirSync(target);
cpSync(folder, target, { recursive: true });
writeFileSync(`${target}/expected.json`, `${JSON.stringify(await readStored(folder))}\n`);
