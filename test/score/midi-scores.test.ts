import { readFileSync } from 'node:fs';
import * as score from 'groovelog/score';
import iconv from 'iconv-lite';
import oracle from 'midi-file';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { casesOf, matchesCase, sameNotes } from '../support/corpus.ts';
import { fails } from '../support/fails.ts';
import { needing } from '../support/needs.ts';
import { seeded } from '../support/random.ts';
import { heard, openmsxFiles, part, richScore, scoreOf } from '../support/scores.ts';

const { checkMidi, encodeMidi, formatScore, listNotes, parseMidi, parseScore } = score;
const fileOf = (tracks, rest = {}) =>
  encodeMidi({ format: 1, division: { ticksPerBeat: 96 }, tracks, ...rest });
const on = (tick, pitch, velocity = 90, channel = 0) => ({
  tick,
  type: 'noteOn',
  channel,
  pitch,
  velocity,
});
const off = (tick, pitch, channel = 0) => on(tick, pitch, 0, channel);
const text = (tick, type, data) => ({ tick, type, data: Buffer.from(data) });
const rewritten = (bytes) =>
  formatScore(parseScore(formatScore(parseScore(bytes), 'json')), 'midi');

/** Each track's events as another library reads them, with their ticks. It gives text a character for each byte. */
function eventsIn(bytes) {
  const { header, tracks } = oracle.parseMidi(bytes);
  const timed = (events, tick = 0) =>
    events.map(({ deltaTime, running: _running, byte9: _byte9, data, ...event }) => ({
      ...event,
      tick: (tick += deltaTime),
      data: data && [...data],
    }));
  return { header, tracks: tracks.map((events) => timed(events)) };
}

/** Notes' ends and the order within a tick are a writer's to choose. */
function sameContent(actual, expected, what) {
  const contentOf = (bytes) => {
    const { header, tracks } = eventsIn(bytes);
    return [
      header,
      ...tracks.map((events) =>
        events
          .filter(({ type }) => type !== 'noteOff')
          .map((event) => JSON.stringify(event))
          .sort()
          .join('\n'),
      ),
    ];
  };
  assert.equal(contentOf(actual), contentOf(expected), what);
  assert.is(
    JSON.stringify(listNotes(parseScore(actual))),
    JSON.stringify(listNotes(parseScore(expected))),
    what,
  );
}

needing(test, 'corpus')("the corpus gives mido's notes, and again after writing", () => {
  for (const each of casesOf('midi')) {
    const bytes = readFileSync(each.path);
    if (each.notes) matchesCase(listNotes(parseScore(bytes)), each);
    sameNotes(heard(parseScore(rewritten(bytes))), heard(parseScore(bytes)), 0, each.name);
    assert.is(parseMidi(rewritten(bytes)).tracks.length, parseMidi(bytes).tracks.length, each.name);
  }
});

needing(test, 'openmsx')(
  'real files come back with every event in its track, from events and from a score',
  () => {
    for (const path of openmsxFiles().filter((_, i) => i % 3 === 0)) {
      const bytes = readFileSync(path);
      assert.is(
        JSON.stringify(eventsIn(encodeMidi(parseMidi(bytes)))),
        JSON.stringify(eventsIn(bytes)),
        path,
      );
      sameContent(formatScore(parseScore(bytes), 'midi'), bytes, path);
    }
  },
);

const EVERY_EVENT = [
  { tick: 0, type: 'sequenceNumber', number: 300 },
  {
    tick: 0,
    type: 'smpteOffset',
    framesPerSecond: 25,
    hours: 1,
    minutes: 2,
    seconds: 3,
    frames: 4,
    hundredths: 5,
  },
  ...'text copyright trackName instrumentName lyric marker cuePoint programName deviceName'
    .split(' ')
    .map((type) => text(0, type, type)),
  { tick: 1, type: 'channelPrefix', channel: 3 },
  { tick: 1, type: 'port', port: 2 },
  { tick: 2, type: 'tempo', microsecondsPerBeat: 333_333 },
  {
    tick: 2,
    type: 'timeSignature',
    numerator: 6,
    denominator: 8,
    clocksPerClick: 36,
    thirtySecondsPerBeat: 8,
  },
  { tick: 2, type: 'keySignature', sharps: -3, minor: true },
  text(3, 'sysex', [0x7e, 0x7f]),
  text(4, 'escape', [0x09, 0x01, 0xf7]),
  text(4, 'sequencerSpecific', [1, 2]),
  { ...text(4, 'meta', [9]), code: 0x60 },
  { tick: 5, type: 'program', channel: 2, program: 19 },
  { tick: 5, type: 'controller', channel: 2, controller: 11, value: 3 },
  { tick: 200, type: 'pitchBend', channel: 2, value: -8192 },
  on(20_000, 60, 1, 2),
  { tick: 20_001, type: 'keyPressure', channel: 2, pitch: 60, pressure: 7 },
  { tick: 20_002, type: 'channelPressure', channel: 2, pressure: 8 },
  { tick: 3_000_000, type: 'noteOff', channel: 2, pitch: 60, velocity: 33 },
  { tick: 3_000_009, type: 'endOfTrack' },
];

