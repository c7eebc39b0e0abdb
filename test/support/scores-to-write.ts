// Scores for the writers' property tests.
import fc from 'fast-check';

const between = (min, max) => fc.integer({ min, max });
const some = (item, maxLength) => fc.array(item, { maxLength });

const signs = [
  ...'ab "\\%&<>[]|$/_~*-=,#:;{}()\n\r\t\0é'.split(''),
  '😀',
  '//',
  ']]>',
  '\ud800',
  '&amp;',
  'END',
];
export const hostileText = some(fc.constantFrom(...signs), 8).map((parts) => parts.join(''));

const metre = fc.record({
  numerator: between(1, 13),
  denominator: fc.constantFrom(2, 4, 4, 8, 8, 16, 3),
});

/** Any timing, at any resolution, with every kind of event in any place. */
export const anyScore = fc.constantFrom(1, 7, 96, 480, 1000, 44_100).chain((resolution) => {
  const time = between(0, 12 * resolution);
  const timed = (fields, most) => some(fc.record({ time, ...fields }), most);
  const note = {
    duration: fc.oneof(between(0, resolution), between(0, 6 * resolution)),
    pitch: fc.oneof(between(0, 127), between(60, 62)),
    velocity: between(0, 127),
  };
  const track = fc.record({
    name: hostileText,
    program: between(0, 127),
    isDrum: fc.boolean(),
    notes: timed(note, 10),
    lyrics: timed({ text: hostileText }, 2),
    annotations: timed({ annotation: hostileText, group: fc.constantFrom('chord', 'text') }, 2),
    controllers: timed(
      { type: fc.constant('controller'), controller: between(7, 10), value: between(0, 127) },
      2,
    ),
  });
  return fc.record({
    resolution: fc.constant(resolution),
    metadata: fc.record({
      title: hostileText,
      creators: some(hostileText, 2),
      copyright: hostileText,
    }),
    tempos: timed({ qpm: fc.double({ min: 20, max: 400, noNaN: true }) }, 3),
    keySignatures: timed(
      { fifths: between(-9, 9), mode: fc.constantFrom('minor', 'dorian', 'x') },
      2,
    ),
    timeSignatures: some(
      fc.tuple(time, metre).map(([at, each]) => ({ time: at, ...each })),
      2,
    ),
    barlines: timed({}, 2),
    markers: timed({ text: hostileText }, 2),
    tracks: some(track, 3),
  });
});

const RESOLUTION = 16 * 9 * 5 * 7;

/** Groups of one, two or four beats, each cut into equal parts that are notes, ties or rests. */
const line = some(
  fc.record({
    beats: fc.constantFrom(1, 1, 2, 4),
    parts: fc.constantFrom(1, 2, 3, 4, 5, 6, 7, 8, 9),
    pitches: fc.array(fc.oneof(between(48, 84), fc.constantFrom('tie', 'rest')), {
      minLength: 9,
      maxLength: 9,
    }),
  }),
  5,
).map((groups) => {
  const notes = [];
  let time = 0;
  for (const { beats, parts, pitches } of groups) {
    const duration = (beats * RESOLUTION) / parts;
    for (const pitch of pitches.slice(0, parts)) {
      const last = notes.at(-1);
      if (typeof pitch === 'number') notes.push({ time, duration, pitch });
      else if (pitch === 'tie' && last?.time + last?.duration === time) last.duration += duration;
      time += duration;
    }
  }
  return notes;
});

/** What a composer could have written, with up to two lines in a track. */
export const notatedScore = fc
  .tuple(some(line, 2), fc.constantFrom([4, 4], [3, 4], [6, 8], [7, 8], [2, 2]), between(-7, 7))
  .map(([lines, [numerator, denominator], fifths]) => ({
    resolution: RESOLUTION,
    timeSignatures: [{ time: 0, numerator, denominator }],
    keySignatures: [{ time: 0, fifths }],
    tracks: [{ notes: lines.flat() }],
  }));
