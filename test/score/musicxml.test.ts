import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { GroovelogError, listNotes, parseScore, validateScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packMxl } from '#src/score/formats/musicxml/archive.js';
import { casesOf, matchesCase } from '../support/corpus.ts';
import { needing } from '../support/needs.ts';

const tags = (children) =>
  Object.entries(children)
    .map(([name, text]) => `<${name}>${String(text)}</${name}>`)
    .join('');
const attributes = (children, more = '') => `<attributes>${tags(children)}${more}</attributes>`;
const time = (beats, unit) => tags({ beats, 'beat-type': unit });
const backup = (duration) => tags({ backup: tags({ duration }) });
const forward = (duration) => tags({ forward: tags({ duration }) });
const direction = (shown, more = '') =>
  tags({ direction: tags({ 'direction-type': shown }) + more });
const words = (text, more?) => direction(tags({ words: text }), more);
const lyric = (text, number = 1, syllabic = 'single') =>
  `<lyric number="${number}">${tags({ syllabic, text })}</lyric>`;
const ending = (number, music, end = '') =>
  `<barline location="left"><ending number="${number}" type="start"/></barline>${music}` +
  `<barline><ending number="${number}" type="stop"/></barline>${end}`;
const [START, STOP, CHORD] = ['<tie type="start"/>', '<tie type="stop"/>', '<chord/>'];
const OPEN = '<barline location="left"><repeat direction="forward"/></barline>';
const CLOSE = '<barline><repeat direction="backward"/></barline>';

