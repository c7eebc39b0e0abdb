import fc from 'fast-check';
import { parseMidi, writeMidi } from 'midi-file';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pairNotes } from '#src/score/formats/midi/notes.js';
import { readMidi } from '#src/score/formats/midi/read.js';
import { Problems } from '#src/score/problems.js';
import { midi, noteOn, played } from '../support/charts.ts';
import { fails } from '../support/fails.ts';

function read(bytes) {
  const problems = new Problems('"a.mid"', 'byte');
  return { ...readMidi(bytes, problems), warnings: problems.warnings };
}

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
function chunk(id, data, length = data.length) {
  const head = Buffer.from(`${id}    `, 'latin1');
  head.writeUInt32BE(length, 4);
  return Buffer.concat([head, data]);
}
const header = (count, division = '0060') => chunk('MThd', hex(`0001 000${count} ${division}`));
const fileOf = (events) => Buffer.concat([header(1), chunk('MTrk', hex(events))]);
const TRACK = hex('00 903c40 60 3c00 00 ff2f00');
const typesOf = ({ tracks }) => tracks.map((track) => track.map(({ type }) => type).join());
const WHOLE = 'noteOn,noteOn,endOfTrack';

test('channel events equal those that midi-file wrote, with and without running status', () => {
  const [byte, channel] = [fc.nat(127), fc.nat(15)];
  const kinds = [
    ['noteOn', 'noteOn', { noteNumber: 'pitch', velocity: 'velocity' }],
    ['noteOff', 'noteOff', { noteNumber: 'pitch', velocity: 'velocity' }],
    ['noteAftertouch', 'keyPressure', { noteNumber: 'pitch', amount: 'pressure' }],
    ['controller', 'controller', { controllerType: 'controller', value: 'value' }],
    ['programChange', 'program', { programNumber: 'program' }],
    ['channelAftertouch', 'channelPressure', { amount: 'pressure' }],
    ['pitchBend', 'pitchBend', { value: 'value' }],
  ];
  const delta = fc.oneof(fc.nat(200), fc.nat(2 ** 28 - 1));
  const draws = fc.array(fc.tuple(fc.constantFrom(...kinds), delta, channel, byte, byte));
  const property = fc.property(draws, fc.boolean(), (events, running) => {
    const [theirs, ours] = [[], []];
    let tick = 0;
    for (const [[theirType, type, names], deltaTime, channel, a, b] of events) {
      const values = type === 'pitchBend' ? [a * 128 + b - 8192] : [a, b];
      const fill = (keys) => Object.fromEntries(keys.map((key, i) => [key, values[i]]));
      theirs.push({ deltaTime, type: theirType, channel, ...fill(Object.keys(names)) });
      ours.push({ tick: (tick += deltaTime), type, channel, ...fill(Object.values(names)) });
    }
    const tracks = [[...theirs, { deltaTime: 0, type: 'endOfTrack' }]];
    const bytes = writeMidi({ header: { format: 0, ticksPerBeat: 96 }, tracks }, { running });
    assert.equal(read(Uint8Array.from(bytes)), {
      format: 0,
      division: { ticksPerBeat: 96 },
      tracks: [[...ours, { tick, type: 'endOfTrack' }]],
      warnings: [],
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('every meta event and sysex is read, and text keeps its bytes', () => {
  const data = (text) => new Uint8Array(hex(text));
  const time = { hours: 1, minutes: 2, seconds: 3, frames: 4, hundredths: 5 };
  const meter = { numerator: 6, denominator: 8, clocksPerClick: 36, thirtySecondsPerBeat: 8 };
  const texts = 'text copyright trackName instrumentName lyric marker cuePoint programName';
  const cases = [
    ['ff00020102', { type: 'sequenceNumber', number: 258 }],
    ['ff0000', { type: 'sequenceNumber' }],
    ...`${texts} deviceName`
      .split(' ')
      .map((type, i) => [`ff0${i + 1}02 8bc8`, { type, data: data('8bc8') }]),
    ['ff200109', { type: 'channelPrefix', channel: 9 }],
    ['ff210102', { type: 'port', port: 2 }],
    ['ff510307a120', { type: 'tempo', microsecondsPerBeat: 500_000 }],
    ['ff5405 2102030405', { type: 'smpteOffset', framesPerSecond: 25, ...time }],
    ['ff5804 06032408', { type: 'timeSignature', ...meter }],
    ['ff5902fd01', { type: 'keySignature', sharps: -3, minor: true }],
    ['ff7f020041', { type: 'sequencerSpecific', data: data('0041') }],
    ['ff600155', { type: 'meta', code: 0x60, data: data('55') }],
    ['f0037efff7', { type: 'sysex', data: data('7efff7') }],
    ['f701f8', { type: 'escape', data: data('f8') }],
    ['ff2f00', { type: 'endOfTrack' }],
  ];
  const { tracks, warnings } = read(fileOf(cases.map(([bytes]) => '01'.concat(bytes)).join('')));
  assert.equal(warnings, []);
  assert.equal(tracks, [cases.map(([, event], i) => ({ tick: i + 1, ...event }))]);
});

test('running status outlives meta and sysex events', () => {
  const file = read(fileOf('00903c40 00ff0100 003e40 00f001f7 004040 00ff2f00'));
  assert.equal(typesOf(file), ['noteOn,text,noteOn,sysex,noteOn,endOfTrack']);
});

test('SMPTE division, long headers, unknown chunks and RIFF', () => {
  const track = chunk('MTrk', TRACK);
  const smpte = Buffer.concat([header(1, 'e728'), track]);
  assert.is(parseMidi(smpte).header.framesPerSecond, 25);
  assert.equal(read(smpte).division, { framesPerSecond: 25, ticksPerFrame: 40 });
  const drop = read(Buffer.concat([header(1, 'e350'), track])).division;
  assert.is(drop.framesPerSecond.toFixed(2), '29.97');

  const odd = Buffer.concat([header(1, '0060 0000'), chunk('XFIH', Buffer.from('MTrk')), track]);
  const size = Buffer.alloc(4);
  size.writeUInt32LE(odd.length);
  const text = (string) => Buffer.from(string, 'latin1');
  const before = text('RIFF\0\0\0\0RMIDDISP\x05\0\0\0MThd!\0data');
  for (const bytes of [odd, Buffer.concat([before, size, odd, text('LIST\0\0\0\0')])]) {
    assert.equal([typesOf(read(bytes)), read(bytes).warnings], [[WHOLE], []]);
  }
});

test('a damaged file gives what is readable, and says where', () => {
  const good = chunk('MTrk', TRACK);
  const two = (...parts) => Buffer.concat([header(2), ...parts]);
  const cases = [
    [two(chunk('MTrk', TRACK, 5), good), [WHOLE, WHOLE], /byte 14 .* does not end where/],
    [two(chunk('MTrk', TRACK, 2 ** 32 - 1), good), [WHOLE, WHOLE], /does not end where/],
    [two(chunk('MTrk', TRACK, 30), good), [WHOLE, WHOLE], /does not end where/],
    [two(good, hex('0000'), good), [WHOLE, WHOLE], /byte 33 .* no chunk/],
    [two(good), [WHOLE], /count of tracks is 2, but 1/],
    [two(good, good.subarray(0, -5)), [WHOLE, 'noteOn'], /byte 45 .* cut short/],
    [two(chunk('MTrk', hex('003c40')), good), ['', WHOLE], /damaged/],
    [two(chunk('MTrk', hex('8080808000 903c40')), good), ['', WHOLE], /damaged/],
    [Buffer.concat([Buffer.alloc(128), two(good, good)]), [WHOLE, WHOLE], /precedes/],
    [fileOf('00903c40'), ['noteOn'], /no end-of-track/],
    [fileOf('00903cc8 00903cc8 00ff2f00'), [WHOLE], /over 127 .*\(2 times\)/],
    [fileOf('00f20102 00f8 00ff2f00'), ['endOfTrack'], /system message/],
    [fileOf('00ff5103000000 00ff2f00'), ['meta,endOfTrack'], /malformed/],
  ];
  for (const [bytes, types, pattern] of cases) {
    const file = read(bytes);
    assert.equal(typesOf(file), types, String(pattern));
    assert.match(file.warnings.join('\n'), pattern);
  }
});

test('a file with no usable header, or past a limit, is refused', async () => {
  await fails(() => read(Buffer.from('hello')), 'invalid_argument', /"a.mid": it is not a MIDI/);
  await fails(() => read(header(1).subarray(0, 13)), 'invalid_argument', /cut short/);
  await fails(() => read(header(1, '0000')), 'invalid_argument', /byte 12 .* tick/);
  const many = Buffer.concat([header(1), ...Array(65_536).fill(chunk('MTrk', hex('00ff2f00')))]);
  await fails(() => read(many), 'out_of_range', /65535 tracks/);
});

test('notes pair first in, last in, or all at once', () => {
  const spans = (events, pairing) =>
    pairNotes(read(midi([events])).tracks[0], pairing).map(({ start, end }) => `${start}-${end}`);
  const nested = [noteOn(0, 60), noteOn(10, 60), noteOn(20, 60, 0), noteOn(30, 60, 0)];
  assert.equal(spans(nested, 'first'), ['0-20', '10-30']);
  assert.equal(spans(nested, 'last'), ['0-30', '10-20']);
  assert.equal(spans(nested, 'all'), ['0-20', '10-20']);
  const joined = [noteOn(0, 60), noteOn(10, 60), noteOn(10, 60, 0), noteOn(30, 60, 0)];
  assert.equal(spans(joined, 'all'), ['0-10', '10-30']);
  assert.equal(spans([noteOn(0, 60), played(5, 60, 4, 100, 1)], 'first'), ['0-9', '5-9']);
});

test.run();
