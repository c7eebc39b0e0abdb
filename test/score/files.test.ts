import { existsSync, writeFileSync } from 'node:fs';
import {
  formatScore,
  GroovelogError,
  parseScore,
  readScore,
  toResult,
  validateScore,
  writeScore,
} from 'groovelog/score';
import iconv from 'iconv-lite';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sameNotes } from '../support/corpus.ts';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';
import { heard, part, richScore, scoreOf } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';

test('JSON and YAML keep everything, whatever the text', () => {
  const rich = richScore();
  rich.tracks[0].chords.push({
    time: 1,
    duration: 2,
    pitches: [1, 2],
    velocity: 3,
    names: ['C#-1', 'D-1'],
  });
  for (const text of [
    '',
    ' null ',
    'yes',
    '1e3',
    '\0\r\n\u2028\u0085\ufeff\ud800',
    '- [a]: {b} #c',
    'x'.repeat(500),
  ]) {
    rich.annotations.push({
      time: 9,
      annotation: JSON.parse(
        JSON.stringify({ [text]: [text, null, 0.1, { time: 1 }], '<<': 1, ['__proto__']: 2 }),
      ),
    });
    rich.markers.push({ time: 9, text });
  }
  for (const format of ['json', 'yaml']) {
    const back = parseScore(Buffer.from(formatScore(rich, format)));
    assert.is(JSON.stringify(back), JSON.stringify(validateScore(rich)), format);
  }
});

test("MusPy's JSON is read, with its nulls, keys, markers and control changes", () => {
  const score = parseScore(
    JSON.stringify({
      metadata: {
        schema_version: '0.1',
        title: 'T',
        creators: [],
        copyright: null,
        source_format: 'midi',
      },
      resolution: 24,
      tempos: [{ time: 0, qpm: 72.0 }],
      key_signatures: [
        { time: 0, root: 9, mode: 'minor' },
        { time: 1, root: 3, mode: 'major', fifths: null },
        { time: 2, root: 1, root_str: 'C#', mode: 'major' },
        { time: 3, fifths: 2 },
      ],
      time_signatures: [{ time: 0, numerator: 3, denominator: 8 }],
      beats: [
        { time: 0, is_downbeat: true },
        { time: 12, is_downbeat: false },
      ],
      lyrics: [{ time: 0, lyric: 'la' }],
      annotations: [{ time: 4, annotation: 'A', group: 'marker' }],
      tracks: [
        {
          program: 3,
          is_drum: false,
          name: null,
          notes: [{ time: 0, duration: 6, pitch: 76, velocity: 64, pitch_str: 'E5' }],
          chords: [{ time: 24, duration: 24, pitches: [60, 64], pitches_str: null }],
          annotations: [
            { time: 2, annotation: { number: 64, value: 127 }, group: 'control_change' },
          ],
        },
      ],
    }),
  );
  assert.equal(
    score.keySignatures.map(({ fifths }) => fifths),
    [0, -3, 7, 2],
  );
  assert.equal(
    [score.lyrics, score.markers, score.barlines],
    [[{ time: 0, text: 'la' }], [{ time: 4, text: 'A' }], [{ time: 0 }]],
  );
  assert.equal(score.tracks[0].controllers, [
    { time: 2, type: 'controller', controller: 64, value: 127 },
  ]);
  assert.equal(heard(score, 'beats'), [
    [0, 0.25, 76, 64],
    [1, 1, 60, 64],
    [1, 1, 64, 64],
  ]);
});

const tune = () =>
  scoreOf(
    [
      part(
        [
          [0, 4, 60],
          [4, 2, 62],
          [8, 8, 67],
        ],
        { name: 'Flöte' },
      ),
    ],
    { metadata: { title: 'Für Elise' }, tempos: [{ time: 0, qpm: 90 }] },
  );

