import * as scores from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Output } from '#src/score/notation/output.js';
import { Problems } from '#src/score/problems.js';
import { scratch } from '../support/scratch.ts';
import { part, scoreOf } from '../support/scores.ts';
import { soundFont } from '../support/sound-font.ts';
import { chars, doubling, holes, invalid, over, sparseFile, times } from './support.ts';

const NOTE = { time: 0, duration: 1, pitch: 60 };
const ONE = scoreOf([{ notes: [NOTE] }]);
const validate = (fields) => () => scores.validateScore({ resolution: 4, ...fields });

test("a score's lists", async () => {
  const chords = times(11_719, () => ({ time: 0, duration: 1, pitches: holes(128) }));
  await over(validate({ tracks: [{ notes: holes(1_500_001) }] }), /limit of 1500000 notes/);
  await over(validate({ tracks: [{ chords }] }), /limit of 1500000 notes/);
  await invalid(validate({ tempos: holes(3_000_001) }), /tempos .* 3000000 items/);
  await invalid(validate({ tracks: holes(65_536) }), /tracks .* 65535 items/);
  await invalid(validate({ resolution: 2 ** 24 + 1 }), /resolution .* to 16777216/);
  await invalid(validate({ end: 2 ** 48 + 1 }), /end .* to 281474976710656/);
  const timeSignatures = [{ time: 0, numerator: 65_536, denominator: 4 }];
  await invalid(validate({ timeSignatures }), /numerator .* to 65535/);
  const chord = { time: 0, duration: 1, pitches: holes(129) };
  await invalid(validate({ tracks: [{ chords: [chord] }] }), /pitches .* 128 items/);
  await invalid(() => scores.merge(holes(65_536)), /1 to 65535 items/);
});

test('what is shared is counted each time, before any of it is copied', async () => {
  const song = scoreOf([{ notes: times(5000, () => NOTE) }]);
  const lyrics = times(5000, () => ({ time: 0, text: 'la' }));
  for (const combine of [scores.concatenate, scores.merge, scores.mix])
    await over(() => combine(times(65_535, () => song)), /the result .* 1500000 notes/);
  await over(validate({ tracks: times(65_535, () => song.tracks[0]) }), /1500000 notes/);
  await over(validate({ tracks: times(65_535, () => ({ lyrics })) }), /10000000 items in all/);
  const annotations = [{ time: 0, annotation: doubling(60) }];
  await over(validate({ annotations }), /10000000 items in all/);
});

test('written notation', async () => {
  const output = new Output(new Problems('the score', 'line'));
  output.line(chars(2 ** 28 - 1));
  await over(() => output.line(), /268435456 characters/);
  const voices = scoreOf(times(101, () => part([[16 * 10_000, 1, 60]])));
  for (const format of ['musicxml', 'alda'])
    await over(() => scores.formatScore(voices, format), /1000000 bars in all/);
  const far = scoreOf([part([[2 ** 28, 1, 60]])]);
  await over(() => scores.formatScore(far, 'midi'), /limit of 268435455 ticks/);
});

test('syllables past the 16th are joined to it', () => {
  const lyrics = times(17, (i) => ({ time: 0, text: `v${i + 1}` }));
  const written = scores.formatScore(scoreOf([{ notes: [NOTE], lyrics }]), 'musicxml');
  assert.match(Buffer.from(written).toString(), '<text>v16 v17</text>');
});

test('the bytes of a MIDI event', async () => {
  const tracks = [[{ tick: 0, type: 'sysex', data: new Uint8Array(2 ** 28) }]];
  const file = { format: 0, division: { ticksPerBeat: 96 }, tracks };
  await over(() => scores.encodeMidi(file), /268435455 bytes in a MIDI event/);
});

test('tensors', async () => {
  const encode = (score, kind, options?) => () => scores.toRepresentation(score, kind, options);
  const endingAt = (end) => scoreOf([part([[end - 1, 1, 60]])]);
  await over(encode(endingAt(2 ** 23 + 1), 'pianoRoll'), /limit of 1 GiB/);
  await over(encode(endingAt(2 ** 31), 'note'), /2147483647 ticks/);
  await invalid(encode(ONE, 'event', { maxTimeShift: 2 ** 20 + 1 }), /to 1048576/);
  await invalid(encode(ONE, 'event', { velocityBins: 129 }), /to 128/);
  const rows = { data: new Int32Array(4 * 1_500_001), shape: [1_500_001, 4] };
  await over(() => scores.fromRepresentation(rows, 'note'), /1500000 notes/);
  const data = new Uint8Array(1);
  await invalid(() => scores.encodeNpy({ data, shape: times(33, () => 1) }), /0 to 32 items/);
});

