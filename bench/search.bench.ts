import assert from 'node:assert/strict';
import { Engine } from 'groovelog';
import { wavFile } from '../test/support/project.ts';
import { seeded } from '../test/support/random.ts';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line, median, time, verdict } from './measure.ts';

const SIZES = [1000, 100_000];
const COMMON = ['love', 'night', 'the', 'remix', 'dance', '夜の街', '사랑'];
const SOUGHT = [
  { title: 'The Zébulon Night Remix', composer: 'Quincy Ørsted', bpm: 201.5 },
  { title: '夜の街に駆ける', composer: '凛として', bpm: 128 },
];
/** Each finds as many entries in either library: a few, or a full page. */
const SEARCHES = {
  'a rare word': { title: 'zebulon' },
  'its start, among common words': { title: 'the night zeb' },
  'a composer': { composer: 'orsted' },
  'part of a Japanese title': { title: '街に駆け' },
  'a narrow tempo range': { bpm: [201, 202] },
  'a page of a common word': { title: 'love', limit: 20 },
  'a page of one letter': { title: 'n', limit: 20 },
  'a page of a word and a tempo range': { title: 'love', bpm: [100, 140], limit: 20 },
  'a page of everything': { limit: 20 },
};

const path = await wavFile(2000, (frame) => Math.sin(frame / 9));

async function libraryOf(size) {
  const random = seeded(1);
  const word = () =>
    Array.from({ length: 3 }, () => random.pick('bdfgklmnprstv') + random.pick('aeiou')).join('');
  const entries = Array.from({ length: size - SOUGHT.length }, (_, i) => ({
    title: `${random.pick(COMMON)} ${word()} ${random.pick(COMMON)} ${i}`,
    composer: `${word()} ${word()}`,
    bpm: 70 + 120 * random(),
  }));
  entries.splice(size / 2, 0, ...SOUGHT);
  const engine = await Engine.open(scratch('library.db'));
  const took = await time(() =>
    engine.library.pushMusic(entries.map((entry) => ({ ...entry, path }))),
  );
  line(`storing ${figure(size)}`, figure(took, ' ms'));
  return engine;
}

heading('Searching a library of 100,000 music, against one of 1,000');
const engines = [];
for (const size of SIZES) engines.push(await libraryOf(size));
for (const [label, query] of Object.entries(SEARCHES)) {
  const times = engines.map(() => []);
  for (let run = 0; run < 301; run++) {
    for (const [i, { library }] of engines.entries()) {
      times[i].push(
        await time(async () =>
          assert.equal((await library.searchMusic(query)).length, query.limit ?? 1),
        ),
      );
    }
  }
  const [small, large] = times.map(median);
  verdict(`${label}: ${figure(1000 * large, ' µs')}`, large / small, '×', { atMost: 3 });
}
const similar = () => time(() => engines[1].library.similar(SOUGHT[0]));
const first = await similar();
line(
  'sounds like, among 100,000',
  `${figure(median([await similar(), await similar(), await similar()]), ' ms')}; the first time ${figure(first, ' ms')}`,
);
for (const engine of engines) await engine.close();