test('every kind of event survives, in each type of file and each division', () => {
  const plain = (events) =>
    events.map((event) => ({ ...event, data: event.data && [...event.data] }));
  assert.equal(plain(parseMidi(fileOf([EVERY_EVENT])).tracks[0]), plain(EVERY_EVENT));
  for (const division of [{ ticksPerBeat: 96 }, { framesPerSecond: 29.97, ticksPerFrame: 80 }]) {
    for (const format of [0, 1, 2]) {
      const bytes = fileOf(
        format === 0
          ? [EVERY_EVENT]
          : [EVERY_EVENT, [], EVERY_EVENT]
              .slice(0, 2 * format + 1)
              .filter((each) => format < 2 || each.length),
        { format, division },
      );
      const [before, after] = [bytes, rewritten(bytes)].map((each) => eventsIn(each).tracks.flat());
      // Each track of type 2 starts at 120, which a score spells out.
      const added = after.filter(
        (event) => !before.some((other) => JSON.stringify(other) === JSON.stringify(event)),
      );
      assert.equal(
        [after.length - added.length, added.filter((each) => each.microsecondsPerBeat !== 500_000)],
        [before.length, []],
      );
      assert.equal(eventsIn(rewritten(bytes)).header, eventsIn(bytes).header);
    }
  }
});

test('SMPTE ticks are fixed times, and the tracks of type 2 follow one another', () => {
  const slow = { tick: 0, type: 'tempo', microsecondsPerBeat: 2e6 };
  const events = [slow, on(2000, 60), off(2500, 60)];
  const framed = parseScore(
    fileOf([events], { division: { framesPerSecond: 25, ticksPerFrame: 40 } }),
  );
  assert.equal(heard(framed), [[2, 0.5, 60, 90]]);
  assert.equal(
    heard(parseScore(formatScore(score.changeResolution(framed, 96), 'midi'))),
    heard(framed),
  );
  const patterns = fileOf(
    [
      [slow, on(0, 60), off(96, 60)],
      [on(96, 62), off(192, 62)],
    ],
    { format: 2 },
  );
  assert.equal(heard(parseScore(patterns)), [
    [0, 2, 60, 90],
    [2.5, 0.5, 62, 90],
  ]);
});

test('overlapping notes pair first in, last in or all at once', () => {
  const bytes = fileOf([[on(0, 60), on(10, 60), off(20, 60), off(40, 60)]]);
  const lengths = (pairing) =>
    parseScore(bytes, 'midi', { pairing }).tracks[0].notes.map(({ duration }) => duration);
  assert.equal([undefined, 'last', 'all'].map(lengths), [
    [20, 30],
    [40, 10],
    [20, 10],
  ]);
});

test('text is read in its encoding, and keeps its bytes even where that is wrong', () => {
  const cases = [
    ['utf-8', ['桜', 'naïve']],
    ['shift_jis', ['さくら', '春の海', '夜', 'ｱｲｳ']],
    ['windows-1252', ['Frédéric', 'don’t', '© 1998', 'Größe']],
  ];
  const fileWith = (texts) => fileOf([texts.map((bytes, tick) => text(tick, 'lyric', bytes))]);
  for (const [encoding, words] of cases) {
    const bytes = fileWith(words.map((word) => iconv.encode(word, encoding)));
    assert.equal(
      parseScore(bytes).lyrics.map((each) => each.text),
      words,
    );
    sameContent(rewritten(bytes), bytes, encoding);
  }
  const russian = fileWith([iconv.encode('Привет', 'koi8-r')]);
  assert.is(parseScore(russian, 'midi', { encoding: 'koi8-r' }).lyrics[0].text, 'Привет');
  const random = seeded(3);
  const pieces = [
    [0x82, 0xa0],
    [0x87, 0x90],
    [0x81, 0xe0],
    [0xc3, 0xa9],
    [0xe9],
    [0x81],
    [0x8d],
    [0],
    [0x5c],
    [0xef, 0xbb, 0xbf],
    [0x41],
  ];
  for (let i = 0; i < 300; i++) {
    const bytes = fileWith(
      [0, 1, 2, 3].map(() =>
        Array.from({ length: random.below(4) }, () => random.pick(pieces)).flat(),
      ),
    );
    sameContent(rewritten(bytes), bytes, `random texts ${i}`);
  }
});

