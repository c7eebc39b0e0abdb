import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import { fails } from '../support/fails.ts';
import { tap, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const [MIX, NOTES, KEYS] = [
  'Mixes/mixmetadata.PDJE',
  'Notes/notemetadata.PDJE',
  'KeyValues/keyvaluemetadata.PDJE',
];
// From `printf %s 'Ré 曲?>' | basenc --base64url`, the same of X, and md5sum of the two joined.
const [TITLE, COMPOSER, MUSIC] = [
  'UsOpIOabsj8-',
  'WA==',
  'Musics/3ECF1B538F23B3A2C8E73E3E09A900BA/musicmetadata.PDJE',
];

const point = { beat: 4, sub_beat: 1, separate: 3, e_beat: 0, e_subBeat: 0, e_separate: 0 };
const span = { ...point, e_beat: 8, e_subBeat: 1, e_separate: 2 };
const EIGHT = '0.1,0.2,0.3,0.4,0.5,0.6,0.7,1';
const curve = (shape) => ({ shape, points: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 1, 1] });

/** PDJE's type, details and three arguments, with what they mean. */
const PAIRS = [
  [5, 0, TITLE, COMPOSER, '128', { type: 'load', title: 'Ré 曲?>', composer: 'X' }],
  [7, 7, '140.5', '', '', { type: 'tempo', bpm: 140.5 }],
  [3, 3, '', '', '', { type: 'pause' }],
  [3, 4, '4800', '', '', { type: 'cue', frame: 4800 }],
  [6, 0, '', '', '', { type: 'unload' }],
  [0, 0, '3', '300', '', { type: 'filter', mode: 'highpass', hz: 300 }],
  [0, 2, '3', '900', '', { type: 'filter', mode: 'lowpass', hz: 900 }],
  [1, 1, '0', EIGHT, '', { type: 'eq', band: 'mid', db: curve('linear') }],
  [2, 0, '1', EIGHT, '', { type: 'distortion', drive: curve('cosine') }],
  [4, 5, '2', EIGHT, '', { type: 'volume', stage: 'trim', gain: curve('cubic') }],
  [4, 6, '3', '0', '', { type: 'volume', stage: 'fader', gain: 0 }],
  [8, 0, '3', '1', '60,0.5', { type: 'echo', wet: 1, bpm: 60, feedback: 0.5 }],
  [
    9,
    2,
    '3',
    '1',
    '60,900,400',
    { type: 'lfoFilter', mode: 'lowpass', wet: 1, bpm: 60, centerHz: 900, depthHz: 400 },
  ],
  [10, 0, '3', '1', '61', { type: 'flanger', wet: 1, bpm: 61 }],
  [11, 0, '3', '1', '62', { type: 'phaser', wet: 1, bpm: 62 }],
  [12, 0, '3', '1', '63,0.25', { type: 'trance', wet: 1, bpm: 63, duty: 0.25 }],
  [13, 0, '3', '1', '64,0.75', { type: 'panner', wet: 1, bpm: 64, depth: 0.75 }],
  [14, 8, '-2', '', '', { type: 'spin', speed: -2 }],
  [14, 9, '1.5', '', '', { type: 'pitch', ratio: 1.5 }],
  [14, 10, '2', '', '', { type: 'reverse', speed: 2 }],
  [14, 11, '9600', '-1', '', { type: 'scratch', frame: 9600, speed: -1 }],
  [15, 0, '3', '1', '65', { type: 'roll', wet: 1, bpm: 65 }],
  [
    16,
    0,
    '0.5',
    '-12,6',
    '5,80',
    { type: 'compressor', strength: 0.5, thresholdDb: -12, kneeDb: 6, attackMs: 5, releaseMs: 80 },
  ],
  [17, 0, '3', '1', '50', { type: 'robot', wet: 1, hz: 50 }],
];
const POINTS = 5;

const path = await wavFile(10);
const FILES = {
  [MIX]: {
    PDJE_MIX: PAIRS.map(([type, details, first, second, third], i) => {
      return {
        type,
        details,
        id: type === 7 ? 0 : 2,
        first,
        second,
        third,
        ...(i < POINTS ? point : span),
      };
    }),
  },
  [NOTES]: {
    PDJE_NOTE: [
      { note_type: 'TAP', note_detail: 0, first: '', second: '', third: '', ...point, rail_id: 1 },
      { note_type: 'Hôld', note_detail: 7, first: '', second: 'b', third: '', ...span, rail_id: 2 },
    ],
  },
  [KEYS]: { level: '7' },
  [MUSIC]: {
    title: TITLE,
    composer: COMPOSER,
    path,
    first_beat: '4800',
    PDJE_MUSIC_BPM: [
      { bpm: '128', beat: 0, sub_beat: 0, separate: 1 },
      { bpm: '132', beat: 64, sub_beat: 1, separate: 4 },
    ],
  },
};

function folderOf(files, encode = (text) => text) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      encode(typeof content === 'string' ? content : JSON.stringify(content, undefined, 4)),
    );
  }
  return folder;
}

const read = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
const withoutIds = (rows) => rows.map(({ id: _id, ...row }) => row);