/** A pitch such as `F#4`, or `r` for a rest. */
function note(name, duration = 1, more = '', attribute = '') {
  const [, step, sign, octave] = /^(\w)([#b]?)(\d*)$/.exec(name);
  const pitch = tags({ step, alter: { '#': 1, b: -1 }[sign] ?? 0, octave: octave || 4 });
  return `<note ${attribute}>${step === 'r' ? '<rest/>' : tags({ pitch })}${tags({ duration })}${more}</note>`;
}

/** Each part is a list of measures, in which a division is a quarter note until they say otherwise. */
function xmlOf(parts, { head = '', listed = '' } = {}) {
  const measures = (part) =>
    part.map((music, i) => tags({ measure: (i ? '' : attributes({ divisions: 1 })) + music }));
  return `<score-partwise>${head}
<part-list>${parts.map((_, i) => `<score-part id="P${i}">${listed}</score-part>`).join('')}</part-list>
${parts.map((part, i) => `<part id="P${i}">${measures(part).join('\n')}</part>`).join('')}
</score-partwise>`;
}

function readXml(input, format = 'musicxml') {
  const warnings = [];
  const score = parseScore(input, format, { onWarning: (each) => warnings.push(each) });
  assert.equal(validateScore(JSON.parse(JSON.stringify(score))), score);
  const beats = (ticks) => Number((ticks / score.resolution).toFixed(3));
  /** A list as `value@beat`. */
  const show = (list, value) => list.map((each) => `${value(each)}@${beats(each.time)}`).join(' ');
  const notes = score.tracks
    .map((track) => show(track.notes, (n) => `${n.name ?? n.pitch}:${beats(n.duration)}`))
    .join(' | ');
  return { score, track: score.tracks[0], notes, show, warnings: warnings.join('\n') };
}
const read = (...parts) => readXml(xmlOf(parts));

function refuses(input, code, pattern, format = 'musicxml') {
  assert.throws(
    () => parseScore(input, format),
    (error) => {
      assert.match(error.message, pattern);
      return error instanceof GroovelogError && error.code === code;
    },
  );
}

needing(test, 'corpus')('the corpus has the notes that other programs agree on', () => {
  const cases = casesOf('musicxml');
  assert.ok(cases.length > 0);
  for (const each of cases)
    matchesCase(listNotes(parseScore(readFileSync(each.path), 'musicxml')), each);
});

const TRIPLET = `<type>eighth</type>${tags({ 'time-modification': tags({ 'actual-notes': 3, 'normal-notes': 2 }) })}`;
const transpose = (diatonic, chromatic, more = '', staff = '') =>
  attributes({}, `<transpose ${staff}>${tags({ diatonic, chromatic })}${more}</transpose>`);
const [VOICE_2, STAFF_2] = [tags({ voice: 2 }), tags({ staff: 2 })];
const IN_THREE = attributes({ time: time(3, 4) });

// prettier-ignore
for (const [what, measures, notes, warning] of [
  ['voices', [note('C', 2) + backup(2) + forward(1) + note('E', 1, VOICE_2), note('D')], 'C4:2@0 E4:1@1 D4:1@2'],
  ['a backup past the start', [note('C') + backup(9) + note('E')], 'C4:1@0 E4:1@0', /backup/],
  ['chords', [note('C', 2) + note('E', 1, CHORD) + note('G', 3, CHORD) + note('D')], 'C4:2@0 E4:1@0 G4:2@0 D4:1@2'],
  ['changing divisions', [note('C') + attributes({ divisions: 2.5 }) + note('D', 0.5) + note('E', 5)], 'C4:1@0 D4:0.2@1 E4:2@1.2'],
  ['rounded tuplets', [attributes({ divisions: 8 }) + note('C', 3, TRIPLET).repeat(3) + backup(6) + note('E', 3, TRIPLET), note('D', 8)],
    'C4:0.333@0 C4:0.333@0.333 E4:0.333@0.333 C4:0.333@0.667 D4:1@1'],
  ['a note with only a type', [note('C', '', '<type>half</type><dot/>') + note('D')], 'C4:3@0 D4:1@3'],
  ['short, long and empty measures', [IN_THREE + note('C'), note('D', 4), '', note('E')], 'C4:1@0 D4:4@1 E4:1@8'],
  ['a whole rest in three', [IN_THREE + note('r', 4, '<type>whole</type>'), note('C')], 'C4:1@3'],
  ['grace notes', [note('D', '', '<grace/>') + note('F', '', `<grace/>${CHORD}`) + note('C')], 'C4:1@0', /grace note.*2 times/],
  ['cue notes', [note('D', 1, '<cue/>') + note('C')], 'C4:1@1', /cue/],
  ['microtones', [note('C#').replace('>1<', '>0.5<') + note('E#').replace('>1<', '>-1.5<')], 'C4:1@0 Eb4:1@1', /microtone/],
  ['a pitch that MIDI lacks', [note('A9') + note('G9')], 'G9:1@1', /range/],
  ['a chain of ties', [note('C', 1, START), note('C', 1, STOP + START) + note('C', 1, STOP) + note('C')], 'C4:3@0 C4:1@3'],
  ['a tie in a chord', [note('C') + note('E', 1, CHORD + START), note('C') + note('E', 1, CHORD + STOP)], 'C4:1@0 E4:2@0 C4:1@1'],
  ['a tie to another voice and spelling', [note('F#', 1, START), note('Gb', 1, STOP + VOICE_2)], 'F#4:2@0'],
  ['ties in unison', [note('C', 2, START) + backup(1) + note('C', 1, START + VOICE_2), note('C', 3, STOP + VOICE_2) + backup(3) + note('C', 1, STOP)], 'C4:3@0 C4:4@1'],
  ['a tie that is only drawn', [note('C', 1, '<notations><tied type="start"/></notations>') + note('C')], 'C4:2@0'],
  ['a tie to nothing', [note('C', 1, START) + note('D') + note('C')], 'C4:1@0 D4:1@1 C4:1@2', /tie leads/],
  ['a tie over a gap', [note('C', 1, START) + note('r') + note('C', 1, STOP)], 'C4:2@0', /gap/],
  ['ties into both endings', [note('C', 1, START), ending(1, note('C', 1, STOP), CLOSE), ending(2, note('C', 2, STOP))], 'C4:2@0 C4:3@2'],
  ['a tie into one ending', [note('C', 1, START), ending(1, note('C', 1, STOP), CLOSE), ending(2, note('C'))], 'C4:2@0 C4:1@2 C4:1@3'],
  ['a tenor saxophone', [transpose(-1, -2, tags({ 'octave-change': -1 })) + note('C5')], 'Bb3:1@0'],
  ['a transposition with no letters', [transpose(0, -3) + note('C5')], 'A4:1@0'],
  ['a transposed staff', [transpose(1, 2, '', 'number="2"') + note('C') + note('C', 1, STAFF_2)], 'C4:1@0 D4:1@1'],
  ['a doubled part', [transpose(0, 0, '<double/>') + note('C')], 'C4:1@0 C3:1@0'],
  ['a transposition from its time on', [note('C') + transpose(1, 2) + note('C') + backup(2) + note('E', 1, VOICE_2)], 'C4:1@0 E4:1@0 D4:1@1'],
  ['a count', [note('C') + CLOSE.replace('/>', ' times="3"/>')], 'C4:1@0 C4:1@1 C4:1@2'],
  ['a list of endings', [note('C'), ending('1, 2', note('D'), CLOSE), ending(3, note('E'))], 'C4:1@0 D4:1@1 C4:1@2 D4:1@3 C4:1@4 E4:1@5'],
  ['a repeat with no opening', [OPEN + note('C') + CLOSE, note('D') + CLOSE], 'C4:1@0 C4:1@1 D4:1@2 C4:1@3 D4:1@4', /no opening/],
  ['a repeat in mid-measure', [note('C') + CLOSE.replace('>', ' location="middle">') + note('D')], 'C4:1@0 C4:1@1 D4:1@2'],
  ['a note for one pass', [note('C', 1, '', 'time-only="2"') + CLOSE], 'C4:1@1'],
  ['a coda', [note('C'), `<sound segno="s" tocoda="c"/>${note('D')}`, `<sound dalsegno="s"/>${note('E')}`, `<sound coda="c"/>${note('F')}`],
    'C4:1@0 D4:1@1 E4:1@2 D4:1@3 F4:1@4'],
  ['a jump on a later pass', [note('C') + '<sound fine="yes" time-only="2"/>', note('D') + CLOSE], 'C4:1@0 D4:1@1 C4:1@2'],
  ['jumps in words', [note('C') + words('Fine'), note('D') + words('D.C. al Fine')], 'C4:1@0 D4:1@1 C4:1@2'],
  ['jumps in symbols', [note('C') + direction('<coda/>'), note('D') + words('D.C. al Coda'), direction('<coda/>') + note('E')], 'C4:1@0 D4:1@1 C4:1@2 E4:1@3'],
]) {
  test(`it plays ${String(what)}`, () => {
    const played = read(measures);
    assert.is(played.notes, notes);
    assert.match(played.warnings, warning ?? /^$/);
  });
}

test('parts share their bars and their repeats', () => {
  const { notes, score, show } = read([note('C'), note('D')], [note('E', 2) + CLOSE, note('r', 3)]);
  assert.is(notes, 'C4:1@0 C4:1@2 D4:1@4 | E4:2@0 E4:2@2');
  assert.is(
    show(score.barlines, () => ''),
    '@0 @2 @4',
  );
  assert.is(score.end, 7 * score.resolution);
});

test('parts whose barlines do not coincide keep their own time', () => {
  const xml = xmlOf([
    [note('C', 3), note('D', 3)],
    [note('E', 2), note('F', 2), note('G', 2)],
  ]);
  const { notes } = readXml(
    xml.replace(`<measure>${note('F', 2)}`, `<measure non-controlling="yes">${note('F', 2)}`),
  );
  assert.is(notes, 'C4:3@0 D4:3@3 | E4:2@0 F4:2@2 G4:2@4');
});

test('a timewise score may leave a part out of a measure', () => {
  const part = (id, music) => `<part id="${id}">${attributes({ divisions: 1 })}${music}</part>`;
  const { notes } = readXml(`<score-timewise>
    <part-list><score-part id="a"/><score-part id="b"/></part-list>
    <measure>${part('a', note('C')) + part('b', note('E'))}</measure>
    <measure>${part('a', note('D'))}</measure>
    <measure>${part('b', note('G')) + part('a', note('E'))}</measure></score-timewise>`);
  assert.is(notes, 'C4:1@0 D4:1@1 E4:1@2 | E4:1@0 G4:1@2');
});

test('a repeat brings back the tempo, metre, key and loudness of its start', () => {
  const change = (beats, fifths, sound) =>
    `${attributes({ key: tags({ fifths }), time: time(beats, 4) })}<sound ${sound}/>`;
  const { score, track, show } = read([
    change(1, 0, 'tempo="60" dynamics="100"') + note('C'),
    OPEN + note('D'),
    change(2, -1, 'tempo="90" dynamics="50"') + note('E', 2) + CLOSE,
  ]);
  assert.is(
    show(score.tempos, ({ qpm }) => qpm),
    '60@0 90@2 60@4 90@5',
  );
  assert.is(
    show(score.timeSignatures, ({ numerator }) => numerator),
    '1@0 2@2 1@4 2@5',
  );
  assert.is(
    show(score.keySignatures, ({ fifths }) => fifths),
    '0@0 -1@2 0@4 -1@5',
  );
  assert.is(
    show(track.notes, ({ velocity }) => velocity),
    '90@0 90@1 45@2 90@4 45@5',
  );
});

test('metres are summed, and keys are at concert pitch', () => {
  const listed = tags({ 'key-step': 'B', 'key-alter': -1 });
  const { score, show, warnings } = read([
    attributes({ key: tags({ fifths: 2, mode: 'dorian' }), time: time('3+2', 8) }) +
      transpose(-1, -2),
    attributes({ key: listed, time: time(2, 4) + time(3, 8) }),
    attributes({ key: listed.replace('B', 'A'), time: '<senza-misura/>' }) + note('C'),
  ]);
  assert.is(
    show(score.timeSignatures, (each) => `${each.numerator}/${each.denominator}`),
    '5/8@0 7/8@2.5',
  );
  assert.is(
    show(score.keySignatures, ({ fifths, mode = '' }) => fifths + mode),
    '0dorian@0 -3@2.5 -2@6',
  );
  assert.match(warnings, /not traditional/);
});

test('a metronome mark gives the tempo where no sound does', () => {
  const mark = `<metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 60-66</per-minute></metronome>`;
  const { score, show } = read([
    direction(mark) + note('C'),
    direction(mark, '<offset sound="yes">1</offset><sound tempo="50"/>') + note('C', 2),
  ]);
  assert.is(
    show(score.tempos, ({ qpm }) => qpm),
    '90@0 50@2',
  );
});

test('dynamics give velocities, and pedals give controllers', () => {
  const marked = (name) => direction(`<dynamics><${name}/></dynamics>`);
  const pedal = (type) => direction(`<pedal type="${type}"/>`);
  const { track, show } = read([
    pedal('start') +
      note('C') +
      marked('p') +
      note('C') +
      pedal('change') +
      marked('sfz') +
      note('C'),
    note('C') + note('C', 1, '', 'dynamics="120" end-dynamics="10"') + pedal('stop'),
  ]);
  assert.equal(
    track.notes.map(({ velocity }) => velocity),
    [64, 49, 112, 49, 108],
  );
  assert.is(track.notes[4].release, 9);
  assert.is(
    show(track.controllers, (each) => `${each.controller}=${each.value}`),
    '64=127@0 64=0@2 64=127@2 64=0@5',
  );
});

test('instruments give programs, a mix and drums', () => {
  const midi = (id, children) => `<midi-instrument id="${id}">${tags(children)}</midi-instrument>`;
  const listed =
    tags({ 'part-name': 'Winds' }) +
    midi('flute', { 'midi-channel': 3, 'midi-program': 74, volume: 78.74, pan: -90 }) +
    midi('oboe', { 'midi-program': 69 }) +
    midi('snare', { 'midi-channel': 10, 'midi-unpitched': 39 });
  const by = (id) => `<instrument id="${id}"/>`;
  const music = [
    note('C') + note('C', 1, by('oboe')),
    `<note><unpitched/><duration>1</duration>${by('snare')}</note>`,
    tags({ sound: midi('oboe', { 'midi-program': 70 }) }) + note('C'),
  ];
  const { score, track, notes, show } = readXml(xmlOf([music], { listed }));
  assert.is(notes, 'C4:1@0 C4:1@1 C4:1@3 | 38:1@2');
  assert.equal(
    score.tracks.map(({ name, program, channel, isDrum }) => [name, program, channel, isDrum]),
    [
      ['Winds', 73, 2, false],
      ['Winds', 0, undefined, true],
    ],
  );
  assert.is(
    show(track.controllers, (each) => each.program ?? `${each.controller}=${each.value}`),
    '7=100@0 10=0@0 68@1 69@3',
  );
});

test('each pass has its verse, and a chorus has its one line', () => {
  const { track, show, warnings } = read([
    note('C', 1, lyric('Hel', 1, 'begin') + lyric('Bye', 2) + lyric('Never', 3)) +
      note('C', 1, lyric('lo', 1, 'end')),
    note('D', 1, lyric('la')) + CLOSE,
  ]);
  assert.is(
    show(track.lyrics, ({ text }) => text),
    'Hel-@0 lo@1 la@2 Bye@3 la@5',
  );
  assert.match(warnings, /verses/);
});

test('chord symbols sound as named, and words and rehearsal marks are kept', () => {
  const harmony = tags({
    root: tags({ 'root-step': 'G', 'root-alter': 1 }),
    kind: 'minor-seventh',
    bass: tags({ 'bass-step': 'B' }),
    degree: tags({ 'degree-value': 5, 'degree-alter': -1, 'degree-type': 'alter' }),
    offset: 1,
  });
  const part = [
    transpose(-1, -2) +
      direction(tags({ rehearsal: 'A' })) +
      words('p &amp; <![CDATA[<dolce>]]>') +
      tags({ harmony }) +
      note('C', 2),
  ];
  const { score, track, show } = read(part, part);
  assert.is(
    show(track.annotations, (each) => `${each.group} ${each.annotation}`),
    'text p & <dolce>@0 chord F#m7b5/A@1',
  );
  assert.equal(score.markers, [{ time: 0, text: 'A' }]);
});

test('a score that groovelog wrote is already in played order', () => {
  const head = tags({ identification: tags({ encoding: tags({ software: 'groovelog' }) }) });
  const { notes, track } = readXml(xmlOf([[note('C') + words('D.C.')]], { head }));
  assert.is(notes, 'C4:1@0');
  assert.is(track.annotations[0].annotation, 'D.C.');
});

test('the header gives the metadata, and credits fill it in', () => {
  const head = tags({
    work: tags({ 'work-title': 'Suite' }),
    'movement-title': 'Gigue',
    identification: tags({ rights: '© Nobody' }),
    credit: tags({ 'credit-type': 'composer', 'credit-words': 'Anon' }),
  });
  const declared = `\n<?xml version="1.0" encoding="UTF-16"?>${xmlOf([[note('C')]], { head })}`;
  assert.equal(readXml(declared).score.metadata, {
    title: 'Gigue',
    creators: ['Anon'],
    copyright: '© Nobody',
    collection: 'Suite',
    sourceFormat: 'musicxml',
  });
});

test('errors name the line and the column', () => {
  const second = (music) => xmlOf([['', music]]);
  refuses(second(note('H')), 'invalid_argument', /^line 4, column 24 .*A to G, not "H"/);
  refuses(second(note('r', 'x')), 'invalid_argument', /^line 4, column 24 .*must be a number/);
  refuses(second(note('r', -1)), 'invalid_argument', /^line 4, column 24 .*negative/);
  refuses(second(attributes({ divisions: 0 })), 'invalid_argument', /^line 4, column 22 .*above 0/);
  refuses(second('<note></rest>'), 'invalid_argument', /^line 4, column 16 .*"note" is still open/);
  refuses(second('&nbsp;'), 'invalid_argument', /^line 4, column 10 .*"&nbsp;"/);
  refuses(second('').slice(0, -5), 'invalid_argument', /^line 5, .*not well-formed/);
  refuses('<html/>', 'invalid_argument', /root is "html"/);
  refuses('<opus/>', 'unsupported', /opus/);
});

test('entities, deep nesting and runaway repeats are refused', () => {
  const doctype = (entity) =>
    `<!DOCTYPE score-partwise [\n<!ENTITY a ${entity}>]><score-partwise>&a;</score-partwise>`;
  refuses(doctype('"&a;&a;"'), 'invalid_argument', /^line 2, column 1 .*entity/);
  refuses(doctype('SYSTEM "missing.txt"'), 'invalid_argument', /never expanded or fetched/);
  refuses(xmlOf([['<a>'.repeat(1000)]]), 'out_of_range', /deeper than the limit of 200/);
  const repeated = (music, times) => xmlOf([[music + CLOSE.replace('/>', ` times="${times}"/>`)]]);
  refuses(repeated(note('C'), 1e15), 'out_of_range', /limit of 500000 bars/);
  refuses(repeated(note('C').repeat(200), 20_000), 'out_of_range', /limit of \d+ notes/);
  refuses(repeated(words('a'.repeat(20_000)), 20_000), 'out_of_range', /notes and marks/);
  refuses(xmlOf([[note('C', 1e20)]]), 'out_of_range', /quarter notes/);
});

const SMALL = xmlOf([[note('C')]]);
const zipOf = (files, options?) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
      options,
    ),
  );

