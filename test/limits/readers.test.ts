import { listNotes, parseScale, parseScore } from 'groovelog/score';
import { zipSync } from 'fflate';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Scanner } from '#src/score/formats/alda/scanner.js';
import { toPasses } from '#src/score/formats/musicxml/values.js';
import { chartOf, hit, osu, sm } from '../support/charts.ts';
import { chars, invalid, over, times } from './support.ts';

const read = (input, format) => () => parseScore(input, format);
const chart = (content, name) => () => chartOf(content, name);

/** One track, of `count` times the same event. */
function midiOf(event, count, rest = []) {
  const body = Buffer.concat([
    Buffer.alloc(count * event.length, Buffer.from(event)),
    Buffer.from(rest),
  ]);
  const head = Buffer.from('MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk....', 'latin1');
  head.writeUInt32BE(body.length, 18);
  return Buffer.concat([head, body]);
}
const NOTE_ON = [0, 0x90, 60, 64];

test('any input, YAML and Scala', async () => {
  const vast = new Uint8Array(2 ** 28 + 1);
  await over(read(vast, 'midi'), /larger than 256 MiB/);
  await over(() => parseScale(vast), /larger than 256 MiB/);
  await over(read(chars(2 ** 24 + 1), 'yaml'), /16777216 characters of YAML/);
});

test('MIDI', async () => {
  await over(read(midiOf([0, 0xc0, 0], 3_000_001), 'midi'), /3000000 events/);
  await over(read(midiOf(NOTE_ON, 1_500_001), 'midi'), /1500000 notes/);
  await over(
    read(midiOf([0xff, 0xff, 0xff, 0x7f, 0xc0, 0], 2 ** 20 + 1), 'midi'),
    /281474976710656 ticks/,
  );
  const after = (bytes) => Buffer.concat([Buffer.alloc(bytes), midiOf(NOTE_ON, 1)]);
  assert.is(parseScore(after(4092), 'midi').tracks.length, 1);
  await invalid(read(after(4093), 'midi'), /MThd/);
});

test('MusicXML', async () => {
  const xml = (body) => read(`<score-partwise>${body}</score-partwise>`, 'musicxml');
  const measure = (body) => xml(`<part><measure>${body}</measure></part>`);
  await over(xml(`<a ${times(1001, (i) => `a${i}=""`).join(' ')}/>`), /1000 attributes/);
  await over(measure(`<note>${'<a/>'.repeat(100_001)}</note>`), /100000 others/);
  await over(xml(`<part>${'<measure/>'.repeat(500_001)}</part>`), /500000 measures/);
  await over(xml(`<part-list>${'<score-part/>'.repeat(65_536)}</part-list>`), /65535 parts/);
  await over(
    xml(`<identification>${'<creator>a</creator>'.repeat(65_536)}</identification>`),
    /65535 creators/,
  );
  const rest = (duration) => `<note><rest/><duration>${duration}</duration></note>`;
  const fine = `<attributes><divisions>${2 ** 24}</divisions></attributes>${rest(1)}`;
  await over(measure(fine + rest(2 ** 47)), /140737488355328 ticks/);
});

test("MusicXML's endings and open ties", () => {
  assert.equal(toPasses('99, 100'), [99]);
  const note = (voice, tie) =>
    `<note><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration><tie type="${tie}"/><voice>${voice}</voice></note>`;
  const notesOf = (voices) => {
    const bar = (tie) =>
      times(voices, (i) => note(i, tie)).join('<backup><duration>1</duration></backup>');
    const part = `<part><measure>${bar('start')}</measure><measure>${bar('stop')}</measure></part>`;
    return listNotes(parseScore(`<score-partwise>${part}</score-partwise>`, 'musicxml')).length;
  };
  assert.equal([notesOf(32), notesOf(33)], [32, 34]);
});

test('a MusicXML archive', async () => {
  const zip = (files) => Buffer.from(zipSync(files, { level: 0 }));
  await over(
    read(zip({ 'META-INF/container.xml': new Uint8Array(2 ** 20 + 1) }), 'mxl'),
    /limit of 1048576 bytes/,
  );
  const one = zip({ a: new Uint8Array(0) });
  const [start, end] = [one.indexOf('PK\x01\x02'), one.indexOf('PK\x05\x06')];
  const entries = Buffer.alloc(65_536 * (end - start), one.subarray(start, end));
  await over(
    read(Buffer.concat([one.subarray(0, start), entries, one.subarray(end)]), 'mxl'),
    /65535 files/,
  );
});

test("ABC's macros and played bars", async () => {
  const tune = (head, body = 'C') => read(`X:1\n${head}\nK:C\n${body}`, 'abc');
  await over(tune(`m:${chars(32)}=C`), /31 characters/);
  await over(tune(times(101, (i) => `m:~${i}=C`).join('\n')), /100 macros/);
  await over(tune('T:Long', `|:${'C|'.repeat(5100)}1-100 C:|`), /500000 bars/);
});

test("Alda's tokens", async () => {
  const scanner = new Scanner({
    text: 'c d',
    error: (cause, _offset, code) => Object.assign(new Error(cause), { code }),
  });
  const first = scanner.after();
  assert.is(scanner.after({ ...first, index: 9_999_999 }).text, 'd');
  assert.throws(
    () => scanner.after({ ...first, index: 10_000_000 }),
    ({ code, message }) => code === 'out_of_range' && message.includes('10000000 tokens'),
  );
});

test('charts', async () => {
  const points = times(200_001, () => '0,500');
  await over(chart(osu({ points, objects: [hit(0)] }), 'a.osu'), /200000 timing points/);
  await over(chart(osu({ objects: ['0\n'.repeat(1_000_001)] }), 'a.osu'), /1000000 notes/);
  await invalid(chart(osu({ keys: 19, objects: [hit(0)] }), 'a.osu'), /1 to 18 keys/);
  await over(chart(sm({ STOPS: '0=1,'.repeat(200_001) }, '1000'), 'a.sm'), /200000 entries/);
  await over(chart(sm({}, `1000 ${','.repeat(500_001)}`), 'a.sm'), /500000 measures/);
  await over(chart(sm({}, '1'.repeat(129)), 'a.sm'), /limit of 128/);
  await over(chart(midiOf([0, 0xff, 0x51, 3, 7, 0, 0], 200_001, NOTE_ON), 'a.mid'), /200000 tempo/);
  assert.is(chartOf(osu({ title: chars(901), objects: [hit(0)] }), 'a.osu').title, chars(900));
  const far = midiOf([0xff, 0xff, 0xff, 0x7f, 0x90, 60, 64], 4);
  await over(chart(far, 'a.mid'), /10000000 beats/);
});

test.run();