test("an npy file's header", async () => {
  const npy = (padding) => {
    const header = `{${' '.repeat(padding)}'descr': '|u1', 'fortran_order': False, 'shape': (1,), }\n`;
    const head = Buffer.from('\x93NUMPY\x01\x00..', 'latin1');
    head.writeUInt16LE(header.length, 8);
    return Buffer.concat([head, Buffer.from(`${header}\0`)]);
  };
  assert.equal(scores.parseNpy(npy(9000)).shape, [1]);
  await invalid(() => scores.parseNpy(npy(10_000)), /header/);
});

test('training a chord model', async () => {
  const labels = [{ start: 0, end: 1, label: 'C:maj' }];
  await invalid(scores.trainChordModel(holes(100_001)), /1 to 100000 items/);
  await invalid(scores.adaptChordModel(holes(100_001)), /1 to 100000 items/);
  await invalid(
    scores.trainChordModel([{ score: ONE, labels: holes(1_000_001) }]),
    /1000000 items/,
  );
  await invalid(scores.trainChordModel([{ score: ONE, labels }], { epochs: 10_001 }), /to 10000/);
  await invalid(scores.adaptChordModel([ONE], { iterations: 10_001 }), /to 10000/);
});

test('pictures', async () => {
  const roll = (options) => () => scores.writePianoRoll(ONE, scratch('a.png'), options);
  await invalid(roll({ width: 32_001 }), /width .* to 32000/);
  await invalid(roll({ height: 8001 }), /height .* to 8000/);
  await invalid(roll({ title: chars(10_001) }), /title .* to 10000/);
  await over(roll({ width: 32_000, height: 8000, scale: 2 }), /268435456 pixels/);
  for (const side of ['width', 'height'])
    await invalid(scores.notationSvgs(ONE, { [side]: 8001 }), /to 8000/);
  const tracks = (count, time) => scoreOf(times(count, () => part([[time, 1, 60]])));
  await over(scores.notationSvgs(tracks(129, 0)), /128 tracks/);
  await over(scores.notationSvgs(tracks(100, 16 * 500)), /50000 bars in all of its tracks/);
  const wordy = scoreOf([{ notes: [NOTE], lyrics: [{ time: 0, text: chars(2 ** 25) }] }]);
  await over(scores.notationSvgs(wordy), /33554432 characters of MusicXML/);
});

test("the synth's channels and fonts", async () => {
  // Tracks with no controllers would share a channel.
  const controllers = [{ time: 0, type: 'pitchBend', value: 1 }];
  const crowd = scoreOf(times(4097, () => ({ notes: [NOTE], controllers })));
  await over(scores.synthesize(crowd), /4096 channels/);
  await invalid(scores.synthesize(ONE, { soundFont: times(65, () => 'builtin') }), /to 64 items/);
  await over(scores.listPresets(sparseFile('a.sf2', 2 ** 31)), /limit of 2 GiB/);
});

/** A font of one preset, one instrument and one sample, with some of its tables replaced. */
function fontWith(tables) {
  let font = soundFont([{ name: 'A', program: 0 }]);
  for (const [id, replace] of Object.entries(tables)) {
    const at = font.indexOf(id) + 8;
    const end = at + font.readUInt32LE(at - 4);
    const body = replace(font.subarray(at, end));
    font = Buffer.concat([font.subarray(0, at), body, font.subarray(end)]);
    for (const size of [4, font.indexOf('pdta') - 4, at - 4])
      font.writeUInt32LE(font.readUInt32LE(size) + body.length - (end - at), size);
  }
  return font;
}

function zonedFont(presetZones, instrumentZones) {
  const words = (list) => Buffer.from(Uint16Array.from(list.flat()).buffer);
  const bags = (count) => () => words(times(count + 1, (i) => [i, 0]));
  const generators = (count, id) => () => words([...times(count, () => [id, 0]), [0, 0]]);
  const lastBag = (at, count) => (body) => (body.writeUInt16LE(count, at), Buffer.from(body));
  return fontWith({
    phdr: lastBag(38 + 24, presetZones),
    pbag: bags(presetZones),
    pgen: generators(presetZones, 41),
    inst: lastBag(22 + 20, instrumentZones),
    ibag: bags(instrumentZones),
    igen: generators(instrumentZones, 53),
  });
}

test("a font's zones, layers and shared samples", async () => {
  await over(scores.listPresets(zonedFont(317, 317)), /"A" .* limit of 100000 zones/);

  const held = scoreOf([part([[0, 1, 69]])]);
  const play = (layers) => scores.synthesize(held, { soundFont: zonedFont(1, layers) });
  const [fewer, most, more] = [await play(63), await play(64), await play(65)];
  const bytesOf = ({ samples }) => Buffer.from(samples.buffer);
  assert.equal(
    [fewer, more].map((pcm) => bytesOf(pcm).equals(bytesOf(most))),
    [false, true],
  );

  const shdr = (body) => Buffer.concat([...times(8000, () => body.subarray(0, 46)), body]);
  await invalid(scores.listPresets(fontWith({ shdr })), /its samples overlap/);
});

test.run();