test('an archive starts with its stored type, and has no date of its own', () => {
  const bytes = Buffer.from(packMxl(SMALL));
  assert.is(bytes.toString('latin1', 30, 72), 'mimetypeapplication/vnd.recordare.musicxml');
  assert.is(1980 + (bytes.readUInt16LE(12) >> 9), 2000);
  assert.is(Buffer.from(unzipSync(bytes)['score.musicxml']).toString(), SMALL);
  const { notes, warnings } = readXml(bytes, 'mxl');
  assert.equal([notes, warnings], ['C4:1@0', '']);
});

test('the container names the score, and without it the first is read', () => {
  const files = { 'a.xml': SMALL, 'é/b.xml': xmlOf([[note('D')]]) };
  const container = '<container><rootfiles><rootfile full-path="é/b.xml"/></rootfiles></container>';
  assert.is(
    readXml(zipOf({ ...files, 'META-INF/container.xml': container }), 'mxl').notes,
    'D4:1@0',
  );
  assert.match(readXml(zipOf(files), 'mxl').warnings, /"a.xml" was read/);
  refuses(zipOf({ 'a.txt': '' }), 'invalid_argument', /no MusicXML/, 'mxl');
});

test('damaged archives and bombs are refused, whatever size they state', () => {
  const stating = (size) => {
    const bytes = zipOf({ 'a.xml': ' '.repeat(20_000) });
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
  refuses(stating(2 ** 31), 'out_of_range', /limit of 268435456 bytes/, 'mxl');
  refuses(stating(2 ** 27), 'out_of_range', /500 times/, 'mxl');
  refuses(stating(100), 'out_of_range', /its stated 100 bytes/, 'mxl');
  const stored = zipOf({ 'a.xml': SMALL }, { level: 0 });
  refuses(stored.subarray(0, -30), 'invalid_argument', /cut short/, 'mxl');
  stored[stored.indexOf('<step>C') + 6]++;
  refuses(stored, 'invalid_argument', /checksum/, 'mxl');
});

function readsOrRefuses(input, format) {
  let score;
  try {
    score = parseScore(input, format);
  } catch (error) {
    if (error instanceof GroovelogError && error.code !== 'internal_error') return;
    throw error;
  }
  assert.equal(validateScore(JSON.parse(JSON.stringify(score))), score);
}

test('any music gives a valid score or a GroovelogError', () => {
  const number = fc.constantFrom(0, 1, 2, 3, 7, -1, '-0', 0.3, 1e-9, 128, 1e7, '');
  const piece = fc
    .tuple(number, number)
    .chain(([a, b]) =>
      fc.constantFrom(
        note('C', a, START),
        note('C', a, STOP + TRIPLET + lyric('a', b)),
        note('E', a, CHORD, `dynamics="${b}"`),
        backup(a),
        forward(a),
        attributes({ divisions: a }),
        attributes({ key: tags({ fifths: a }), time: time(a, b) }),
        transpose(a, b),
        ending(a, ''),
        OPEN,
        CLOSE,
        words('D.C.', `<offset>${a}</offset><sound tempo="${b}" damper-pedal="${a}"/>`),
      ),
    );
  const measure = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
  const parts = fc.array(fc.array(measure, { maxLength: 4 }), { maxLength: 2 });
  fc.assert(
    fc.property(parts, (each) => readsOrRefuses(xmlOf(each), 'musicxml')),
    { seed: 1, numRuns: 300 },
  );
});

test('any damage to a file gives a score or a GroovelogError', () => {
  const files = fc.constantFrom([Buffer.from(SMALL), 'musicxml'], [packMxl(SMALL), 'mxl']);
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const damage = ([file, format], changes) => {
    const bytes = Buffer.from(file);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    readsOrRefuses(bytes, format);
  };
  fc.assert(fc.property(files, edits, damage), { seed: 1, numRuns: 300 });
});

test.run();
