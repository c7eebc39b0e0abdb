// Generated music for training. The songs have no dim7 or aug7, few other rare chords, and little
// but pop piano in 4/4. These show every quality, several metres, and tunes with no accompaniment.
import { SCALES } from '#src/score/analysis/chords/counts.js';
import {
  chordName,
  chordNamed,
  INTERVALS,
  keyName,
  NONE,
  QUALITIES,
  rootOf,
} from '#src/score/analysis/chords/names.js';
import { seeded } from '#src/score/analysis/chords/train.js';

const chordsIn = (names) => names.split(' ').map(chordNamed);
/** In C major and in C minor. A chord comes up as often as it is listed. */
const PLAIN = [
  'C:maj C:maj C:maj C:maj C:maj F:maj F:maj G:maj G:maj G:maj G:7 A:min D:min',
  'C:min C:min C:min C:min C:min F:min F:min G:maj G:maj G:7 Eb:maj Bb:maj',
].map(chordsIn);
const COLOURED = [
  'E:min A:min D:min7 A:min7 C:maj7 F:maj7 D:7 G:7 B:dim B:hdim7 G:sus4',
  'Ab:maj F:min7 C:min7 Ab:maj7 D:dim D:hdim7 B:dim7 G:7',
].map(chordsIn);
/** Beats in a bar, and the lengths that a chord may have. */
const METRES = [
  [4, [4]],
  [4, [2, 2, 4]],
  [4, [2]],
  [3, [3]],
  [2, [2]],
  [4, [1, 1, 2]],
  [4, [1]],
];
const BEAT = 12;

/** `count` short pieces, of which every third is a tune. They are the same each time. */
export function exercises(count) {
  const random = seeded(7);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  return Array.from({ length: count }, (_, n) => {
    const isTune = n % 3 === 0;
    const mode = pick([0, 0, 1]);
    const [numerator, lengths] = pick(isTune ? METRES.slice(0, 5) : METRES);
    const play = isTune ? singer(pick, mode) : accompanist(pick, lengths.includes(1));
    const [notes, labels] = [[], []];
    for (let i = 0, beat = 0; i < 16; i++) {
      const chance = isTune ? 1 : random();
      let chord = pick((chance < 0.5 ? COLOURED : PLAIN)[mode]);
      if (chance < 0.25) chord = Math.floor(random() * NONE);
      if (i === 0 || i === 15) chord = PLAIN[mode][0];
      const beats = pick(lengths);
      notes.push(...play(chord, beat * BEAT, beats * BEAT, i === 15));
      const [label, key] = [chordName(chord), keyName(12 * mode)];
      labels.push({ start: beat / 2, end: (beat + beats) / 2, label, key });
      beat += beats;
    }
    const timeSignatures = [{ time: 0, numerator, denominator: 4 }];
    return { score: { resolution: BEAT, timeSignatures, tracks: [{ notes }] }, labels };
  });
}

const tonesOf = (chord) => INTERVALS[chord % QUALITIES].map((interval) => rootOf(chord) + interval);

/** Plays held, repeated or broken chords, in close position or over a bass note. */
function accompanist(pick, isQuick) {
  const hasBass = pick([true, false]);
  const style = isQuick ? 'held' : pick(['held', 'held', 'repeated', 'broken']);
  return (chord, start, length) => {
    const tones = tonesOf(chord);
    // The other qualities tend to get other names when they are inverted.
    const low = /:(maj|min|7)$/.test(chordName(chord)) ? pick([0, 0, 0, 0, 1, 2]) : 0;
    const pitches = hasBass
      ? [40 + ((tones[low] + 8) % 12), ...tones.map((tone) => 60 + (tone % 12))]
      : tones.map((tone, i) => tone + (i < low ? 60 : 48));
    pitches.sort((a, b) => a - b);
    const duration = { held: length, repeated: BEAT, broken: BEAT / (length > 2 * BEAT ? 2 : 3) }[
      style
    ];
    return Array.from({ length: length / duration }, (_, i) =>
      (style === 'broken' ? [pitches[i % pitches.length]] : pitches).map((pitch) => ({
        time: start + i * duration,
        duration,
        pitch,
      })),
    ).flat();
  };
}

/** Moves to near notes: the chord's where it starts, mostly so on beats, and the scale's between. */
function singer(pick, mode) {
  const divisions = pick([[1], [1, 1, 2], [1, 2, 2], [1, 3, 3]]);
  const range = Array.from({ length: 20 }, (_, i) => 55 + i);
  let pitch = 64;
  return (chord, start, length, isLast) => {
    if (isLast) return [{ time: start, duration: length, pitch: pitch > 66 ? 72 : 60 }];
    const tones = tonesOf(chord).map((tone) => tone % 12);
    const notes = [];
    for (let beat = start; beat < start + length; beat += BEAT) {
      const duration = BEAT / pick(divisions);
      for (let time = beat; time < beat + BEAT; time += duration) {
        const isFree = time > start && pick(time > beat ? [1, 1, 0] : [1, 0, 0]);
        const [classes, reach] = isFree ? [SCALES[mode], 2] : [tones, 5];
        pitch = pick(
          range.filter((next) => classes.includes(next % 12) && Math.abs(next - pitch) <= reach),
        );
        notes.push({ time, duration, pitch });
      }
    }
    return notes;
  };
}