test('every PDJE row means what it should, and is exported as it came', () =>
  withEditor(async (editor) => {
    const report = { mix: PAIRS.length, notes: 2, kv: 1, music: 1, warnings: [] };
    assert.equal(await editor.importPdje(folderOf(FILES)), report);
    const {
      mix,
      notes,
      kv,
      music: [music],
    } = await editor.stateAt(1);
    const at = 13 / 3;
    assert.equal(
      withoutIds(mix),
      PAIRS.map(([type, , , , , row], i) => ({
        ...row,
        at,
        ...(type !== 7 && { deck: 2 }),
        ...(i >= POINTS && { until: 8.5 }),
      })),
    );
    assert.equal(withoutIds(notes), [
      { type: 'TAP', at, rail: 1 },
      { type: 'Hôld', at, rail: 2, until: 8.5, detail: 7, args: ['', 'b'] },
    ]);
    assert.equal(
      [kv, music.bpm, music.firstBeat, music.audio.frames, withoutIds(music.rows)],
      [{ level: '7' }, 128, 4800, 10, [{ at: 64.25, bpm: 132 }]],
    );

    const output = scratch('pdje');
    await editor.exportPdje(output);
    assert.equal(await editor.exportPdje(output), report);
    for (const [name, content] of Object.entries(FILES)) assert.equal(read(output, name), content);
  }));

test('files that were saved again on Windows, or lack a part, still read', () =>
  withEditor(async (editor) => {
    const elsewhere = 'C:/Music/a.wav';
    const files = {
      [NOTES.toLowerCase()]: FILES[NOTES],
      [KEYS]: '',
      [MIX]: 'null',
      [MUSIC]: { ...FILES[MUSIC], path: elsewhere },
    };
    const folder = folderOf(files, (text) =>
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    const { warnings } = await editor.importPdje(folder);
    assert.equal([editor.notes.rows()[1].type, warnings.length], ['Hôld', 1]);
    assert.match(warnings[0], /a\.wav.*added all the same/);
    const output = scratch();
    await editor.exportPdje(output);
    assert.is(read(output, MUSIC).path, elsewhere);
  }));

test('what PDJE cannot express is reported, row by row', () =>
  withEditor(async (editor) => {
    await editor.addMusic({ title: 'A', composer: 'X', path, bpm: 99 });
    await editor.mix.addAll([
      { type: 'load', deck: 1, at: 0, title: 'A', keylock: false },
      { type: 'volume', deck: 1, at: 0, until: 8, gain: { shape: 'linear', points: [1, 0] } },
      { type: 'roll', deck: 1, at: 0, wet: 1 },
      EVERY_MIX_ROW[0],
      { type: 'tempo', at: 4, bpm: 90 },
    ]);
    await editor.notes.addAll([tap(1, -1), { ...tap(2), pitch: 60 }, tap(Math.PI)]);
    await editor.kv.set('k', { a: 1 });
    const output = scratch();
    const { warnings, notes } = await editor.exportPdje(output);
    const expected = [
      /row 6: .*rails/,
      /row 7: .*pitch/,
      /row 8: .*rounded/,
      /"k": .*text/,
      /row 1: .*keylock/,
      /row 2: .*8 points/,
      /row 3: .*128 BPM/,
    ];
    assert.equal(
      [notes, warnings.map((warning, i) => expected[i].test(warning))],
      [2, expected.map(() => true)],
    );
    const [load, fade] = read(output, MIX).PDJE_MIX;
    assert.equal(
      [load.second, load.third, fade.second],
      [COMPOSER, '99', '1,0.875,0.75,0.625,0.5,0.375,0.25,0'],
    );
  }));

test('a bad file or row is named, and nothing is imported', () =>
  withEditor(async (editor) => {
    const withRow = (patch) => ({
      ...FILES,
      [MIX]: { PDJE_MIX: FILES[MIX].PDJE_MIX.with(7, { ...FILES[MIX].PDJE_MIX[7], ...patch }) },
    });
    for (const [files, pattern] of [
      [{ 'other.txt': '' }, /not a PDJE project/],
      [
        { ...FILES, [NOTES]: '{\n"PDJE_NOTE": [\n{,' },
        /line 3 of .*notemetadata.* is not valid JSON/,
      ],
      [{ ...FILES, [NOTES]: FILES[MIX] }, /notemetadata.* has no PDJE_NOTE/],
      [{ ...FILES, [MUSIC]: { ...FILES[MUSIC], title: 'Plain title' } }, /musicmetadata.*base64/],
      [withRow({ type: 99 }), /row 8 of .*mixmetadata.*type 99/],
      [withRow({ details: 5 }), /row 8 .*details 5/],
      [withRow({ second: '1,2,x' }), /row 8 .*not "x"/],
      [withRow({ second: '1,2' }), /row 8 .*2 values, not 8/],
      [withRow({ e_beat: 2 }), /row 8 .*before at/],
    ]) {
      await fails(editor.importPdje(folderOf(files)), 'invalid_argument', pattern);
    }
    await fails(editor.importPdje(scratch('gone')), 'not_found', /gone/);
    assert.is(editor.sequence, 0);
  }));

test("an export does not replace a folder that holds more, such as PDJE's repositories", () =>
  withEditor(async (editor) => {
    const folder = folderOf({ ...FILES, 'Mixes/.git/HEAD': '' });
    await fails(editor.exportPdje(folder), 'io_error', /"Mixes\/\.git", which would be lost/);
    assert.ok(existsSync(join(folder, MUSIC)));
  }));

test.run();