test('each format is told by its content, under any name, as people really save it', async () => {
  const saved = {
    bom: (text) => Buffer.from(`\ufeff${text}`),
    crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    cr: (text) => Buffer.from(text.replaceAll('\n', '\r')),
    utf16: (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
    utf16be: (text) => iconv.encode(text, 'utf-16be'),
    latin1: (text) => Buffer.from(text, 'latin1'),
  };
  for (const extension of ['MID', 'kar', 'rmi', 'mxl', 'XML', 'abc', 'Alda', 'json', 'yml']) {
    const path = scratch(`tune.${extension}`);
    const { format } = await writeScore(tune(), path);
    const { metadata, ...clean } = await readScore(path);
    sameNotes(heard(clean), heard(tune()), 0.011, extension);
    const content = formatScore(tune(), format);
    for (const [how, save] of Object.entries(
      typeof content === 'string' ? saved : { bytes: (bytes) => bytes },
    )) {
      const other = scratch('tune.txt');
      writeFileSync(other, save(content));
      const { metadata: its, ...read } = await readScore(other);
      assert.equal([its.title, read], [metadata.title, clean], `${extension} as ${how}`);
    }
  }
});

test('what is wrong is named, with its place', async () => {
  const placeOf = (text, format) => {
    try {
      return parseScore(text, format);
    } catch ({ line, column, message }) {
      return [line, column, message.split('\n').at(-1).indexOf('^') - 1];
    }
  };
  assert.equal(placeOf('{\n "resolution": nope }', 'json'), [2, 17, 17]);
  assert.equal(placeOf('{\n "resolution": 4,, }', 'json'), [2, 18, 18]);
  assert.equal(placeOf('resolution: 4\ntracks: [}\n', 'yaml'), [2, 10, 10]);
  await fails(
    () => parseScore('{"resolution":4,"tracks":[{"notes":[{"time":0,"duration":1,"pitch":200}]}]}'),
    'invalid_argument',
    /tracks\[0\]\.notes\[0\]\.pitch/,
  );
  await fails(
    () => parseScore('{"format":"groovelog-score","version":2}'),
    'unsupported',
    /version 2/,
  );
  await fails(() => parseScore('Dear reader'), 'unsupported', /not MIDI, MusicXML/);
  await fails(() => parseScore('MThd', 'midi'), 'invalid_argument', /must be bytes/);
  await fails(readScore('missing.mid'), 'not_found', /missing\.mid/);
  const path = scratch('x.pdf');
  await fails(writeScore(tune(), path), 'unsupported', /names no score format/);
  await fails(
    writeScore({ resolution: 0 }, path, { format: 'midi' }),
    'invalid_argument',
    /resolution/,
  );
  assert.not.ok(existsSync(path));
});

test('deep nesting and alias bombs are refused', () => {
  const deep = `${'['.repeat(200_000)}${']'.repeat(200_000)}`;
  const bomb = Array.from(
    { length: 30 },
    (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`,
  ).join('\n');
  const refusal = (text, format) => toResult(() => parseScore(text, format)).message;
  assert.match(
    refusal(`{"resolution":1,"annotations":[{"time":0,"annotation":${deep}}]}`, 'json'),
    /at most 200 deep/,
  );
  assert.match(refusal(deep, 'yaml'), /limit of 200/);
  assert.match(refusal('- '.repeat(100_000), 'yaml'), /limit of 200/);
  assert.match(refusal(`a0: &a0 [1]\n${bomb}`, 'yaml'), /aliases expand/);
  assert.match(
    refusal('resolution: 1\nannotations: [{time: 0, annotation: &a [*a, *a]}]', 'yaml'),
    /deep|aliases/,
  );
});

test('any damage to JSON or YAML gives a score or a GroovelogError', () => {
  const random = seeded(4);
  const muspy =
    '{"metadata":{"schema_version":"0"},"key_signatures":[{"time":0,"root":1}],"beats":[{"time":0}],"tracks":[{"is_drum":true,"annotations":[{"time":0,"annotation":{},"group":"control_change"}]}]}';
  for (const [format, clean, runs] of [
    ['json', formatScore(richScore(), 'json'), 400],
    ['json', muspy, 600],
    ['yaml', formatScore(tune(), 'yaml'), 300],
  ]) {
    for (let i = 0; i < runs; i++) {
      const at = random.below(clean.length);
      const text =
        clean.slice(0, at) +
        random.pick(['null', '[]', '{}', '"', '*a', '&a ', '!!x ', '-1', '\n', ',', '']) +
        clean.slice(at + random.below(12));
      try {
        assert.ok(parseScore(text, format).resolution > 0);
      } catch (error) {
        assert.instance(error, GroovelogError, text);
      }
    }
  }
});

test.run();