test('karaoke text is lyrics, in and out, and a RIFF wrapper is read and written', () => {
  const header = ['@KMIDI KARAOKE FILE', '@TA Song', '@TA Band'].map((words) =>
    text(0, 'text', words),
  );
  const bytes = fileOf([
    [text(0, 'trackName', 'Soft Karaoke'), header[0]],
    [
      ...header.slice(1),
      text(5, 'text', '\\Twin'),
      text(9, 'text', 'kle'),
      text(12, 'text', '/star'),
    ],
  ]);
  const read = parseScore(bytes);
  assert.equal([read.metadata.title, read.metadata.creators], ['A Song', ['A Band']]);
  assert.match(score.extractText(read), /\nTwinkle\nstar$/);
  sameContent(rewritten(bytes), bytes, 'karaoke');
  const sung = eventsIn(formatScore(richScore(), 'kar')).tracks.flat();
  assert.equal(
    sung
      .filter(({ type }) => type === 'lyrics' || type === 'text')
      .map(({ type }) => type)
      .includes('lyrics'),
    false,
  );
  assert.equal(
    parseScore(formatScore(richScore(), 'kar')).lyrics.map((each) => each.text),
    ['Hel-', 'lo', '世界'],
  );
  const wrapped = Buffer.from(formatScore(richScore(), 'rmi'));
  assert.equal(
    [wrapped.toString('latin1', 8, 12), wrapped.readUInt32LE(4) + 8],
    ['RMID', wrapped.length],
  );
  assert.equal(parseScore(wrapped), parseScore(formatScore(richScore(), 'midi')));
});

/** The program that each note sounds with, as a player would have it. */
function programsHeard(bytes) {
  const events = eventsIn(bytes).tracks.flatMap((track) =>
    track.map((event) => ({
      port: track.find(({ type }) => type === 'portPrefix')?.port ?? 0,
      ...event,
    })),
  );
  const programs = new Map();
  return events
    .sort((a, b) => a.tick - b.tick)
    .flatMap(({ type, port, channel, programNumber, noteNumber }) => {
      if (type === 'programChange') programs.set(16 * port + channel, programNumber);
      return type === 'noteOn'
        ? [[noteNumber, channel === 9 ? 'drum' : programs.get(16 * port + channel)]]
        : [];
    });
}

test('every note sounds with its own instrument, however many there are', () => {
  assert.equal(programsHeard(formatScore(richScore(), 'midi')), [
    [60, 73],
    [36, 'drum'],
    [48, 32],
    [48, 32],
    [64, 73],
    [67, 40],
    [38, 'drum'],
  ]);
  const parts = (step, channel) =>
    scoreOf(
      Array.from({ length: 40 }, (_, i) =>
        part(
          [
            [i * step, 4, i],
            [400 + i * step * Number(channel === 0), 1, i],
          ].slice(0, channel === 0 ? 2 : 1),
          { program: i, channel },
        ),
      ),
    );
  for (const [crowd, ports] of [
    [parts(4), 0],
    [parts(0), 1],
    [parts(5, 0), 0],
  ]) {
    const warnings = [];
    const sounded = programsHeard(
      formatScore(crowd, 'midi', { onWarning: (message) => warnings.push(message) }),
    );
    assert.equal(
      [sounded.filter(([pitch, program]) => pitch !== program), warnings.length],
      [[], ports],
    );
  }
  const shared = parseScore(
    fileOf([[{ tick: 0, type: 'program', channel: 0, program: 5 }], [on(9, 60), off(19, 60)]]),
  );
  assert.equal(
    shared.tracks.map(({ program }) => program),
    [5, 5],
  );
  shared.tracks[1].program = 7;
  assert.equal(programsHeard(formatScore(shared, 'midi')), [[60, 7]]);
});

test('what MIDI cannot hold is said', () => {
  const odd = scoreOf(
    [
      part([
        [0, 80_000, 60, 0],
        [1, 1, 60],
      ]),
    ],
    {
      resolution: 40_000,
      metadata: { creators: ['x'] },
      timeSignatures: [{ time: 0, numerator: 4, denominator: 3 }],
      tempos: [{ time: 0, qpm: 1 }],
    },
  );
  const warnings = [];
  formatScore(odd, 'midi', { onWarning: (message) => warnings.push(message) });
  assert.match(
    warnings.join('\n'),
    /resolution of 40000.*\n.*velocity 0.*\n.*inside another.*\n.*4\/3.*\n.*below 3.58.*\n.*creators/,
  );
});

