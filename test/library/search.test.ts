import { Engine } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { trackOf } from '../support/mixing.ts';
import { wavFile } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const path = await wavFile(2000);
const MUSIC = [
  ['Nightfall', 'Beyoncé', 100],
  ['Night', 'Røyksopp', 120],
  ['Die STRAẞE', 'İpek', 127.6],
  ['夜に駆ける', 'ヨアソビ', 130],
  ['사랑해요 (Remix)', '아이유', 128],
  ['Don’t "Stop" OR go', 'AC/DC', 174],
  ['Ёлка ΟΔΟΣ', 'Night Owl', 90],
  ['!!!', '100%', 60],
  ['ＤＪ東京mix2', '★', 140],
];
const engine = await Engine.open(scratch('library.db'));
const { library } = engine;
await library.pushMusic(MUSIC.map(([title, composer, bpm]) => ({ title, composer, bpm, path })));
const found = async (query) =>
  (await library.searchMusic(query)).map(({ title }) =>
    MUSIC.findIndex(([each]) => each === title),
  );

test.after(() => engine.close());

test('case, accents and width do not count, and words may be cut short or come in any order', async () => {
  for (const [query, ...expected] of [
    ['NIGH', 0, 1, 6],
    ['night', 1, 0, 6],
    ['ight'],
    ['beyonce', 0],
    ['BEYONCE\u0301 nightf', 0],
    ['royk', 1],
    ['strasse', 2],
    ['straße ipek', 2],
    ['елка', 6],
    ['οδος', 6],
    ['dj', 8],
    ['mix2', 8],
    ["don't", 5],
    ['dont', 5],
    ['acdc', 5],
    ['dc', 5],
    ['night stop'],
  ]) {
    assert.equal(await found(query), expected, query);
  }
});

test('any part of a Japanese or Korean title finds it', async () => {
  for (const [index, text] of [
    [3, '夜に駆ける'],
    [4, '사랑해요'],
    [3, 'ヨアソビ'],
    [8, '東京'],
  ]) {
    for (let from = 0; from < text.length; from++) {
      for (let to = from + 1; to <= text.length; to++)
        assert.equal(await found(text.slice(from, to)), [index], text.slice(from, to));
    }
  }
  for (const query of ['よあそび', 'ｿﾋﾞ']) assert.equal(await found(query), [3], query);
  for (const query of ['駆に', 'ソヒ', '사해']) assert.equal(await found(query), [], query);
  assert.equal(await found('사랑'.normalize('NFD')), [4]);
});

test('quotes and operators are text', async () => {
  for (const [query, ...expected] of [
    ['"stop" OR', 5],
    ['night OR stop'],
    ['NOT night'],
    ['title:night'],
    ['NEAR(night owl)'],
    ['"', 5],
    ['*'],
    ['!!!', 7],
    ['%', 7],
    ['_'],
    ['★', 8],
    ["'; DROP TABLE music; --"],
  ]) {
    assert.equal(await found(query), expected, query);
  }
  const random = seeded(1);
  const parts = [...'"\'*^():+-{}\\\0 ,ー\u0301\u0e31\u200d'.split(''), 'AND', 'a', '夜'];
  for (let i = 0; i < 300; i++) {
    const text = Array.from({ length: 1 + random.below(5) }, () => random.pick(parts)).join('');
    await library.searchMusic({ title: text, composer: text });
  }
});

test('fields, tempo ranges and pages narrow the list, which a blank query gives whole', async () => {
  for (const query of [undefined, '', ' ', { title: '' }])
    assert.is((await found(query)).length, MUSIC.length);
  assert.equal(await found({ title: 'night' }), [1, 0]);
  assert.equal(await found({ composer: 'night' }), [6]);
  assert.equal(await found({ bpm: 128 }), [2, 4]);
  assert.equal(await found({ bpm: [120, 128] }), [1, 2, 4]);
  assert.equal(await found({ text: 'night', bpm: { max: 100 } }), [0, 6]);
  const pages = await Promise.all(
    [0, 1, 2, 3].map((offset) => found({ text: 'night', limit: 1, offset })),
  );
  assert.equal(pages, [[1], [0], [6], []]);
  await fails(library.searchMusic({ bpm: [130, 120] }), 'invalid_argument', /130 down to 120/);
  await fails(library.searchMusic({ bmp: 1 }), 'invalid_argument', /unknown field "bmp"/);
});

test('tracks are found alike, and what is deleted is found no more', async () => {
  for (const title of ['My Été set', '夜の set'])
    await library.push({ ...trackOf(path, []), title });
  const titles = async (query) => (await library.searchTracks(query)).map(({ title }) => title);
  assert.equal(
    [await titles('my ete'), await titles('夜'), await titles()],
    [['My Été set'], ['夜の set'], ['My Été set', '夜の set']],
  );
  await library.deleteTrack('夜の set');
  await library.push({ ...trackOf(path, []), title: 'Other' });
  await library.deleteMusic('Night');
  assert.equal([await titles('set'), await found('night')], [['My Été set'], [0, 6]]);
});

test.run();