test('the checker names each fault, with its place', () => {
  assert.equal(
    checkMidi(
      formatScore(
        scoreOf([
          part([
            [0, 4, 60],
            [4, 4, 60],
          ]),
        ]),
        'midi',
      ),
    ),
    [],
  );
  const faulty = [
    off(0, 50),
    on(1, 60),
    on(2, 60),
    off(3, 60),
    on(4, 61),
    off(4, 61),
    { tick: 5, type: 'controller', channel: 0, controller: 64, value: 127 },
    { tick: 6, type: 'tempo', microsecondsPerBeat: 9 },
    text(7, 'sysex', [1]),
    { tick: 8, type: 'keySignature', sharps: 9, minor: false },
    text(9, 'trackName', 'x'),
  ];
  const found = checkMidi(fileOf([[], faulty]).subarray(0, -4)).map(
    ({ rule, tick }) => `${rule} ${tick}`,
  );
  assert.equal(
    [...new Set(found)].join(),
    'damaged undefined,stray-note-off 0,overlapping-notes 2,unended-note 2,empty-note 4,held-pedal 5,misplaced-tempo 6,unended-sysex 7,bad-signature 8,late-event 9',
  );
});

test('tuning messages have the bytes of the standard, and read back', async () => {
  // The standard's own examples: 440 Hz is 45 00 00, and the highest pitch 7F 7F 7E.
  const keys = [
    { key: 1, pitch: 69 },
    { key: 2, pitch: 60.5 },
    { key: 3, pitch: 128 },
  ];
  const message = score.noteTuningMessage(keys, { program: 5 });
  assert.is(Buffer.from(message).toString('hex'), 'f07f7f0802050301450000023c4000037f7f7ef7');
  assert.equal(score.parseTuningMessage(message).keys.slice(0, 2), keys.slice(0, 2));
  const pitches = Array.from({ length: 128 }, (_, key) => key / 4);
  const dump = score.bulkTuningMessage(pitches, { name: 'eighths' });
  assert.equal([dump.length, dump.slice(1, -1).reduce((sum, byte) => sum ^ byte)], [408, 0]);
  assert.equal(
    score.parseTuningMessage(dump).keys.map(({ pitch }) => pitch),
    pitches,
  );
  const cents = [0, -100, 50, 0, 0, 0, 0, 0, 0, 0, 0, 25];
  const octave = score.octaveTuningMessage(cents, { channels: [0, 15] });
  assert.is(Buffer.from(octave.slice(0, 12)).toString('hex'), 'f07f7f080902000140000000');
  assert.equal(score.parseTuningMessage(octave), { channels: [0, 15], cents });
  assert.is(score.parseTuningMessage(dump.slice(0, 99)), undefined);
  await fails(() => score.noteTuningMessage([{ key: 1, pitch: -1 }]), 'invalid_argument', /pitch/);
  assert.equal(
    [score.programName(40), score.drumName(42), score.controllerName(39)],
    ['Violin', 'Closed Hi-Hat', 'Volume LSB'],
  );
});

test('any damage gives a valid score that can be written, or a GroovelogError', async () => {
  const random = seeded(9);
  const clean = fileOf([EVERY_EVENT, EVERY_EVENT]);
  let read = 0;
  for (let i = 0; i < 1500; i++) {
    const bytes = Buffer.from(clean).subarray(
      0,
      random.below(8) ? undefined : random.below(clean.length),
    );
    for (let n = random.below(6); n >= 0; n--)
      bytes[random.below(bytes.length)] = random.below(256);
    const { ok, code, message, data } = score.toResult(() => parseScore(bytes, 'midi'));
    assert.is.not(code, 'internal_error', message);
    if (ok)
      assert.is.not(
        score.toResult(() => formatScore(score.validateScore(data), 'midi')).code,
        'internal_error',
      );
    if (ok)
      assert.is(
        JSON.stringify(score.validateScore(data).tracks.length),
        String(data.tracks.length),
      );
    read += Number(ok);
  }
  assert.ok(read > 1300);
  await fails(
    () => encodeMidi({ format: 1, division: { ticksPerBeat: 9 }, tracks: [[on(0, 128)]] }),
    'invalid_argument',
    /tracks\[0\]\[0\]\.pitch/,
  );
});

test.run();
